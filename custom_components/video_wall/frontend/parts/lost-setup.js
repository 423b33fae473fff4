/** Says which unit has lost its set-up, and lets an administrator put that back. */

import { h } from "../dom.js";
import { someNames } from "../model/names.js";
import { navigate } from "../navigate.js";
import { Form, opener } from "./dialog.js";
import { alert, button, hint } from "./widgets.js";

/** @import { Context } from "../types.js" */

/** @param {Context} context */
export function lostSetup(context) {
  const { wall, t } = context;
  const names = someNames(t, wall.setupLost);
  if (!names) return null;
  const isAdmin = wall.hass.user?.is_admin;
  const disabled = !wall.canAct;
  return h(
    "div",
    { class: "lost" },
    alert("warning", t(isAdmin ? "setup_lost" : "setup_lost_ask", { names })),
    isAdmin &&
      h(
        "div",
        { class: "row wraps spread" },
        opener(
          context,
          t("restore_setup"),
          { disabled },
          () => new RestoreSetup(wall.setupLost),
        ),
        button(t("open_repairs"), {
          class: "plain",
          onclick: () => navigate("/config/repairs"),
        }),
      ),
  );
}

class RestoreSetup {
  #form = new Form();
  #lost;

  /** @param {string[]} lost The names of the devices. */
  constructor(lost) {
    this.#lost = lost;
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    // On the card's own player, a unit that is away would fail the action.
    const units = wall.units.filter((unit) => this.#lost.includes(unit.device_name));
    const content = [
      h("p", {}, t("restore_setup_help", { names: someNames(t, this.#lost) })),
      hint(t("keep_setup_help")),
    ];
    return this.#form.view(context, t("restore_setup"), content, {
      label: t("restore"),
      action: () => wall.act("restore_setup", {}, false, ...units),
      closes: true,
    });
  }
}
