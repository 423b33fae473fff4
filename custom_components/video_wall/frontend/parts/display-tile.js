/** One display, and the grid that displays hang on. */

import { classes, h } from "../dom.js";
import { allowHolding } from "../drag.js";
import { inReadingOrder, rowsOf } from "../geometry/grid.js";
import { inCell } from "./placed.js";
import { icon, mark } from "./widgets.js";

/** @import { Child, Props } from "../dom.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Arrangement, Context } from "../types.js" */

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
  const dark = power === "on" && unit.dark && t(unit.black ? "black_out" : "level_0");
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
 * The wall's displays, each in its place. By default they are only a picture.
 * @param {Context} context
 * @param {Arrangement} arrangement
 * @param {(unit: Unit) => Props} [propsOf]
 */
export function hungDisplays(context, arrangement, propsOf) {
  const { wall, t } = context;
  const tiles = inReadingOrder(arrangement).map((id) => {
    const unit = wall.units.find((each) => each.id === id);
    const place = arrangement.places[id];
    if (!unit || !place) return null;
    const props = propsOf?.(unit) ?? { role: "img", tabindex: -1 };
    return displayTile(context, unit, { style: inCell(place), ...props });
  });
  return displayGrid(t("displays"), arrangement.columns, rowsOf(arrangement), tiles);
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
