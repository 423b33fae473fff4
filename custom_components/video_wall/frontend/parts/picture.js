/** The LEDs of a processor or a cascade, to scale. */

import { classes, h } from "../dom.js";
import { allowHolding } from "../drag.js";
import { compose } from "../geometry/cascade.js";
import { intersection, uncovered } from "../geometry/rect.js";
import { placed } from "./placed.js";
import { icon } from "./widgets.js";

/** @import { Panel } from "../geometry/cascade.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Context, Rect } from "../types.js" */
/** @import { PipWindow } from "./pip-window.js" */

/**
 * @param {Context} context
 * @param {PipWindow} pip
 */
export function picture(context, pip) {
  const { units } = context.wall;
  const { wall, panels, joined } = compose(units.map((unit) => unit.picture));
  const outputs = units.flatMap((unit, index) => {
    const panel = panels[index];
    return panel ? [{ unit, ...panel }] : [];
  });
  return h(
    "div",
    {
      class: classes("picture", joined && "joined"),
      style: `--aspect: ${wall.width / wall.height}`,
      role: "group",
      "aria-label": context.t("picture"),
      mounted: allowHolding,
    },
    outputs.map((output) =>
      h(
        "div",
        {
          key: output.unit.id,
          class: classes("panel", output.unit.power, output.unit.dark && "unlit"),
          style: placed(output.frame, wall),
        },
        h("div", { class: "boxes" }, boxes(context, output, pip.area(output))),
        pip.view(context, output, outputs),
      ),
    ),
    pip.announcement(),
  );
}

/**
 * @param {Context} context
 * @param {Panel & {unit: Unit}} output
 * @param {Rect | null} pip Where the PIP window is drawn. Labels keep clear of it.
 */
function boxes({ wall, t }, { unit, view }, pip) {
  const named = wall.isWholeLine ? [unit.name] : [];
  const source = wall.source([unit]).label ?? t("unknown_input");
  /**
   * @param {string} role
   * @param {string[]} lines
   * @param {string} [symbol]
   */
  const box = (role, [title, ...notes], symbol, rect = view) =>
    h(
      "div",
      { class: `box ${role}`, style: placed(rect, view) },
      h(
        "div",
        { class: "legend", style: placed(uncovered(rect, pip), rect) },
        symbol && icon(symbol),
        title && h("strong", {}, title),
        notes.map((note) => h("span", {}, note)),
      ),
    );

  if (unit.power === "unreachable") {
    return [box("absent", [t("unreachable"), ...named], "lan-disconnect")];
  }
  if (unit.power === "off") {
    return [box("dark", [t("black_out"), source, ...named], "eye-off-outline")];
  }
  if (unit.dark)
    return [box("dark", [t("level_0"), source, ...named], "lightbulb-off-outline")];
  const frozen = wall.control("freeze", [unit]).has("on") ? "snowflake" : undefined;
  if (!unit.picture?.boxes.length) return [box("main", [source, ...named], frozen)];
  return unit.picture.boxes.map(({ window, role, lines }) => {
    const seen = intersection(window, view);
    const told = named.length && lines.length ? [source, ...named] : lines;
    return seen && box(role, told, lines.length ? frozen : undefined, seen);
  });
}
