/** The card's texts, in the user's language. */

import { EN } from "./en.js";
import { ZH_HANS } from "./zh-hans.js";

/**
 * @typedef {keyof typeof EN} TextKey
 * @typedef {(key: TextKey, values?: Record<string, unknown>) => string} Translate
 */

/**
 * @param {string} language
 * @returns {Translate}
 */
export function translator(language) {
  const texts = language.startsWith("zh") ? ZH_HANS : EN;
  return (key, values = {}) =>
    texts[key].replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

/**
 * For the places where Home Assistant does not say who is looking.
 * @param {TextKey} key
 * @param {Record<string, unknown>} [values]
 */
export function pageText(key, values) {
  return translator(document.documentElement.lang)(key, values);
}
