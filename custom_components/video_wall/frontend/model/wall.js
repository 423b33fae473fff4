/** A wall at one moment: its description, joined with its entities' states. */

import { translator } from "../strings/index.js";
import { perform } from "./actions.js";
import { keyOf, sharedLabels } from "./choice.js";
import { Control, isAvailable } from "./control.js";
import { Refusal } from "./explain.js";
import { DOMAIN } from "./lines.js";

/** @import { Choice } from "./choice.js" */
/** @import { Description, Details, Device, EntityState, Hass, Kind, Labels, Preset, Section } from "../types.js" */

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
  black: false,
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
  #details;
  #presetSelect;

  /**
   * @param {Hass} hass
   * @param {Description} description
   * @param {Record<string, Details>} details
   * @param {string} [name]
   */
  constructor(hass, description, details, name) {
    this.hass = hass;
    this.description = description;
    this.#details = details;
    this.screen = description.target.entities.screen ?? { id: "", allowed: false };
    this.name = name || this.#nameOf(description.target);
    /** Whether it stands for several units, as a group does too. */
    this.isWholeLine = description.target.id === "";
    this.isGroup = description.kind === "group";
    this.#presetSelect = this.#state(description.line, "preset")?.attributes;
    const sensor = this.#state(description.line, "problem");
    const problem = sensor?.state === "on" ? sensor.attributes : null;
    /** The names of the line's missing units, or null while it has no problem. */
    this.missing = problem && (problem.missing ?? []);
    /** The names of those of the card's units that have lost their set-up. */
    this.setupLost = (problem?.setup_lost ?? []).filter(
      (lost) => this.isWholeLine || lost === description.target.device_name,
    );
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
    return (
      this.#state(device, "screen")?.attributes.friendly_name ?? device.device_name
    );
  }

  /**
   * Return some units, in the wall's order.
   * @param {string[]} ids
   */
  unitsOf(ids) {
    return this.units.filter(({ id }) => ids.includes(id));
  }

  /**
   * Tell whether the wall has units of a kind, or whether one unit is of it.
   * @param {Kind} kind
   * @param {Unit} [unit]
   */
  has(kind, unit) {
    return (
      this.description.kind === kind ||
      this.description.sections.some(
        (each) => each.kind === kind && (!unit || each.units.includes(unit.id)),
      )
    );
  }

  /**
   * A processor has no standby. Its player is off in a black-out.
   * @param {Unit} unit
   */
  isInStandby(unit) {
    return unit.power === "off" && this.has("displays", unit);
  }

  /**
   * Whether all units are in a black-out, only some, or none. Those in standby count
   * only if there are no others.
   * @returns {boolean | "mixed"}
   */
  get isBlack() {
    const awake = this.reachable.filter((unit) => !this.isInStandby(unit));
    const units = awake.length ? awake : this.reachable;
    const count = units.filter(({ black }) => black).length;
    return count > 0 && (count === units.length || "mixed");
  }

  /** @param {Preset} preset */
  isOnAir(preset) {
    return (this.#presetSelect?.on_air ?? []).some((name) => isOption(preset, name));
  }

  /** @param {Preset} preset */
  wasRecalledLast(preset) {
    return isOption(preset, this.#presetSelect?.last_recalled);
  }

  /**
   * Return a group's part of one line, as a wall that can only be looked at.
   * @param {Section} section
   */
  section({ kind, name, units: ids }) {
    const units = this.unitsOf(ids);
    const id = units.length > 1 ? "" : ids.join();
    const description = {
      ...this.description,
      kind,
      sections: [],
      labels: units[0]?.labels ?? {},
      target: { id, device_name: name, entities: {} },
      units: units.map(withoutControl),
    };
    return new Wall(this.hass, description, this.#details);
  }

  /**
   * Return a setting of some units. A change to all of them goes through the whole
   * line's entity, if there is one that the user may control. A group's always does,
   * since its units have other inputs and scales.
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
    const targets = whole[0]?.allowed || !own.length || this.isGroup ? whole : own;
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
    if (this.isGroup && units.length) {
      // Units that lack a name are left as they are, so only the group knows its input.
      return new Wall(this.hass, { ...this.description, units: [] }, {}).source();
    }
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
   * Perform one of the integration's actions on the card's own screen, or on some units'.
   * @param {string} name
   * @param {object} [data]
   * @param {boolean} [responds]
   * @param {...Unit} units
   */
  async act(name, data, responds = false, ...units) {
    const targets = units.length
      ? units.map((unit) => ({ id: unit.entities.screen?.id ?? "", name: unit.name }))
      : [{ id: this.screen.id, name: this.name }];
    // A dialog can outlast its wall, and Home Assistant skips that without an error.
    const silent = targets.find(({ id }) => !isAvailable(this.hass.states[id]));
    if (silent) throw new Refusal(translator(this.hass.language)("no_answer", silent));
    const ids = targets.map(({ id }) => id);
    const all = await perform(this.hass, `${DOMAIN}.${name}`, ids, data, responds);
    return Object.values(all)[0];
  }

  /** Whether an action on the card's own screen would be carried out, not skipped. */
  get canAct() {
    return this.screen.allowed && isAvailable(this.hass.states[this.screen.id]);
  }
}

/**
 * The Preset select spells a name such as "unknown" with a capital.
 * @param {Preset} preset
 * @param {string | null | undefined} option
 */
function isOption({ saved_as }, option) {
  return saved_as.toLowerCase() === option?.toLowerCase();
}

/** @param {Device} device */
function withoutControl({ id, device_name, entities }) {
  const refs = Object.entries(entities).map(([key, ref]) => [
    key,
    { ...ref, allowed: false },
  ]);
  return { id, device_name, entities: Object.fromEntries(refs) };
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
