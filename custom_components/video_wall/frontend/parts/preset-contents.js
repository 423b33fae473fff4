/** What a preset holds, in words. Units that hold the same share a paragraph. */

import { h } from "../dom.js";
import { allNames, byText } from "../model/names.js";
import { settingName, valueText } from "../model/setting-names.js";

/** @import { Unit } from "../model/wall.js" */
/** @import { Context, Localize, Preset } from "../types.js" */

/**
 * @param {Context} context
 * @param {Preset} preset
 * @param {Localize} localize
 */
export function presetContents(context, { looks }, localize) {
  const { wall, t } = context;
  const held = wall.unitsOf(Object.keys(looks));
  const alike = byText(held, (unit) =>
    Object.entries(looks[unit.id] ?? {})
      .map(([setting, value]) => inWords(context, localize, unit, setting, value))
      .join(" \u00b7 "),
  );
  return alike.map(([text, units]) => {
    const isAll = units.length === wall.units.length;
    return h(
      "p",
      { class: "holds" },
      h("strong", {}, isAll ? wall.name : allNames(t, units)),
      text || t("holds_nothing"),
    );
  });
}

/**
 * The input, the brightness and the volume read as they do on the card.
 * @param {Context} context
 * @param {Localize} localize
 * @param {Unit} unit
 * @param {string} setting
 * @param {unknown} value
 */
function inWords({ wall, t }, localize, unit, setting, value) {
  const level = wall.hass.states[unit.entities.brightness?.id ?? ""];
  const top =
    setting === "brightness" ? level?.attributes.max : setting === "volume" && 100;
  return t("labelled", {
    label: setting === "source" ? t("input") : settingName(t, localize, setting),
    text: top
      ? `${Math.round((100 * Number(value)) / top)}%`
      : valueText(t, localize, setting, value, unit.labels),
  });
}
