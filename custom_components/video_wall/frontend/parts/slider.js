/** Sliders, sent on release. */

import { classes, h } from "../dom.js";
import { drag, listenerOf } from "../drag.js";
import { clamp } from "../geometry/rect.js";
import { Draft } from "../model/draft.js";
import { icon, mark } from "./widgets.js";

/** @import { Control } from "../model/control.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Context } from "../types.js" */

/**
 * @typedef {object} Level
 * @property {string} label
 * @property {string} symbol
 * @property {Control} control Its values are shares of the full level.
 * @property {number} steps
 * @property {(step: number) => Promise<unknown>} send
 * @property {boolean} [disabled]
 */

export class Slider {
  /** @type {Draft<number>} */
  #draft = new Draft();

  /**
   * The native input serves keyboards and screen readers. Pointers are followed here,
   * because on a phone it would only move by its thumb.
   * @param {Context} context
   * @param {Level} level
   */
  view(context, { label, symbol, control, steps, send, disabled = control.disabled }) {
    const shares = control.values.map(Number);
    const mean = shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1);
    const step = this.#draft.value ?? Math.round(mean * steps);
    const percent = (/** @type {number} */ share) => Math.round(100 * share);
    const shown = this.#draft.value === undefined ? shares : [step / steps];
    const ends = new Set([Math.min(...shown), Math.max(...shown)].map(percent));
    const text = shown.length ? `${[...ends].join("\u2013")}%` : "";

    /** @param {PointerEvent} press */
    const onpointerdown = (press) => {
      const { left, width } = listenerOf(press).getBoundingClientRect();
      /** @param {PointerEvent} event */
      const follow = ({ clientX }) =>
        this.#draft.set(
          context,
          Math.round(clamp((clientX - left) / width, 0, 1) * steps),
        );
      drag(press, {
        grip: "sideways",
        move: (_dx, _dy, event) => follow(event),
        drop: () => this.#draft.commit(context, send),
        tap: () => {
          follow(press);
          this.#draft.commit(context, send);
        },
        cancel: () => this.#draft.set(context, undefined),
      });
    };
    /** @param {{target: HTMLInputElement}} event */
    const oninput = ({ target }) =>
      this.#draft.send(context, target.valueAsNumber, send);

    return h(
      "div",
      {
        class: classes("slider", disabled && "disabled", !text && "empty"),
        style: `--share: ${step / steps}`,
        onpointerdown: !disabled && onpointerdown,
      },
      h("input", {
        type: "range",
        max: steps,
        ".value": String(step),
        "aria-label": label,
        "aria-valuetext": text || context.t("unknown"),
        disabled,
        oninput,
      }),
      icon(symbol),
      h("span", { class: "label", "aria-hidden": true }, label),
      text && mark(context, control),
      h("span", { class: "value", "aria-hidden": true }, text || "\u2013"),
    );
  }
}

/**
 * Return the brightness of some units, whose scales may differ.
 * @param {Context} context
 * @param {Unit[]} units
 * @returns {Level}
 */
export function brightness({ wall, t }, units) {
  const control = wall.control("brightness", units, {
    read: ({ state, attributes: { max = 100 } }) =>
      state === "unknown" ? undefined : Number(state) / max,
    // A group's units round its level to their own scales.
    trimmed: wall.isTrimmed || wall.isGroup,
  });
  return {
    label: t("brightness"),
    symbol: "brightness-6",
    control,
    steps: control.entity?.attributes.max ?? 100,
    send: (value) => control.perform("number.set_value", { value }),
  };
}
