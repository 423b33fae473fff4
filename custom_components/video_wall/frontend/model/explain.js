/** Says why something has failed, in the user's language and the card's own words. */

import { translator } from "../strings/index.js";
import { DOMAIN } from "./lines.js";
import { settingName, valueText } from "./setting-names.js";

/** @import { TextKey, Translate } from "../strings/index.js" */
/** @import { Hass, Localize } from "../types.js" */

/**
 * @typedef {object} Failure
 * @property {string | number} [code]
 * @property {string} [message]
 * @property {string} [translation_domain]
 * @property {string} [translation_key]
 * @property {Record<string, string>} [translation_placeholders]
 *
 * @typedef {{t: Translate, domain: string, localize: Localize}} Words
 */

/**
 * The errors whose own messages are for those who write actions and YAML.
 * @type {Record<string, TextKey>}
 */
const REWORDED = {
  bad_backup: "not_a_backup",
  bad_document: "damaged_backup",
  unknown_resolution: "corner_unknown",
};

/**
 * @param {Hass} hass
 * @param {unknown} error
 */
export async function explain(hass, error) {
  const t = translator(hass.language);
  const failure = /** @type {Failure} */ (Object(error));
  const { code, translation_domain: domain, translation_key: key } = failure;
  if (code === "unauthorized" || failure.message === "Unauthorized") {
    return t("not_allowed");
  }
  if (error instanceof Refusal) return error.message;
  if (domain && key) {
    const words = { t, domain, localize: await load(hass, domain) };
    return translate(words, key, failure.translation_placeholders) || t("failed");
  }
  // What is left comes from a schema, the socket or the browser, in English.
  const isOther = typeof code === "string" || error instanceof Error;
  return t(isOther ? "failed" : "connection_lost");
}

/** An error of the card's own, whose message is ready to be shown. */
export class Refusal extends Error {}

/**
 * @param {Hass} hass
 * @param {string} domain
 * @returns {Promise<Localize>}
 */
async function load(hass, domain) {
  const all = await Promise.all(
    ["exceptions", "entity", "selector"].map((category) =>
      hass.loadBackendTranslation(category, domain).catch(() => {}),
    ),
  );
  return (path, values) => all.map((one) => one?.(path, values)).find(Boolean) ?? "";
}

/**
 * Return an error's message, with its cause in the same language. The server words the
 * cause in its own language, and sends its parts along as `cause.<name>`.
 * @param {Words} words
 * @param {string} key
 * @param {Record<string, string>} [placeholders]
 * @returns {string} Empty if there is no translation.
 */
function translate(words, key, placeholders = {}) {
  const { t, domain, localize } = words;
  const own =
    key === "too_long" && placeholders.field === "settings"
      ? "not_a_backup"
      : REWORDED[key];
  if (own) return t(own, placeholders);
  const { translation_key: causeKey, ...ofCause } = Object.fromEntries(
    Object.entries(placeholders)
      .filter(([name]) => name.startsWith("cause."))
      .map(([name, text]) => [name.replace("cause.", ""), text]),
  );
  const cause = causeKey && translate(words, causeKey, ofCause);
  const values = { ...named(words, placeholders), ...(cause && { cause }) };
  return localize(`component.${domain}.exceptions.${key}.message`, values);
}

/**
 * Put names in the place of the keys that an error quotes.
 * @param {Words} words
 * @param {Record<string, string>} placeholders
 */
function named({ t, localize }, placeholders) {
  const { setting = "" } = placeholders;
  const name = (/** @type {string} */ key) => settingName(t, localize, key);
  const option = (/** @type {string} */ key) =>
    valueText(t, localize, setting, key, {});
  const model = (/** @type {string} */ key) =>
    localize(`component.${DOMAIN}.selector.model.options.${key}`) || key;
  /** @type {Record<string, (key: string) => string>} */
  const namers = {
    ...{ setting: name, field: name, feature: name, found: model, model },
    ...(setting && { value: option, options: option }),
  };
  return Object.fromEntries(
    Object.entries(placeholders).map(([blank, text]) => {
      const keys = placeholders[`${blank}.keys`];
      const namer = keys ? name : namers[blank];
      const listed = (keys ?? text).split(", ");
      return [blank, namer ? listed.map(namer).join(t("separator")) : text];
    }),
  );
}
