/** The dashboard that builds itself: a view for every line and every group. */

import { CARD_TYPE } from "./editor.js";
import { lines } from "./model/lines.js";
import { translator } from "./strings/index.js";

/** @import { Hass } from "./types.js" */

/** @typedef {{fade?: unknown}} Options The strategy's own, which every card gets. */

/**
 * @param {string} entity
 * @param {number} span In columns of the view.
 * @param {Options} options
 */
function section(entity, span, { fade }) {
  const card = { type: CARD_TYPE, entity, fade, grid_options: { columns: "full" } };
  return { type: "grid", column_span: span, cards: [card] };
}

/**
 * @param {string} title
 * @param {string} path
 * @param {object[]} sections
 */
function view(title, path, sections) {
  return { type: "sections", title, path, max_columns: 3, sections };
}

/**
 * Every line that this page has shown, in the order of their views. Home Assistant stays
 * on the open view's number, so a view that moved would put another wall under a finger.
 * @type {Map<string, ReturnType<typeof lines>[number]>}
 */
const shown = new Map();

/**
 * @param {Options} options
 * @param {Hass} hass
 */
function dashboard(options, hass) {
  const t = translator(hass.language);
  const found = lines(hass);
  for (const line of found) {
    // A line that was deleted and added again goes back into its old view.
    const [view = line.id] =
      [...shown].find(
        ([, { id, screens }]) => id === line.id || screens[0] === line.screens[0],
      ) ?? [];
    shown.set(view, line);
  }
  const views = [...shown].map(([id, { name, screens }]) =>
    view(
      name,
      id.toLowerCase(),
      screens.map((screen) => section(screen, 3, options)),
    ),
  );
  if (shown.size > 1) {
    const all = found.flatMap(({ screens }) =>
      screens.map((id) => section(id, 1, options)),
    );
    views.unshift(view(t("all_walls"), "all", all));
  } else if (shown.size === 0) {
    const cards = [{ type: "markdown", content: t("no_walls") }];
    views.push(view(t("name"), "all", [{ type: "grid", cards }]));
  }
  return { title: t("name"), views };
}

export class WallStrategy extends HTMLElement {
  static noEditor = true;

  /** @param {Hass} hass */
  static getCreateSuggestions(hass) {
    return { title: translator(hass.language)("name"), icon: "mdi:wall" };
  }

  /**
   * @param {Options} options
   * @param {Hass} hass
   */
  static async generate(options, hass) {
    return dashboard(options, hass);
  }

  /**
   * A new line's entities are registered before they have a state and a name, so the
   * registries alone would tell too early.
   * @param {object} _config
   * @param {Hass} before
   * @param {Hass} now
   */
  static shouldRegenerate(_config, before, now) {
    const gist = (/** @type {Hass} */ hass) =>
      JSON.stringify([hass.language, lines(hass)]);
    return gist(before) !== gist(now);
  }
}
