/** Finds the walls among the entities that the user can see. */

/** @import { Hass } from "../types.js" */

export const DOMAIN = "video_wall";

/**
 * @param {Hass} hass
 * @param {string} entityId
 */
export function isScreen(hass, entityId) {
  return (
    entityId.startsWith("media_player.") &&
    hass.entities[entityId]?.platform === DOMAIN &&
    entityId in hass.states
  );
}

/**
 * Return an entity's name, or its ID if it has no state.
 * @param {Hass} hass
 * @param {string} entityId
 */
export function entityName(hass, entityId) {
  return hass.states[entityId]?.attributes.friendly_name ?? entityId;
}

/**
 * Return every line and every group, by name. A line's screen is that of the whole line;
 * where there is none, or the user cannot see it, those of its units stand in.
 * @param {Hass} hass
 */
export function lines(hass) {
  /** @type {Map<string, {whole: string[], units: string[]}>} */
  const byEntry = new Map();
  for (const screen of Object.keys(hass.entities).filter((id) => isScreen(hass, id))) {
    const device = hass.devices[hass.entities[screen]?.device_id ?? ""];
    const identifier = device?.identifiers.find(([domain]) => domain === DOMAIN);
    const [entry, unit] = identifier?.[1].split("_") ?? [];
    if (!entry) continue;
    const line = byEntry.get(entry) ?? { whole: [], units: [] };
    (unit ? line.units : line.whole).push(screen);
    byEntry.set(entry, line);
  }
  const nameOf = (screen = "") => entityName(hass, screen);
  const { compare } = new Intl.Collator(hass.language, { numeric: true });
  return [...byEntry]
    .map(([id, { whole, units }]) => {
      const screens = whole.length ? whole : units;
      screens.sort((one, other) => compare(nameOf(one), nameOf(other)));
      return { id, name: nameOf(screens[0]), screens };
    })
    .sort((one, other) => compare(one.name, other.name));
}
