/** The options of the card, as the user has written them. */

import { pageText } from "../strings/index.js";

/** @import { Config } from "../types.js" */

/** In seconds. */
export const LONGEST_FADE = 3600;

const SECONDS = /^(\d*[.,]?\d+)\s*(s|secs?|seconds?|\u79d2)?$/i;

/**
 * Return a card's options with `fade` as a number, or throw what is wrong with them.
 * @param {Partial<Record<keyof Config, unknown>>} options
 */
export function readConfig(options) {
  const { entity } = options;
  if (typeof entity !== "string" || !entity.startsWith("media_player.")) {
    throw new Error(pageText("needs_entity"));
  }
  const typed =
    String(options.fade ?? "")
      .normalize("NFKC")
      .trim() || "0";
  const fade = Number(SECONDS.exec(typed)?.[1]?.replace(",", "."));
  if (Number.isNaN(fade) || fade > LONGEST_FADE) {
    throw new Error(pageText("bad_fade", { limit: LONGEST_FADE }));
  }
  return /** @type {Config} */ ({ ...options, fade });
}
