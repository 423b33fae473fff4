/** Standby and black-out, for every kind of wall. */

import { h } from "../dom.js";
import { DOMAIN } from "../model/lines.js";
import { FEATURES } from "../model/wall.js";
import { toggle } from "./toggle.js";
import { button } from "./widgets.js";

/** @import { Unit } from "../model/wall.js" */
/** @import { Context } from "../types.js" */

/**
 * @param {Context} context
 * @param {Unit[]} units
 */
export function power({ wall, t, run }, units) {
  const screen = wall.control("screen", units);
  // A group's processors are off in any black-out, which has a button of its own.
  const displays = units.filter((unit) => wall.has("displays", unit));
  const shown = wall.control("screen", displays);
  /** @param {"on" | "off"} state */
  const choice = (state) =>
    button(t(state), {
      icon: state === "on" ? "power" : "power-off",
      disabled: screen.disabled,
      "aria-pressed": shown.has(state),
      onclick: () => run(() => screen.perform(`media_player.turn_${state}`)),
    });
  return h(
    "div",
    { class: "toggles", role: "group", "aria-label": t("power") },
    choice("on"),
    choice("off"),
  );
}

/**
 * The emergency button. It is for the whole wall, whichever displays are tapped.
 * @param {Context} context
 */
export function blackOut(context) {
  const { wall, t, fade } = context;
  const screen = wall.control("screen");
  const isOff = !fade && !wall.has("displays");
  /** @param {boolean} black */
  const set = (black) =>
    isOff
      ? screen.perform(black ? "media_player.turn_off" : "media_player.turn_on")
      : screen.perform(`${DOMAIN}.black_out`, { black, duration: fade });
  const shown = { exists: true, disabled: screen.disabled, has: () => wall.isBlack };
  return (
    screen.supports(FEATURES.turnOff) &&
    toggle(context, t("black_out"), "eye-off-outline", shown, "", set)
  );
}
