/** The card of a group: a small picture of its part of each line, and what all share. */

import { h } from "../dom.js";
import { complete, cropped } from "../geometry/grid.js";
import { allNames } from "../model/names.js";
import { hungDisplays } from "./display-tile.js";
import { picture } from "./picture.js";
import { PipWindow } from "./pip-window.js";
import { blackOut, power } from "./power.js";
import { brightness, Slider } from "./slider.js";
import { alert, choices, group } from "./widgets.js";

/** @import { Context, Section, View } from "../types.js" */

/** So many displays stand in one row, until their chain has been arranged. */
const SHORT_ROW = 3;

export class Members {
  #pip = new PipWindow();
  #brightness = new Slider();

  /**
   * @param {Context} context
   * @returns {View}
   */
  view(context) {
    const { wall, t } = context;
    const { sections } = wall.description;
    const level = brightness(context, wall.units);
    const pictures = sections.map((section) => this.#section(context, section));
    return {
      stage: sections.length
        ? h("div", { class: "sections" }, pictures)
        : alert("info", t("no_members")),
      emergency: blackOut(context),
      controls: [
        wall.has("displays") && power(context, wall.units),
        // First, since the inputs of several models can fill a phone's screen.
        level.control.exists && this.#brightness.view(context, level),
        choices(context, t("input"), wall.source()),
      ],
    };
  }

  /**
   * @param {Context} whole
   * @param {Section} section
   */
  #section(whole, section) {
    const context = { ...whole, wall: whole.wall.section(section) };
    const { kind, units, arrangement } = section;
    const row = units.length <= SHORT_ROW ? { columns: SHORT_ROW, places: {} } : null;
    const drawn =
      kind === "displays"
        ? hungDisplays(context, cropped(complete(units, arrangement ?? row)))
        : picture(context, this.#pip);
    const name = section.name || allNames(context.t, context.wall.units);
    return h("div", { key: section.id, class: kind }, group(name, null, drawn));
  }
}
