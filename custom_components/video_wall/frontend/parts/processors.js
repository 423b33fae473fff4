/** The card of a processor or a cascade. */

import { h } from "../dom.js";
import { picture } from "./picture.js";
import { PipWindow } from "./pip-window.js";
import { blackOut } from "./power.js";
import { brightness, Slider } from "./slider.js";
import { switchToggle, toggle } from "./toggle.js";
import { button, choices, select } from "./widgets.js";

/** @import { Choice } from "../model/choice.js" */
/** @import { Context, View } from "../types.js" */

export class Processors {
  #pip = new PipWindow();
  #brightness = new Slider();

  /**
   * @param {Context} context
   * @returns {View}
   */
  view(context) {
    const { wall, t } = context;
    const level = brightness(context, wall.units);
    const preview = wall.inputChoice("preview_source");
    const taking =
      preview.shown.exists && wall.control("switch_mode").has("take") === true;
    return {
      stage: picture(context, this.#pip),
      emergency: blackOut(context),
      controls: [
        taking && mixer(context, preview),
        taking
          ? choices(context, t("next_input"), preview, "preview")
          : choices(context, t("input"), wall.source()),
        level.control.exists && this.#brightness.view(context, level),
        h("div", { class: "toggles" }, toggles(context)),
        choices(context, t("display_mode"), wall.choice("display_mode")),
        // Last, so that no button moves from under a finger when these appear.
        this.#pipSettings(context),
        wall.control("pip").has("on") &&
          h("p", { class: "hint for-touch" }, t("pip_touch")),
        textSettings(context),
      ],
    };
  }

  /** @param {Context} context */
  #pipSettings(context) {
    const { wall, t, redraw } = context;
    const source = wall.inputChoice("pip_source");
    if (!wall.control("pip").has("on") && !source.shown.held) return null;
    const { keepAspect } = this.#pip;
    const onclick = () => {
      this.#pip.keepAspect = !keepAspect;
      redraw();
    };
    return h(
      "div",
      { class: "row" },
      select(context, t("pip_source"), source),
      select(context, t("pip_position"), wall.choice("pip_position")),
      button(t("pip_shape"), {
        icon: keepAspect ? "lock-outline" : "lock-open-variant-outline",
        class: "toggle",
        title: t("keep_aspect"),
        "aria-pressed": keepAspect,
        onclick,
      }),
    );
  }
}

/** @param {Context} context */
function textSettings(context) {
  const { wall, t } = context;
  const source = wall.inputChoice("text_source");
  if (!wall.control("text").has("on") && !source.shown.held) return null;
  return h("div", { class: "row" }, select(context, t("text_source"), source));
}

/**
 * Programme and preview, with Take between them.
 * @param {Context} context
 * @param {Choice} preview
 */
function mixer({ wall, t, run }, preview) {
  const take = wall.control("take");
  /**
   * @param {"programme" | "preview"} role
   * @param {Choice} choice
   */
  const monitor = (role, { label, shown }) =>
    h(
      "div",
      { class: `monitor ${role}`, role: "status" },
      h("span", {}, t(role)),
      h(
        "strong",
        {},
        label ?? t(shown.values.length ? "mixed_inputs" : "unknown_input"),
      ),
    );
  return h(
    "div",
    { class: "mixer" },
    monitor("preview", preview),
    button(t("take"), {
      class: "loud",
      disabled: take.disabled,
      onclick: () => run(() => take.perform("button.press")),
    }),
    monitor("programme", wall.source()),
  );
}

/** @param {Context} context */
function toggles(context) {
  const { wall, t } = context;
  const mode = wall.control("switch_mode");
  /** @param {boolean} on */
  const takeMode = (on) =>
    mode.perform("select.select_option", { option: on ? "take" : "direct" });
  return [
    switchToggle(context, t("freeze"), "snowflake", wall.control("freeze")),
    switchToggle(
      context,
      t("pip"),
      "picture-in-picture-bottom-right",
      wall.control("pip"),
    ),
    switchToggle(context, t("text"), "format-text", wall.control("text")),
    toggle(context, t("take_mode"), "monitor-eye", mode, "take", takeMode),
  ];
}
