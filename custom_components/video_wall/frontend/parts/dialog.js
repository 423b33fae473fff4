/** What the card's dialogs share. */

import { h } from "../dom.js";
import { listenerOf } from "../drag.js";
import { explain } from "../model/explain.js";
import { alert, button } from "./widgets.js";

/** @import { Child } from "../dom.js" */
/** @import { Context } from "../types.js" */

/**
 * @typedef {object} Submit
 * @property {string} label
 * @property {() => unknown} action
 * @property {boolean} [closes] Whether the dialog ends when the action has worked.
 * @property {boolean} [optional] Whether the dialog's work is done without it.
 * @property {boolean} [undoes] Whether it takes that work back, so must not look like OK.
 */

/** A modal form. It shows its own progress and errors, which would else lie behind it. */
export class Form {
  busy = false;
  #problem = "";

  /**
   * @param {Context} context
   * @param {() => Promise<unknown>} work
   * @returns {Promise<boolean>} Whether it has worked.
   */
  async attempt({ wall, redraw }, work) {
    this.busy = true;
    this.#problem = "";
    redraw();
    try {
      await work();
    } catch (error) {
      this.#problem = await explain(wall.hass, error);
    }
    this.busy = false;
    redraw();
    return !this.#problem;
  }

  /**
   * @param {Context} context
   * @param {string} title
   * @param {Child[]} content
   * @param {Submit | null} submit
   */
  view(context, title, content, submit) {
    const { t, show } = context;
    // Closing it, and not just removing it, gives the focus back.
    const close = (/** @type {HTMLElement} */ inside) =>
      inside.closest("dialog")?.close();
    /** @param {SubmitEvent} event */
    const onsubmit = async (event) => {
      event.preventDefault();
      const form = listenerOf(event);
      if (!submit || this.busy) return;
      const worked = await this.attempt(context, async () => submit.action());
      if (worked && submit.closes) close(form);
    };
    return h(
      "dialog",
      {
        key: title,
        "aria-label": title,
        mounted: (/** @type {HTMLDialogElement} */ dialog) => dialog.showModal(),
        onclose: () => show(null),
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
        this.#problem && alert("error", this.#problem),
        this.busy && h("progress", { "aria-label": t("working") }),
        h(
          "div",
          { class: "actions" },
          button(t(submit && !submit.optional ? "cancel" : "close"), {
            class: submit?.undoes ? "loud pill" : "plain",
            disabled: this.busy,
            onclick: (/** @type {Event} */ event) => close(listenerOf(event)),
          }),
          submit &&
            button(submit.label, {
              type: "submit",
              class: submit.undoes ? "plain" : "loud pill",
              "aria-disabled": this.busy,
            }),
        ),
      ),
    );
  }
}
