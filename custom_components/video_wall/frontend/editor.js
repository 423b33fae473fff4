/** How the card is offered and configured. */

import { isScreen, lines } from "./model/lines.js";
import { pageText } from "./strings/index.js";

/** @import { Config, Hass } from "./types.js" */

export const CARD_TAG = "video-wall-card";
export const CARD_TYPE = `custom:${CARD_TAG}`;

/**
 * @param {Hass} hass
 * @param {string} entity
 */
export function suggestionFor(hass, entity) {
  return isScreen(hass, entity) ? { config: { type: CARD_TYPE, entity } } : null;
}

/** @param {Hass} hass */
export function stubConfig(hass) {
  return { entity: lines(hass)[0]?.screens[0] ?? "" };
}

/** @param {Partial<Config>} config */
export function checkConfig({ entity }) {
  if (typeof entity !== "string" || !entity.startsWith("media_player.")) {
    throw new Error(pageText("needs_entity"));
  }
}

export function configForm() {
  const filter = { integration: "video_wall", domain: "media_player" };
  return {
    schema: [
      { name: "entity", required: true, selector: { entity: { filter } } },
      { name: "name", selector: { text: {} } },
      { name: "hide_presets", selector: { boolean: {} } },
    ],
    /** @param {{name: keyof Config}} field */
    computeLabel: ({ name }) => pageText(`config_${name}`),
    /** @param {{name: keyof Config}} field */
    computeHelper: ({ name }) =>
      name === "entity" ? pageText("config_entity_help") : undefined,
  };
}
