/** How the card is offered and configured. */

import { LONGEST_FADE } from "./model/config.js";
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

export function configForm() {
  const filter = { integration: "video_wall", domain: "media_player" };
  const seconds = {
    min: 0,
    max: LONGEST_FADE,
    step: "any",
    mode: "box",
    unit_of_measurement: "s",
  };
  return {
    schema: [
      { name: "entity", required: true, selector: { entity: { filter } } },
      { name: "name", selector: { text: {} } },
      { name: "fade", selector: { number: seconds } },
      { name: "hide_presets", selector: { boolean: {} } },
    ],
    /** @param {{name: keyof Config}} field */
    computeLabel: ({ name }) => pageText(`config_${name}`),
    /** @param {{name: keyof Config}} field */
    computeHelper: ({ name }) =>
      name === "entity" || name === "fade"
        ? pageText(`config_${name}_help`)
        : undefined,
  };
}
