/** What the dialog that saves and the sheet that edits presets both show. */

import { h } from "../dom.js";
import { someNames } from "../model/names.js";
import { darkUnits } from "../model/saving.js";
import { alert } from "./widgets.js";

/** @import { Props } from "../dom.js" */
/** @import { Save } from "../model/saving.js" */
/** @import { Context } from "../types.js" */

const LONGEST_NAME = 60;

/**
 * @param {Context} context
 * @param {string} name
 * @param {(name: string) => void} typed
 * @param {Props} props
 */
export function nameField({ t }, name, typed, props) {
  const input = h("input", {
    type: "text",
    autocomplete: "off",
    maxlength: LONGEST_NAME,
    ".value": name,
    oninput: (/** @type {{target: HTMLInputElement}} */ { target }) =>
      typed(target.value),
    ...props,
  });
  return h("label", { class: "field" }, h("span", {}, t("preset_name")), input);
}

/**
 * @param {Context} context
 * @param {Save} save
 */
export function darkWarning({ wall, t }, save) {
  const names = darkUnits(wall, save).map(({ name }) => name);
  if (!names.length) return null;
  return alert(
    "warning",
    names.length === wall.reachable.length
      ? t("saves_dark")
      : t("saves_partly_dark", { names: someNames(t, names) }),
  );
}
