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
  /** @type {{state: unknown, failed: boolean, close: () => void} | undefined} */
  #attempt;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * Subscribe, unless that is done. After a restart the browser is back before the
   * integration is, so a failure is tried again whenever the entity changes.
   * @param {Hass} hass
   * @param {string} entityId
   */
  follow({ connection, connected, states }, entityId) {
    const state = states[entityId];
    const last = this.#attempt;
    if (!connected || (last && !(last.failed && last.state !== state))) return;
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
      state,
      failed: false,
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
      attempt.failed = true;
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
