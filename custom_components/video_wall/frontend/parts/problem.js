/** Says which unit is missing, and what to check. */

import { alert } from "./widgets.js";

/** @import { Context } from "../types.js" */

/** More names than these would push the wall's picture off a phone's screen. */
const MOST_NAMES = 4;

/**
 * It goes by the line's problem sensor, which ignores one lost reply and a restart.
 * @param {Context} context
 */
export function problem({ wall, t }) {
  const { missing, isWholeLine, reachable, description } = wall;
  // The card of one unit is silent about the others of its line.
  if (!missing || (!isWholeLine && reachable.length)) return null;
  const isAlone = description.line.id === description.target.id;
  if (isAlone && !reachable.length) {
    return alert("error", t("line_missing", { name: wall.name }));
  }
  const all = isWholeLine ? missing : [wall.name];
  const count = all.length - MOST_NAMES;
  const listed =
    count > 1 ? [...all.slice(0, MOST_NAMES), t("count_more", { count })] : all;
  const names = listed.join(t("separator"));
  return alert("error", t(`${description.kind}_missing`, { names }));
}
