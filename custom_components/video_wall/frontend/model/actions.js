/** Performs actions as the user, and says why one has failed. */

import { translator } from "../strings/index.js";

/** @import { Hass, Localize } from "../types.js" */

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
 * Perform an action with each entity's own data. Entities with the same data share one
 * call, so that they change together.
 * @param {Hass} hass
 * @param {string} action
 * @param {{id: string, data: object}[]} targets
 */
export function performEach(hass, action, targets) {
  /** @type {Map<string, {data: object, entityIds: string[]}>} */
  const calls = new Map();
  for (const { id, data } of targets) {
    const key = JSON.stringify(data);
    calls.set(key, { data, entityIds: [...(calls.get(key)?.entityIds ?? []), id] });
  }
  return Promise.all(
    [...calls.values()].map(({ data, entityIds }) =>
      perform(hass, action, entityIds, data),
    ),
  );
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
    const message =
      localize && translate(localize, domain, key, failure.translation_placeholders);
    if (message) return message;
  }
  return failure.message || t("connection_lost");
}

/**
 * Return an error's message, with its cause in the same language. The server words the
 * cause in its own language, and sends its parts along as `cause.<name>`.
 * @param {Localize} localize
 * @param {string} domain
 * @param {string} key
 * @param {Record<string, string>} [placeholders]
 * @returns {string} Empty if there is no translation.
 */
function translate(localize, domain, key, placeholders = {}) {
  const { translation_key: causeKey, ...ofCause } = Object.fromEntries(
    Object.entries(placeholders)
      .filter(([name]) => name.startsWith("cause."))
      .map(([name, text]) => [name.replace("cause.", ""), text]),
  );
  const cause = causeKey && translate(localize, domain, causeKey, ofCause);
  const path = `component.${domain}.exceptions.${key}.message`;
  return localize(path, cause ? { ...placeholders, cause } : placeholders);
}
