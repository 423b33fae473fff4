/** A wall at one moment: its description, joined with its entities' states. */

import { translator } from "../strings/index.js";
import { perform } from "./actions.js";
import { keyOf, sharedLabels } from "./choice.js";
import { Control, isAvailable } from "./control.js";
import { Refusal } from "./explain.js";
import { DOMAIN } from "./lines.js";

/** @import { Choice } from "./choice.js" */
/** @import { Description, Details, Device, EntityState, Hass, Labels } from "../types.js" */

/**
 * @typedef {"on" | "off" | "booting" | "unknown" | "unreachable"} Power
 * @typedef {Device & Details & {name: string, power: Power}} Unit
 */

/** Bits of a media player's `supported_features`. */
export const FEATURES = { volume: 4, mute: 8, turnOff: 256 };

/** The trim of a unit that gets the whole line's brightness as it is. */
export const NO_TRIM = 100;

/** @type {Details} */
const NO_DETAILS = {
  number: null,
  booting: false,
  dark: false,
  trim: null,
  held: [],
  labels: {},
  picture: null,
  setup: null,
};

export class Wall {
  /**
   * The names of the inputs, by the ID of each unit's entities.
   * @type {Map<string, Labels>}
   */
  #labels = new Map();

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
    const problem = this.#state(description.line, "problem");
    /** The names of the line's missing units, or null while it has no problem. */
    this.missing = problem?.state === "on" ? (problem.attributes.missing ?? []) : null;
    /** @type {Unit[]} */
    this.units = description.units.map((device) => {
      const told = details[device.id] ?? NO_DETAILS;
      for (const { id } of Object.values(device.entities)) {
        this.#labels.set(id, told.labels);
      }
      const power = powerOf(this.#state(device, "screen"), told.booting);
      return { ...device, ...told, name: this.#nameOf(device), power };
    });
    this.reachable = this.units.filter(({ power }) => power !== "unreachable");
    this.isTrimmed =
      this.isWholeLine && this.units.some(({ trim }) => trim && trim !== NO_TRIM);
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
   * @param {boolean} [options.trimmed] Whether the units differ on purpose. The whole
   *   line's value then shows in place of theirs, as long as it has one.
   */
  control(key, units = this.units, options = {}) {
    const { read = (e) => e.state, holds = key, trimmed = false } = options;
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
    /** @param {{id: string}[]} entities */
    const statesOf = (entities) =>
      entities.flatMap(({ id }) => this.hass.states[id] ?? []);
    const lineTells =
      trimmed &&
      targets === whole &&
      statesOf(whole).some((each) => isAvailable(each) && each.state !== "unknown");
    const states = statesOf(own.length && !lineTells ? own : whole);
    const held = units.some((unit) => unit.held.includes(holds));
    return new Control(this.hass, targets, states, held, read);
  }

  /**
   * Return the options of a select entity, other than one of inputs.
   * @param {string} key
   * @returns {Choice}
   */
  choice(key) {
    const shown = this.control(key);
    const { entity } = shown;
    const options = (entity?.attributes.options ?? []).map((value) => ({
      value,
      label: entity ? this.hass.formatEntityState(entity, value) : value,
    }));
    return {
      shown,
      options,
      label: options.find(({ value }) => value === shown.value)?.label,
      disabled: shown.disabled,
      choose: (option) => shown.perform("select.select_option", { option }),
    };
  }

  /**
   * Return the options of a select entity of inputs, such as that of the PIP.
   * @param {string} key
   * @param {Unit[]} [units]
   * @returns {Choice}
   */
  inputChoice(key, units = this.units) {
    const read = (/** @type {EntityState} */ e) => this.#inputOf(e, e.state);
    const shown = this.control(key, units, { read });
    return {
      ...this.#inputs(shown, units, shown, "options"),
      disabled: shown.disabled,
      choose: (input) =>
        shown.performEach("select.select_option", (id) => ({
          option: this.#labelsOf(id)[input],
        })),
    };
  }

  /**
   * Return the input on air. It is chosen through the player, which a user is most likely
   * to be allowed. But a player that is off hides its input, so the select is read.
   * @param {Unit[]} [units]
   * @returns {Choice}
   */
  source(units = this.units) {
    const select = this.inputChoice("source", units);
    const player = this.control("screen", units, {
      read: (entity) => this.#inputOf(entity, entity.attributes.source),
      holds: "source",
    });
    const shown = select.shown.exists ? select.shown : player;
    return {
      ...this.#inputs(shown, units, player, "source_list"),
      disabled: player.disabled && select.disabled,
      choose: (input) =>
        player.disabled
          ? select.choose(input)
          : player.performEach("media_player.select_source", (id) => ({
              source: this.#labelsOf(id)[input],
            })),
    };
  }

  /**
   * Return the inputs to offer: those that some entities list, and those in use.
   * @param {Control} shown
   * @param {Unit[]} units
   * @param {Control} listing
   * @param {"options" | "source_list"} list The attribute that lists the inputs.
   */
  #inputs(shown, units, { entity, states }, list) {
    const listed = [...(entity ? [entity] : []), ...states].flatMap((each) =>
      (each.attributes[list] ?? []).map((name) => this.#inputOf(each, name)),
    );
    const offered = new Set([...listed, ...shown.values]);
    const picked = units === this.units ? [] : units.map(({ labels }) => labels);
    const labels = sharedLabels(this.description.labels, picked);
    return {
      shown,
      options: Object.entries(labels)
        .filter(([value]) => offered.has(value))
        .map(([value, label]) => ({ value, label })),
      label: labels[String(shown.value)],
    };
  }

  /** @param {string} entityId */
  #labelsOf(entityId) {
    return this.#labels.get(entityId) ?? this.description.labels;
  }

  /**
   * @param {EntityState} entity
   * @param {string | undefined} name What that entity calls an input.
   */
  #inputOf(entity, name) {
    return keyOf(this.#labelsOf(entity.entity_id), name);
  }

  /**
   * Perform one of the integration's actions on the card's own screen, or on a unit's.
   * @param {string} name
   * @param {object} [data]
   * @param {boolean} [responds]
   * @param {Unit} [unit]
   */
  async act(name, data, responds = false, unit = undefined) {
    const { id } = unit?.entities.screen ?? this.screen;
    // A dialog can outlast its wall, and Home Assistant skips that without an error.
    if (!isAvailable(this.hass.states[id])) {
      throw new Refusal(
        translator(this.hass.language)("no_answer", { name: (unit ?? this).name }),
      );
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
