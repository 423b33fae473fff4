/** The card of a chain, or of one display. */

import { focus, h } from "../dom.js";
import { complete } from "../geometry/grid.js";
import { FEATURES } from "../model/wall.js";
import { Arranger } from "./arranger.js";
import { hungDisplays } from "./display-tile.js";
import { blackOut, power } from "./power.js";
import { brightness, Slider } from "./slider.js";
import { switchToggle } from "./toggle.js";
import { button, choices, iconButton } from "./widgets.js";

/** @import { Unit } from "../model/wall.js" */
/** @import { Arrangement, Context, View, Zone } from "../types.js" */

export class Displays {
  /**
   * While none is selected, the controls act on all.
   * @type {Set<string>}
   */
  #selected = new Set();
  #brightness = new Slider();
  #volume = new Slider();
  #arranger = new Arranger();

  /**
   * @param {Context} context
   * @returns {View}
   */
  view(context) {
    const { wall, t } = context;
    const emergency = blackOut(context);
    if (this.#arranger.active) {
      return { stage: this.#arranger.view(context), controls: null, emergency };
    }
    const ids = wall.units.map(({ id }) => id);
    const arrangement = complete(ids, wall.description.arrangement);
    const chosen = wall.units.filter(({ id }) => this.#selected.has(id));
    const units = chosen.length ? chosen : wall.units;
    const level = brightness(context, units);
    return {
      stage: this.#grid(context, arrangement),
      emergency,
      tapped: chosen,
      controls: [
        wall.isWholeLine && this.#toolbar(context, chosen, arrangement),
        power(context, units),
        choices(context, t("input"), wall.source(units)),
        level.control.exists && this.#brightness.view(context, level),
        this.#sound(context, units),
        locks(context, units),
      ],
    };
  }

  /**
   * @param {Context} context
   * @param {Arrangement} arrangement
   */
  #grid(context, arrangement) {
    const selected = this.#selected;
    if (!context.wall.isWholeLine) return hungDisplays(context, arrangement);
    return hungDisplays(context, arrangement, ({ id }) => ({
      "aria-pressed": selected.has(id),
      onclick: () => {
        if (!selected.delete(id)) selected.add(id);
        context.redraw();
      },
    }));
  }

  /**
   * @param {Context} context
   * @param {Unit[]} chosen
   * @param {Arrangement} arrangement
   */
  #toolbar(context, chosen, arrangement) {
    const { wall, t, redraw } = context;
    const count = chosen.length;
    /** @param {Zone} zone */
    const selector = ({ id, name, units }) =>
      button(name, {
        key: id,
        class: "pill",
        "aria-pressed":
          units.length === count && units.every((unit) => this.#selected.has(unit)),
        onclick: () => {
          this.#selected = new Set(units);
          redraw();
        },
      });
    const all = { id: "", name: t("all"), units: [] };
    return h(
      "div",
      { class: "row wraps" },
      [all, ...wall.description.zones].map(selector),
      h(
        "span",
        { class: "hint", role: "status" },
        count ? t("count_selected", { count }) : t("select_hint"),
      ),
      wall.description.may_arrange &&
        button(t("arrange"), {
          class: "plain",
          icon: "view-grid-plus-outline",
          disabled: !wall.units.length,
          mounted: this.#arranger.left && focus,
          onclick: () => this.#arranger.start(context, arrangement),
        }),
    );
  }

  /**
   * @param {Context} context
   * @param {Unit[]} units
   */
  #sound(context, units) {
    const { wall, t, run } = context;
    const control = wall.control("screen", units, {
      read: ({ attributes }) => attributes.volume_level,
      holds: "volume",
    });
    if (!control.supports(FEATURES.volume)) return null;
    // A player that is off does not tell its volume, so a change would not show.
    const lit = units.filter(({ power }) => power === "on" || power === "booting");
    const disabled = control.disabled || !lit.length;
    const muted = wall
      .control("screen", lit, { read: ({ attributes }) => attributes.is_volume_muted })
      .has(true);
    const mute = () =>
      control.perform("media_player.volume_mute", { is_volume_muted: muted !== true });
    return h(
      "div",
      { class: "row" },
      this.#volume.view(context, {
        label: t("volume"),
        symbol: "volume-high",
        control,
        steps: 100,
        disabled,
        send: (step) =>
          control.perform("media_player.volume_set", { volume_level: step / 100 }),
      }),
      control.supports(FEATURES.mute) &&
        iconButton("volume-off", t("mute"), {
          class: "button square",
          disabled,
          "aria-pressed": muted,
          onclick: () => run(mute),
        }),
    );
  }
}

/**
 * A display's switches are on while its remote and its buttons work, so off is locked.
 * @param {Context} context
 * @param {Unit[]} units
 */
function locks(context, units) {
  const { wall, t } = context;
  /**
   * @param {"ir_remote" | "osd_buttons"} key
   * @param {string} icon
   */
  const lock = (key, icon) =>
    switchToggle(context, t(`lock_${key}`), icon, wall.control(key, units), "off");
  return h(
    "div",
    { class: "toggles" },
    lock("ir_remote", "remote-off"),
    lock("osd_buttons", "lock-outline"),
  );
}
