/** The one module that Home Assistant loads. It makes the card and the strategy known. */

import { CARD_TAG, suggestionFor } from "./editor.js";
import { WallStrategy } from "./strategy.js";
import { pageText } from "./strings/index.js";

// The app replaces `customElements` as it starts, and forgets what came before.
await customElements.whenDefined("home-assistant");

/**
 * Add an entry to one of Home Assistant's lists. Its texts are read when they are
 * shown, because the user's language is not known yet.
 * @param {"customCards" | "customStrategies"} list
 * @param {import("./strings/index.js").TextKey} description
 * @param {object} entry
 */
function offer(list, description, entry) {
  const lists = /** @type {Partial<Record<typeof list, object[]>>} */ (window);
  lists[list] ??= [];
  lists[list].push({
    ...entry,
    get name() {
      return pageText("name");
    },
    get description() {
      return pageText(description);
    },
  });
}

if (!customElements.get("ll-strategy-dashboard-video-wall")) {
  // A dashboard waits only five seconds for its strategy, so that goes first.
  customElements.define("ll-strategy-dashboard-video-wall", WallStrategy);
  offer("customStrategies", "strategy_description", {
    type: "video-wall",
    strategyType: "dashboard",
  });
  const { WallCard } = await import("./card.js");
  customElements.define(CARD_TAG, WallCard);
  offer("customCards", "card_description", {
    type: CARD_TAG,
    preview: true,
    getEntitySuggestion: suggestionFor,
  });
}
