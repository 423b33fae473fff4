/**
 * All that a card remembers: its subscription, its open dialog, and what was typed.
 *
 * Home Assistant builds every card anew when its connection returns. So a session
 * outlives its element, and the next card for that wall on that page takes it over.
 */

import { Feed } from "./model/feed.js";
import { Progress } from "./model/progress.js";
import { Displays } from "./parts/displays.js";
import { Members } from "./parts/members.js";
import { Menu } from "./parts/menu.js";
import { Processors } from "./parts/processors.js";

/** @import { Dialog } from "./types.js" */

/**
 * Those whose cards went while their page stayed, oldest first.
 * @type {Set<Session>}
 */
const waiting = new Set();

export class Session {
  feed = new Feed(() => this.redraw());
  progress = new Progress(() => this.redraw());
  parts = {
    menu: new Menu(),
    processors: new Processors(),
    displays: new Displays(),
    group: new Members(),
  };
  /** @type {Dialog | null} */
  dialog = null;
  /**
   * The name of the button that opened the dialog, until it has the focus back.
   * @type {string | undefined}
   */
  opener;

  #entity;
  #page = "";
  /** @type {(() => void) | undefined} */
  #draw;

  /** @param {string} entity */
  constructor(entity) {
    this.#entity = entity;
  }

  /**
   * Return the session for a card that has come onto the page.
   * @param {string} entity
   * @param {Session | undefined} own The one that the same element had before.
   * @param {() => void} draw
   */
  static resume(entity, own, draw) {
    const onPage = [...waiting].filter((each) => each.#page === location.pathname);
    const session =
      [own, ...onPage].find((each) => each && !each.#draw && each.#entity === entity) ??
      new Session(entity);
    waiting.delete(session);
    session.#draw = draw;
    session.notePage();
    return session;
  }

  /** Note where the card is. A dashboard can change its address after it has loaded. */
  notePage() {
    this.#page = location.pathname;
  }

  /** Let go of the card. Somebody who has gone to another page is done with a dialog. */
  suspend() {
    this.feed.close();
    this.#draw = undefined;
    if (this.#page === location.pathname) waiting.add(this);
    else this.dialog = null;
  }

  redraw() {
    this.#draw?.();
  }
}
