/** One setting of one or more units, as a single thing to show and to change. */

import { perform, performEach } from "./actions.js";

/** @import { EntityRef, EntityState, Hass } from "../types.js" */

/** @param {EntityState | undefined} entity */
export function isAvailable(entity) {
  return entity !== undefined && entity.state !== "unavailable";
}

export class Control {
  #hass;
  #targets;

  /**
   * @param {Hass} hass
   * @param {EntityRef[]} targets The entities that a change is sent to.
   * @param {EntityState[]} states The entities that tell what is set.
   * @param {boolean} held
   * @param {(entity: EntityState) => unknown} read
   */
  constructor(hass, targets, states, held, read) {
    this.#hass = hass;
    this.#targets = targets.filter(({ id }) => isAvailable(hass.states[id]));
    this.exists = targets.length > 0;
    /** The entity whose limits and features apply. */
    this.entity = hass.states[(this.#targets[0] ?? targets[0])?.id ?? ""];
    this.disabled = !this.#targets.length || this.#targets.some((ref) => !ref.allowed);
    this.states = states.filter(isAvailable);
    /** What each unit has, as far as that is known. */
    this.values = this.states
      .map(read)
      .filter((value) => value !== undefined && value !== "unknown");
    this.held = held;
    this.assumed = this.states.some(({ attributes }) => attributes.assumed_state);
  }

  /** The value that all units agree on. */
  get value() {
    return this.has(this.values[0]) === true ? this.values[0] : undefined;
  }

  /**
   * Tell whether all units have a value, only some, or none.
   * @param {unknown} value
   * @returns {boolean | "mixed"}
   */
  has(value) {
    const count = this.values.filter((each) => each === value).length;
    return count > 0 && (count === this.states.length || "mixed");
  }

  /** @param {number} feature */
  supports(feature) {
    return ((this.entity?.attributes.supported_features ?? 0) & feature) !== 0;
  }

  /**
   * @param {string} action
   * @param {object} [data]
   */
  perform(action, data) {
    const entityIds = this.#targets.map(({ id }) => id);
    return perform(this.#hass, action, entityIds, data);
  }

  /**
   * Perform an action whose data can differ from entity to entity.
   * @param {string} action
   * @param {(entityId: string) => object} dataFor
   */
  performEach(action, dataFor) {
    const calls = this.#targets.map(({ id }) => ({ id, data: dataFor(id) }));
    return performEach(this.#hass, action, calls);
  }
}
