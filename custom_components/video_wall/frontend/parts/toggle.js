/** Buttons that turn something on and off. */

import { button } from "./widgets.js";

/** @import { Control } from "../model/control.js" */
/** @import { Context } from "../types.js" */

/**
 * Where the units disagree, a tap presses the button for all of them.
 * @param {Context} context
 * @param {string} label
 * @param {string} icon
 * @param {Pick<Control, "exists" | "disabled" | "has">} control
 * @param {string} active The state in which the button is pressed.
 * @param {(pressed: boolean) => Promise<unknown>} set
 */
export function toggle({ run }, label, icon, control, active, set) {
  return (
    control.exists &&
    button(label, {
      icon,
      class: "toggle",
      disabled: control.disabled,
      "aria-pressed": control.has(active),
      onclick: () => run(() => set(control.has(active) !== true)),
    })
  );
}

/**
 * A toggle for a switch entity.
 * @param {Context} context
 * @param {string} label
 * @param {string} icon
 * @param {Control} control
 * @param {"on" | "off"} [active]
 */
export function switchToggle(context, label, icon, control, active = "on") {
  return toggle(context, label, icon, control, active, (pressed) =>
    control.perform(
      pressed === (active === "on") ? "switch.turn_on" : "switch.turn_off",
    ),
  );
}
