/** Says which unit is missing, and what to check. */

import { someNames } from "../model/names.js";
import { alert } from "./widgets.js";

/** @import { Context } from "../types.js" */

/**
 * It goes by the problem sensor, which ignores one lost reply and a restart.
 * @param {Context} context
 */
export function problem({ wall, t }) {
  const { missing, isWholeLine, isGroup, reachable, description } = wall;
  if (!missing) return null;
  const isAlone = description.line.id === description.target.id;
  if (isAlone && !isGroup && !reachable.length) {
    return alert("error", t("line_missing", { name: wall.name }));
  }
  // The card of one unit is silent about the others of its line.
  const all = isWholeLine ? missing : reachable.length ? [] : [wall.name];
  const names = someNames(t, all);
  return names && alert("error", t(`${description.kind}_missing`, { names }));
}
