/** One display, and the grid that displays hang on. */

import { classes, h } from "../dom.js";
import { allowHolding } from "../drag.js";
import { icon, mark } from "./widgets.js";

/** @import { Child, Props } from "../dom.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Context } from "../types.js" */

const SYMBOLS = {
  on: "",
  off: "power",
  booting: "progress-clock",
  unknown: "help",
  unreachable: "lan-disconnect",
};

/**
 * @param {Context} context
 * @param {Unit} unit
 * @param {Props & {class?: string}} props
 */
export function displayTile(context, unit, props) {
  const { wall, t } = context;
  const { name, number, power } = unit;
  const source = wall.source([unit]).label;
  const held = unit.held.length > 0;
  const dark = power === "on" && unit.dark && t("level_0");
  const words = [name, t(power), source, dark, held && t("held")]
    .filter(Boolean)
    .join(", ");
  const state = [power === "on" ? dark : t(power), source]
    .filter(Boolean)
    .join(" \u00b7 ");
  return h(
    "button",
    {
      type: "button",
      key: unit.id,
      title: words,
      "aria-label": words,
      ...props,
      class: classes("display", power, dark && "unlit", props.class),
    },
    h(
      "span",
      { class: "face" },
      h(
        "span",
        { class: "title" },
        SYMBOLS[power] && icon(SYMBOLS[power]),
        h("strong", { class: "name" }, name),
        h("strong", { class: "number" }, String(number ?? "?")),
      ),
      h("span", { class: "state" }, state || t(power)),
      mark(context, { held }),
    ),
  );
}

/**
 * @param {string} label
 * @param {number} columns
 * @param {number} rows
 * @param {Child[]} cells
 */
export function displayGrid(label, columns, rows, cells) {
  const style = `--columns: ${columns}; --rows: ${rows}`;
  return h(
    "div",
    { class: "scroller", mounted: allowHolding },
    h("div", { class: "grid", style, role: "group", "aria-label": label }, cells),
  );
}
