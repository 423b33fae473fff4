/** What the card's dialogs share. */

import { focus, h } from "../dom.js";
import { listenerOf } from "../drag.js";
import { explain } from "../model/explain.js";
import { alert, button, progress } from "./widgets.js";

/** @import { Child, Props } from "../dom.js" */
/** @import { Context, Dialog } from "../types.js" */

/**
 * @typedef {object} Submit
 * @property {string} label
 * @property {() => unknown} action
 * @property {boolean} [closes] Whether the dialog ends when the action has worked.
 * @property {boolean} [optional] Whether the dialog's work is done without it.
 * @property {boolean} [undoes] Whether it takes that work back, so must not look like OK.
 */

/**
 * A plain button that opens a dialog.
 * @param {Context} context
 * @param {string} label
 * @param {Props & {icon?: string}} props
 * @param {() => Dialog} create
 */
export function opener({ show }, label, props, create) {
  /** @param {Event} event */
  const onclick = (event) => {
    focus(listenerOf(event)); // Safari does not, and the focus is to return here.
    show(create());
  };
  return button(label, { class: "plain", ...props, onclick });
}

/** A modal form. It shows its own progress and errors, which would else lie behind it. */
export class Form {
  #attempts = 0;
  #problem = "";
  #style;

  /** @param {"sheet"} [style] A sheet fills a phone's screen. */
  constructor(style) {
    this.#style = style;
  }

  get busy() {
    return this.#attempts > 0;
  }

  forgetFailure() {
    this.#problem = "";
  }

  /**
   * @param {Context} context
   * @param {() => Promise<unknown>} work
   * @returns {Promise<boolean>} Whether it has worked.
   */
  async attempt({ wall, redraw }, work) {
    this.#attempts++;
    this.#problem = "";
    redraw();
    try {
      await work();
    } catch (error) {
      this.#problem = await explain(wall.hass, error);
    }
    this.#attempts--;
    redraw();
    return !this.#problem;
  }

  /**
   * @param {Context} context
   * @param {string} title
   * @param {Child[]} content
   * @param {Submit | null} submit
   * @param {Child} [note] It stays in sight, above the buttons.
   */
  view(context, title, content, submit, note) {
    const { t, show } = context;
    const close = () => show(null);
    /** @param {Event} event */
    const onsubmit = async (event) => {
      event.preventDefault();
      if (!submit || this.busy) return;
      const worked = await this.attempt(context, async () => submit.action());
      if (worked && submit.closes) close();
    };
    const leave = submit && !submit.optional ? "cancel" : "close";
    return h(
      "dialog",
      {
        key: title,
        class: this.#style,
        "aria-label": title,
        mounted: (/** @type {HTMLDialogElement} */ dialog) => dialog.showModal(),
        onclose: close,
        // The outcome of work under way would be lost.
        oncancel: (/** @type {Event} */ event) => this.busy && event.preventDefault(),
        // Home Assistant has single letters as shortcuts.
        onkeydown: (/** @type {Event} */ event) => event.stopPropagation(),
      },
      h(
        "form",
        { onsubmit, "aria-busy": this.busy },
        h("h2", {}, title),
        h("div", { class: "content" }, content),
        note,
        this.#problem && alert("error", this.#problem),
        (this.busy || context.isWorking) && progress(context),
        h(
          "div",
          { class: "actions" },
          button(t(leave), {
            key: leave,
            class: submit?.undoes ? "loud pill" : "plain",
            "aria-disabled": this.busy,
            onclick: () => this.busy || close(),
            // Once the work is done, a second Enter closes and does not undo.
            mounted: leave === "close" && focus,
          }),
          submit &&
            button(submit.label, {
              // Enter in a field must not undo.
              ...(submit.undoes ? { onclick: onsubmit } : { type: "submit" }),
              class: submit.undoes ? "plain" : "loud pill",
              "aria-disabled": this.busy,
            }),
        ),
      ),
    );
  }
}
