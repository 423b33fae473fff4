/** The wall's name, and how it is doing. */

import { classes, h } from "../dom.js";
import { icon, progress } from "./widgets.js";

/** @import { Child } from "../dom.js" */
/** @import { Context } from "../types.js" */

const POWERS = /** @type {const} */ (["on", "booting", "off", "unreachable"]);

/** @param {Context} context */
function status({ wall, t }) {
  const { units, reachable } = wall;
  if (!reachable.length) return t("unreachable");
  /** @param {(typeof POWERS)[number]} power */
  const counted = (power) => {
    const count = units.filter((unit) => unit.power === power).length;
    return count > 0 && t(`count_${power}`, { count });
  };
  const { shown, label } = wall.source();
  const source = label ?? (shown.values.length > 0 && t("mixed_inputs"));
  const isBlack = wall.isBlack === true;
  let notes;
  if (wall.description.kind === "displays") {
    const powers = wall.isWholeLine
      ? POWERS.map(counted)
      : units.map(({ power }) => t(power));
    notes = [isBlack && t("black_out"), ...powers];
  } else {
    const standby = units.filter((unit) => wall.isInStandby(unit)).length;
    notes = [
      isBlack ? t("black_out") : reachable.every((unit) => unit.dark) && t("level_0"),
      source,
      wall.control("freeze").has("on") && t("frozen"),
      standby > 0 && t("count_off", { count: standby }),
      counted("unreachable"),
    ];
  }
  return notes.filter(Boolean).join(" \u00b7 ") || t("on");
}

/**
 * @param {Context} context
 * @param {Child} emergency A button that must stay in sight as the page scrolls.
 * @param {Child} menu
 */
export function header(context, emergency, menu) {
  const { wall } = context;
  const displays = wall.isWholeLine ? "monitor-multiple" : "monitor";
  const symbols = { displays, processors: "wall", group: "group" };
  const lit = wall.reachable.some(({ power, dark }) => power !== "off" && !dark);
  return h(
    "div",
    { class: classes("header", Boolean(emergency) && "pinned") },
    h(
      "div",
      { class: classes("badge", lit && "lit") },
      icon(symbols[wall.description.kind]),
    ),
    h(
      "div",
      { class: "titles" },
      h("h2", { tabindex: -1 }, wall.name),
      h("p", { role: "status" }, status(context)),
    ),
    emergency,
    menu,
    context.isWorking && progress(context),
  );
}
