/** A whole number that is typed or nudged, and sent only if it fits. */

import { classes, h } from "../dom.js";
import { explain } from "../model/explain.js";
import { typedNumber } from "../model/typed-number.js";
import { button } from "./widgets.js";

/** @import { Quantity } from "../model/setup.js" */
/** @import { Context } from "../types.js" */

const [STEP, LEAP] = [1, 10];

export class NumberField {
  /**
   * Text that has not been sent: it is still being typed, or was refused.
   * @type {string | undefined}
   */
  #typed;
  /** Why the last value was not taken. */
  problem = "";

  /** Forget why a value could not be sent. One that does not fit stays refused. */
  forgetFailure() {
    if (this.#typed === undefined) this.problem = "";
  }

  /**
   * The bare input. It is sent on Enter, or when the focus leaves it.
   * @param {Context} context
   * @param {string} name
   * @param {Quantity} quantity
   */
  input(context, name, quantity) {
    // Another field may have made room for it.
    if (fits(typedNumber(this.#typed ?? ""), quantity)) this.problem = "";
    const enter = () => {
      if (this.#typed !== undefined)
        this.#ask(context, quantity, typedNumber(this.#typed));
    };
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.isComposing) return;
      const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (sign) {
        this.#nudge(context, quantity, sign * (event.shiftKey ? LEAP : STEP));
      } else if (event.key === "Enter") {
        enter();
      } else if (event.key === "Escape" && this.#typed !== undefined) {
        this.#typed = undefined;
        this.problem = "";
        context.redraw();
      } else {
        return;
      }
      event.preventDefault();
    };
    return h("input", {
      type: "text",
      class: this.#typed !== undefined && "unsent",
      inputmode: "numeric",
      enterkeyhint: "done",
      autocomplete: "off",
      maxlength: 12,
      "aria-label": name,
      "aria-invalid": Boolean(this.problem),
      "aria-description": this.problem || null,
      ".value": this.#typed ?? String(quantity.value),
      onkeydown,
      onfocus: (/** @type {{target: HTMLInputElement}} */ { target }) =>
        target.select(),
      oninput: (/** @type {{target: HTMLInputElement}} */ { target }) => {
        this.#typed = target.value;
        context.redraw();
      },
      // A field also loses the focus when its card is replaced, or another app comes to
      // the front. Then what it holds may be half a number.
      onblur: (/** @type {{target: HTMLInputElement}} */ { target }) =>
        queueMicrotask(() => {
          const root = /** @type {ShadowRoot} */ (target.getRootNode());
          if (target.isConnected && root.activeElement !== target) enter();
        }),
    });
  }

  /**
   * The input with its label, and with buttons if it `nudges`.
   * @param {Context} context
   * @param {string} label
   * @param {Quantity} quantity
   * @param {boolean} [nudges]
   */
  view(context, label, quantity, nudges = true) {
    /** @param {number} by */
    const nudge = (by) => {
      const text = `${by < 0 ? "\u2212" : "+"}${Math.abs(by)}`;
      const onclick = () => this.#nudge(context, quantity, by);
      return nudges && button(text, { "aria-label": `${label} ${text}`, onclick });
    };
    return h(
      "div",
      { key: label, class: classes("number", nudges && "nudges") },
      [-LEAP, -STEP].map(nudge),
      h(
        "label",
        { class: "field" },
        h("span", {}, label),
        this.input(context, label, quantity),
      ),
      [STEP, LEAP].map(nudge),
      this.problem && h("p", { class: "refusal", role: "alert" }, this.problem),
    );
  }

  /**
   * @param {Context} context
   * @param {Quantity} quantity
   * @param {number} by
   */
  #nudge(context, quantity, by) {
    const typed = typedNumber(this.#typed ?? "");
    const from = fits(typed, quantity)
      ? typed
      : (quantity.draft.value ?? quantity.value);
    this.#typed = undefined;
    this.#ask(context, quantity, from + by);
  }

  /**
   * @param {Context} context
   * @param {Quantity} quantity
   * @param {number} value
   */
  #ask(context, quantity, value) {
    const { t, wall, track, redraw } = context;
    const { draft, least, most, send } = quantity;
    if (!fits(value, quantity)) {
      this.problem = t(most ? "range" : "no_room", { least, most });
      redraw();
      return;
    }
    this.#typed = undefined;
    this.problem = "";
    /** @param {() => Promise<unknown>} work */
    const run = (work) =>
      track(work).catch(async (error) => {
        this.problem = await explain(wall.hass, error);
        redraw();
      });
    draft.send({ run, redraw }, value, send);
  }
}

/**
 * @param {number} value
 * @param {Quantity} quantity
 */
function fits(value, { least, most }) {
  return value >= least && value <= most;
}

/** The fields of a sheet, each made when it is first drawn. */
export class NumberFields {
  /** @type {Map<string, NumberField>} */
  #fields = new Map();

  forgetFailures() {
    for (const field of this.#fields.values()) field.forgetFailure();
  }

  /** @param {...string} path */
  at(...path) {
    const field = this.#fields.get(path.join(" ")) ?? new NumberField();
    this.#fields.set(path.join(" "), field);
    return field;
  }
}
