/** Performs actions as the user. */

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
