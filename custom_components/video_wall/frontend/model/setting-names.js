/** Settings and their values, in the words that the user knows them by. */

import { DOMAIN } from "./lines.js";

/** @import { TextKey, Translate } from "../strings/index.js" */
/** @import { Labels, Localize } from "../types.js" */

const PLATFORMS = ["select", "switch", "number", "text", "sensor"];

/**
 * The settings that have no entity to be named after.
 * @type {[RegExp, TextKey][]}
 */
const PATTERNS = [
  [/^volume$/, "volume"],
  [/^pip_main_(?<mode>\d)$/, "setting_pip_main"],
  [/^pip_sub_(?<mode>\d)$/, "setting_pip_sub"],
  [/^output_window$/, "setting_output"],
  [/^crop_window$/, "setting_crop"],
  [/^text_key$/, "setting_text_key"],
  [/^x$/, "x"],
  [/^y$/, "y"],
  [/^width$/, "width"],
  [/^height$/, "height"],
  [/^set_window$/, "set_up"],
  [/^set_mosaic$/, "tiles"],
  [/^power$/, "power"],
  [/^(mosaic_)?layout$/, "setting_mosaic_layout"],
  [/^mode_(?<mode>\d)_mosaic$/, "setting_mosaic"],
  [/^mode_(?<mode>\d)_wall$/, "setting_wall"],
  [/^mode_(?<mode>\d)_port_(?<port>\d)_tile$/, "setting_port_tile"],
  [/^mode_(?<mode>\d)_port_(?<port>\d)_crop$/, "setting_port_crop"],
  [/^mode_(?<mode>\d)_port_(?<port>\d)_output$/, "setting_port_output"],
];

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isMapping(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * @param {Localize} localize
 * @param {string} path Below an entity's platform.
 */
function ofEntity(localize, path) {
  return PLATFORMS.map((platform) =>
    localize(`component.${DOMAIN}.entity.${platform}.${path}`),
  ).find(Boolean);
}

/**
 * @param {Translate} t
 * @param {Localize} localize
 * @param {string} setting
 */
export function settingName(t, localize, setting) {
  for (const [pattern, key] of PATTERNS) {
    const match = pattern.exec(setting);
    if (match) return t(key, match.groups);
  }
  return ofEntity(localize, `${setting}.name`) ?? setting.replaceAll("_", " ");
}

/**
 * @param {Translate} t
 * @param {Localize} localize
 * @param {string} setting
 * @param {unknown} value
 * @param {Labels} labels Those of the unit that the setting belongs to.
 * @returns {string}
 */
export function valueText(t, localize, setting, value, labels) {
  if (value === undefined || value === null) return t("unknown");
  if (typeof value === "boolean") return t(value ? "on" : "off");
  if (isMapping(value)) {
    if ("x" in value) return t("rect", value);
    if ("red" in value) {
      const mode = t(value.mode === "above" ? "key_above" : "key_below");
      return `${mode}: ${value.red} / ${value.green} / ${value.blue}`;
    }
    return Object.values(value).join("width" in value ? " \u00d7 " : " / ");
  }
  const text = String(value);
  const input = setting !== "name" && Object.hasOwn(labels, text) && labels[text];
  return ofEntity(localize, `${setting}.state.${text}`) ?? (input || text);
}
