/** The tiles of a wall, each with the size and the start of its LEDs. */

import { h } from "../dom.js";
import { button } from "./widgets.js";

/** @import { Setup, Tile } from "../model/setup.js" */
/** @import { Context } from "../types.js" */
/** @import { NumberFields } from "./number-field.js" */

/** The size comes first, because a window that fills its output cannot move. */
export const NUMBERS = /** @type {const} */ (["width", "height", "x", "y"]);

/**
 * @param {Context} context
 * @param {Tile} tile
 */
export function tileName({ wall, t }, { index, unit, port }) {
  const where = [wall.isWholeLine && unit.name, port && t("port", { port })];
  return t("tile_named", {
    number: index + 1,
    name: where.filter(Boolean).join(t("separator")),
  });
}

/**
 * @param {Context} context
 * @param {Setup} setup
 * @param {NumberFields} fields
 * @param {Tile} chosen
 * @param {(tile: Tile) => void} choose
 */
export function tileTable(context, setup, fields, chosen, choose) {
  const { t } = context;
  const rows = setup.tiles.flatMap((tile) => {
    const name = tileName(context, tile);
    const field = (/** @type {string} */ number) => fields.at(tile.id, "cell", number);
    const cells = NUMBERS.map((number) => {
      const quantity = setup.window(tile, "output", number);
      return h(
        "td",
        {},
        field(number).input(context, `${name}, ${t(number)}`, quantity),
      );
    });
    const picker = button(String(tile.index + 1), {
      "aria-label": name,
      "aria-pressed": tile.id === chosen.id,
      onclick: () => choose(tile),
    });
    const refusals = NUMBERS.filter((number) => field(number).problem).map((number) =>
      h(
        "tr",
        { key: `${tile.id} ${number}` },
        h(
          "td",
          { colspan: 5, class: "refusal", role: "alert" },
          t("labelled", { label: t(number), text: field(number).problem }),
        ),
      ),
    );
    return [
      h("tr", { key: tile.id }, h("th", { scope: "row" }, picker), cells),
      ...refusals,
    ];
  });
  const heads = [t("tile"), ...NUMBERS.map((number) => t(number))].map((head) =>
    h("th", { scope: "col" }, head),
  );
  return h(
    "table",
    { class: "tiles", "aria-label": t("tiles") },
    h("thead", {}, h("tr", {}, heads)),
    h("tbody", {}, rows),
  );
}
