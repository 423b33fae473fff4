/** The subscription that tells what a wall is made of. */

import { DOMAIN } from "./lines.js";

/** @import { Description, Details, Hass, Message } from "../types.js" */

export class Feed {
  /**
   * Undefined until it is known, and null while the line is not loaded.
   * @type {Description | null | undefined}
   */
  description;
  /** @type {Record<string, Details>} */
  details = {};
  /** Whether the entity is no wall, or none that this user may see. */
  refused = false;
  /**
   * The entities whose changes matter.
   * @type {string[]}
   */
  entityIds = [];

  #changed;
  /** @type {{known: unknown[], close: () => void} | undefined} */
  #attempt;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * Subscribe, unless that is done. Without a wall, try again whenever the entity
   * changes: after a restart the browser is back before the integration is, and a line
   * that was deleted and added again is a new one behind the same entity.
   * @param {Hass} hass
   * @param {string} entityId
   */
  follow({ connection, connected, states, entities }, entityId) {
    const known = [states[entityId], entities[entityId]];
    const last = this.#attempt;
    const hasNews = last?.known.some((part, index) => part !== known[index]);
    if (!connected || (last && !(this.description === null && hasNews))) return;
    this.close();

    const subscription = connection.subscribeMessage(
      (message) => this.#attempt === attempt && this.#receive(message, entityId),
      { type: `${DOMAIN}/subscribe`, entity_id: entityId },
      { resubscribe: false },
    );
    const forget = () => {
      connection.removeEventListener("disconnected", forget);
      this.#attempt = undefined;
    };
    const attempt = {
      known,
      close: () => {
        forget();
        // There is nothing to end if it never began, or if the connection has gone.
        subscription.then((unsubscribe) => unsubscribe()).catch(() => {});
      },
    };
    this.#attempt = attempt;
    connection.addEventListener("disconnected", forget);
    subscription.catch((/** @type {{code?: string}} */ error) => {
      if (this.#attempt !== attempt) return;
      this.description = null;
      this.refused = error.code === "not_found" || error.code === "unauthorized";
      this.#changed();
    });
  }

  close() {
    this.#attempt?.close();
  }

  /**
   * @param {Message} message
   * @param {string} entityId
   */
  #receive({ wall, details }, entityId) {
    this.refused = false;
    if (wall === undefined) {
      this.details = { ...this.details, ...details };
    } else {
      const devices = wall ? [wall.line, wall.target, ...wall.units] : [];
      const entities = devices.flatMap((device) => Object.values(device.entities));
      const refs = [...entities, ...(wall?.presets ?? [])];
      this.entityIds = [entityId, ...refs.map(({ id }) => id)];
      this.description = wall;
      this.details = details;
    }
    this.#changed();
  }
}
