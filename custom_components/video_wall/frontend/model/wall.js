/** A wall at one moment: its description, joined with its entities' states. */

import { translator } from "../strings/index.js";
import { perform } from "./actions.js";
import { Control, isAvailable } from "./control.js";
import { DOMAIN } from "./lines.js";

/** @import { Description, Details, Device, EntityState, Hass } from "../types.js" */

/**
 * @typedef {"on" | "off" | "booting" | "unknown" | "unreachable"} Power
 * @typedef {Device & Details & {name: string, power: Power}} Unit
 */

/** Bits of a media player's `supported_features`. */
export const FEATURES = { volume: 4, mute: 8, turnOff: 256 };

/** @type {Details} */
const NO_DETAILS = { number: null, booting: false, held: [], picture: null };

export class Wall {
  /**
   * @param {Hass} hass
   * @param {Description} description
   * @param {Record<string, Details>} details
   * @param {string} [name]
   */
  constructor(hass, description, details, name) {
    this.hass = hass;
    this.description = description;
    this.screen = description.target.entities.screen ?? { id: "", allowed: false };
    this.name = name || this.#nameOf(description.target);
    this.isWholeLine = description.target.id === "";
    this.presets = description.presets
      .filter(({ shown }) => shown)
      .sort((one, other) =>
        one.name.localeCompare(other.name, hass.language, { numeric: true }),
      );
    const preset = this.#state(description.line, "preset");
    const matches = isAvailable(preset) && preset?.state !== "unknown";
    /** The name that the preset on air was saved as. */
    this.presetOnAir = matches ? preset?.state : undefined;
    this.lastRecalled = preset?.attributes.last_recalled;
    /** @type {Unit[]} */
    this.units = description.units.map((device) => {
      const told = details[device.id] ?? NO_DETAILS;
      const power = powerOf(this.#state(device, "screen"), told.booting);
      return { ...device, ...told, name: this.#nameOf(device), power };
    });
    this.reachable = this.units.filter(({ power }) => power !== "unreachable");
  }

  /**
   * @param {Device} device
   * @param {string} key
   */
  #state(device, key) {
    return this.hass.states[device.entities[key]?.id ?? ""];
  }

  /** @param {Device} device */
  #nameOf(device) {
    return this.#state(device, "screen")?.attributes.friendly_name ?? device.id;
  }

  /**
   * Return a setting of some units. A change to all of them goes through the whole
   * line's entity, if there is one that the user may control.
   * @param {string} key Of the entity.
   * @param {Unit[]} [units]
   * @param {object} [options]
   * @param {(entity: EntityState) => unknown} [options.read]
   * @param {string} [options.holds] The value's key, if it is not the entity's.
   */
  control(key, units = this.units, { read = (e) => e.state, holds = key } = {}) {
    /** @param {Device[]} devices */
    const refs = (devices) =>
      devices.flatMap(({ entities }) => {
        const ref = entities[key];
        return ref && ref.id in this.hass.states ? [ref] : [];
      });
    const own = refs(units);
    const whole =
      units.length === this.units.length ? refs([this.description.target]) : [];
    const targets = whole[0]?.allowed || !own.length ? whole : own;
    const states = (own.length ? own : whole).flatMap(
      ({ id }) => this.hass.states[id] ?? [],
    );
    const held = units.some((unit) => unit.held.includes(holds));
    return new Control(this.hass, targets, states, held, read);
  }

  /**
   * Return the input of some units. A player that is off does not tell its own, so the
   * select is asked wherever there is one.
   * @param {Unit[]} [units]
   */
  source(units = this.units) {
    const select = this.control("source", units);
    const player = this.control("screen", units, {
      read: ({ attributes }) => attributes.source,
      holds: "source",
    });
    const shown = select.exists ? select : player;
    const lists = [player.entity, ...player.states].map(
      (e) => e?.attributes.source_list,
    );
    const offered = new Set([...lists.flat(), ...shown.values]);
    return {
      shown,
      options: Object.values(this.description.labels).filter((name) =>
        offered.has(name),
      ),
      disabled: player.disabled && (!select.exists || select.disabled),
      /** @param {string} source */
      choose: (source) =>
        player.disabled
          ? select.perform("select.select_option", { option: source })
          : player.perform("media_player.select_source", { source }),
    };
  }

  /**
   * Perform one of the integration's actions on the card's own screen.
   * @param {string} name
   * @param {object} [data]
   * @param {boolean} [responds]
   */
  async act(name, data, responds = false) {
    const { id } = this.screen;
    // A dialog can outlast its wall, and Home Assistant skips that without an error.
    if (!isAvailable(this.hass.states[id])) {
      throw new Error(translator(this.hass.language)("no_answer", { name: this.name }));
    }
    return (await perform(this.hass, `${DOMAIN}.${name}`, [id], data, responds))[id];
  }

  /** Whether an action on the card's own screen would be carried out, not skipped. */
  get canAct() {
    return this.screen.allowed && isAvailable(this.hass.states[this.screen.id]);
  }
}

/**
 * @param {EntityState | undefined} screen
 * @param {boolean} booting
 * @returns {Power}
 */
function powerOf(screen, booting) {
  if (!isAvailable(screen)) return "unreachable";
  if (screen?.state === "on") return booting ? "booting" : "on";
  return screen?.state === "off" ? "off" : "unknown";
}
