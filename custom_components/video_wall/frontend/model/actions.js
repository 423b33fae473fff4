/** Performs actions as the user, and says why one has failed. */

import { translator } from "../strings/index.js";

/** @import { Hass } from "../types.js" */

/**
 * @param {Hass} hass
 * @param {string} action As `domain.name`.
 * @param {string[]} entityIds
 * @param {object} [data]
 * @param {boolean} [responds]
 * @returns {Promise<Record<string, unknown>>} The response, by entity.
 */
export async function perform(hass, action, entityIds, data = {}, responds = false) {
  const [domain = "", name = ""] = action.split(".");
  const target = { entity_id: entityIds };
  const result = await hass.callService(domain, name, data, target, false, responds);
  return result.response ?? {};
}

/**
 * @typedef {object} Failure
 * @property {string} [code]
 * @property {string} [message]
 * @property {string} [translation_domain]
 * @property {string} [translation_key]
 * @property {Record<string, string>} [translation_placeholders]
 */

/**
 * Return an error's message, in the user's language where there is one.
 * @param {Hass} hass
 * @param {unknown} error
 */
export async function explain(hass, error) {
  const t = translator(hass.language);
  const failure = /** @type {Failure} */ (Object(error));
  const { translation_domain: domain, translation_key: key } = failure;
  if (failure.code === "unauthorized" || failure.message === "Unauthorized") {
    return t("not_allowed");
  }
  if (domain && key) {
    const localize = await hass
      .loadBackendTranslation("exceptions", domain)
      .catch(() => {});
    const path = `component.${domain}.exceptions.${key}.message`;
    const message = localize?.(path, failure.translation_placeholders);
    if (message) return message;
  }
  return failure.message || t("connection_lost");
}
