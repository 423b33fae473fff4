/** Keeps the balance of a line's brightness as trims, and forgets it again. */

import { h } from "../dom.js";
import { DOMAIN } from "../model/lines.js";
import { NO_TRIM } from "../model/wall.js";
import { Form } from "./dialog.js";
import { alert } from "./widgets.js";

/** @import { Wall } from "../model/wall.js" */
/** @import { Context } from "../types.js" */

/** @typedef {Record<string, number>} Trims Percentages, by unit. */

/**
 * Store some trims, by default those that the present levels give.
 * @param {Wall} wall
 * @param {Trims} [trims]
 * @returns {Promise<Trims>} The trims that have been replaced.
 */
async function keep({ hass, screen }, trims) {
  const command = { type: `${DOMAIN}/keep_balance`, entity_id: screen.id, trims };
  return /** @type {{before: Trims}} */ (await hass.callWS(command)).before;
}

/** @param {Context} context */
function trimTable({ wall, t }) {
  const rows = wall.units.map(({ id, name, trim }) =>
    h("tr", { key: id }, h("th", { scope: "row" }, name), h("td", {}, `${trim}%`)),
  );
  return h("table", { "aria-label": t("trims") }, h("tbody", {}, rows));
}

/** Asks, changes the trims, and then offers to undo that. */
export class Balance {
  #form = new Form();
  #task;
  /** @type {Trims | undefined} */
  #before;

  /** @param {"keep" | "forget"} task */
  constructor(task) {
    this.#task = task;
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    const [task, before] = [this.#task, this.#before];
    const title = t(`${task}_balance`);
    if (before) {
      const content = [alert("info", t(`${task}_balance_done`)), trimTable(context)];
      return this.#form.view(context, title, content, {
        label: t("undo"),
        optional: true,
        undoes: true,
        closes: true,
        action: () => keep(wall, before),
      });
    }
    const untrimmed = Object.fromEntries(wall.units.map(({ id }) => [id, NO_TRIM]));
    const content = [
      h("p", {}, t(`${task}_balance_help`)),
      wall.isTrimmed && trimTable(context),
    ];
    return this.#form.view(context, title, content, {
      label: t(task),
      action: async () => {
        this.#before = await keep(wall, task === "forget" ? untrimmed : undefined);
      },
    });
  }
}
