/** Presets: recalling, saving and deleting them. */

import { classes, focus, h } from "../dom.js";
import { listenerOf } from "../drag.js";
import { perform } from "../model/actions.js";
import { isAvailable } from "../model/control.js";
import { Form } from "./dialog.js";
import { button, group } from "./widgets.js";

/** @import { Context } from "../types.js" */

const LONGEST_NAME = 60;

/**
 * Letter case does not tell presets apart.
 * @param {string} name
 * @param {string | null | undefined} other
 */
const isSameName = (name, other) => name.toLowerCase() === other?.toLowerCase();

/**
 * A chip for each preset, or nothing if the wall has none. The one on air is lit, and
 * the last one recalled is outlined once the wall has left it.
 * @param {Context} context
 */
export function presets({ wall, t, run, fade }) {
  const { hass } = wall;
  const data = fade ? { transition: fade } : {};
  const chips = wall.presets.map(({ id, name, saved_as, allowed }) => {
    const onAir = isSameName(saved_as, wall.presetOnAir);
    const left = !onAir && isSameName(saved_as, wall.lastRecalled);
    return button(name, {
      key: id,
      class: classes("pill", left && "recalled"),
      icon: left ? "history" : "palette-outline",
      title: left ? t("preset_left", { name }) : name,
      "aria-pressed": onAir,
      disabled: !allowed || !isAvailable(hass.states[id]),
      onclick: () => run(() => perform(hass, "scene.turn_on", [id], data)),
    });
  });
  return (
    chips.length > 0 && group(t("presets"), null, h("div", { class: "chips" }, chips))
  );
}

/** @param {Context} context */
export function saveLook({ wall, t, show }) {
  return (
    wall.screen.allowed &&
    button(t("save_look"), {
      class: "plain",
      icon: "plus",
      disabled: !wall.canAct,
      onclick: (/** @type {Event} */ event) => {
        focus(listenerOf(event)); // Safari does not, and the focus is to return here.
        show(new SaveLook());
      },
    })
  );
}

class SaveLook {
  #form = new Form();
  #name = "";

  /** @param {Context} context */
  view(context) {
    const { wall, t, redraw } = context;
    const name = this.#name.trim();
    const replaced = wall.description.presets.find((preset) =>
      isSameName(preset.saved_as, name),
    );
    /** @param {{target: HTMLInputElement}} event */
    const oninput = ({ target }) => {
      this.#name = target.value;
      redraw();
    };
    const field = h("input", {
      type: "text",
      required: true,
      autofocus: true,
      autocomplete: "off",
      maxlength: LONGEST_NAME,
      ".value": this.#name,
      oninput,
    });
    const replaces = replaced && !this.#form.busy;
    const content = [
      h("label", { class: "field" }, h("span", {}, t("preset_name")), field),
      h(
        "p",
        { class: "hint", role: "status" },
        replaces ? t("preset_replaces", { name: replaced.name }) : t("preset_holds"),
      ),
    ];
    return this.#form.view(context, t("save_look"), content, {
      label: t("save"),
      action: () => wall.act("save_preset", { name }),
      closes: true,
    });
  }
}

export class DeletePreset {
  #form = new Form();
  #name = "";

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    const choices = wall.presets.map(({ id, name, saved_as }) => {
      const onchange = () => {
        this.#name = saved_as;
      };
      const radio = h("input", {
        type: "radio",
        name: "preset",
        required: true,
        ".checked": this.#name === saved_as,
        onchange,
      });
      return h("label", { key: id, class: "check" }, radio, name);
    });
    return this.#form.view(context, t("delete_preset"), choices, {
      label: t("delete"),
      action: () => wall.act("delete_preset", { name: this.#name }),
      closes: true,
    });
  }
}
