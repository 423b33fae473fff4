/** How the picture is fitted to the LEDs, as numbers to show and to change. */

import { gridOf, layoutsFor } from "../geometry/cascade.js";
import { hull, project, whole } from "../geometry/rect.js";
import { Draft } from "./draft.js";
import { DOMAIN } from "./lines.js";
import { Outbox } from "./outbox.js";

/** @import { Unit, Wall } from "./wall.js" */
/** @import { Output, Rect, Size, TextKey, UnitSetup } from "../types.js" */

/**
 * @typedef {object} Quantity
 * @property {Draft<number>} draft What has been asked for, until the wall has it.
 * @property {number} value
 * @property {number} least
 * @property {number} most
 * @property {(value: number) => Promise<unknown>} send
 *
 * @typedef {Output & {id: string, index: number, unit: Unit, of: UnitSetup}} Tile
 * @typedef {{units: Record<string, {settings: object}>}} Snapshot A backup of a line.
 */

/** The longest side of an input, and of a test pattern that every browser can draw. */
const LONGEST_INPUT = 8192;
const USUAL_INPUT = { width: 1920, height: 1080 };
/** An LVP919 whose crops cover less of the picture shows a part of a larger wall. */
const ALL_OF_IT = 0.9;
/** Along each number of a window: the other number, and the side of its room. */
const AXES = /** @type {const} */ ({
  x: ["width", "width"],
  y: ["height", "height"],
  width: ["x", "width"],
  height: ["y", "height"],
});

/**
 * Read the set-up afresh, from the units that answer.
 * @param {Wall} wall
 */
export async function readSetup({ hass, screen }) {
  const command = { type: `${DOMAIN}/read_setup`, entity_id: screen.id };
  return /** @type {Snapshot} */ (await hass.callWS(command));
}

export class Setup {
  /** @type {Tile[]} */
  tiles = [];
  /**
   * The units that can be changed: those that answer, and can be reverted.
   * @type {Unit[]}
   */
  units = [];
  /**
   * The layouts in which one picture can be cut, as `2x1`.
   * @type {string[]}
   */
  layouts = [];
  /**
   * The present one, if the tiles make one picture.
   * @type {{columns: number, rows: number} | null}
   */
  grid = null;
  /** Whether anything has been sent since the sheet was opened or reverted. */
  isChanged = false;

  #wall;
  #snapshot;
  #outbox = new Outbox();
  /** @type {Map<string, Draft<number>>} */
  #drafts = new Map();
  /** @type {Draft<string>} */
  keyMode = new Draft();
  /**
   * No processor can report it, so it is what was typed, or else a guess.
   * @type {Size | undefined}
   */
  #input;
  /** The input that the crops were last seen to be cut from. */
  #cutFrom = "";
  /** How many cuts are under way, and whether a crop has been nudged since the last. */
  #cuts = 0;
  #isNudged = false;

  /**
   * @param {Wall} wall
   * @param {Snapshot} snapshot What `revert` goes back to.
   */
  constructor(wall, snapshot) {
    this.#wall = wall;
    this.#snapshot = snapshot;
  }

  /**
   * Take in the wall as it is now.
   * @param {Wall} wall
   */
  follow(wall) {
    this.#wall = wall;
    this.units = wall.reachable.filter((unit) => unit.setup && this.hasRead(unit));
    // A unit that is away leaves a gap, so that the others keep their numbers.
    this.tiles = wall.units
      .flatMap((unit) => {
        const of = this.units.includes(unit) && unit.setup;
        return of ? of.outputs.map((output) => ({ ...output, unit, of })) : [null];
      })
      .flatMap((tile, index) =>
        tile ? { ...tile, index, id: `${tile.unit.id} ${tile.port}` } : [],
      );
    const [first] = this.tiles;
    const isComplete = this.units.length === wall.units.length;
    const isCascade = this.units.length > 1 && first?.of.mosaic !== null;
    const own = this.units.length === 1 ? (first?.of.layouts ?? []) : [];
    this.layouts = isComplete ? (isCascade ? layoutsFor(this.units.length) : own) : [];

    const crops = this.#crops;
    const grid =
      this.layouts.length && crops.length === this.tiles.length ? gridOf(crops) : null;
    const covered = hull(crops);
    const room = first?.crop?.room ?? covered;
    const isPart =
      !isCascade &&
      covered.width * covered.height < ALL_OF_IT * room.width * room.height;
    this.grid = isPart ? null : grid;
    if (isCascade && grid) this.#followInput(farCorner(crops));
  }

  /**
   * A cascade's crops tell which input they were cut from, perhaps in another sheet.
   * @param {Size} input
   */
  #followInput(input) {
    if (this.#cuts || this.#isNudged) return;
    if (this.#cutFrom !== JSON.stringify(input)) this.#input = input;
    this.#cutFrom = JSON.stringify(input);
  }

  /**
   * Tell whether a unit answered when the sheet was opened.
   * @param {Unit} unit
   */
  hasRead({ id }) {
    return id in this.#snapshot.units;
  }

  /** The crops that are in effect. */
  get #crops() {
    return this.tiles.flatMap(({ crop, of }) =>
      crop && of.mosaic !== false ? crop.rect : [],
    );
  }

  get #canvas() {
    return this.tiles[0]?.unit.picture?.canvas ?? USUAL_INPUT;
  }

  get input() {
    return this.#input ?? this.#canvas;
  }

  /** The part of the input that each tile shows. An LVP919 crops in its output's pixels. */
  get parts() {
    const input = whole(this.input);
    return this.tiles.map(({ crop, port, of }) => {
      if (!crop || of.mosaic === false) return input;
      return port ? project(crop.rect, whole(this.#canvas), input) : crop.rect;
    });
  }

  /**
   * @param {string} key
   * @param {number} actual
   */
  #drafted(key, actual) {
    const draft = this.#drafts.get(key) ?? new Draft();
    this.#drafts.set(key, draft);
    return { draft, value: draft.value ?? actual };
  }

  /**
   * Return the tiles that share a number. In a grid a column has one width, and a row
   * one height.
   * @param {Tile} tile
   * @param {"output" | "crop"} kind
   * @param {keyof Rect} name
   */
  #sharing(tile, kind, name) {
    const columns = kind === "output" && this.grid?.columns;
    if (!columns || name === "x" || name === "y") return [tile];
    const line = (/** @type {Tile} */ { index }) =>
      name === "width" ? index % columns : Math.floor(index / columns);
    return this.tiles.filter((other) => line(other) === line(tile));
  }

  /**
   * @param {Tile} tile
   * @param {"output" | "crop"} kind
   * @param {keyof Rect} name
   */
  #number(tile, kind, name) {
    const [first = tile] = this.#sharing(tile, kind, name);
    return this.#drafted(`${first.id} ${kind} ${name}`, tile[kind]?.rect[name] ?? 0);
  }

  /**
   * Return one number of a tile's output window, which is its LEDs, or of its crop.
   * @param {Tile} tile
   * @param {"output" | "crop"} kind
   * @param {keyof Rect} name
   * @returns {Quantity}
   */
  window(tile, kind, name) {
    const [other, side] = AXES[name];
    const isSize = name === side;
    const rooms = this.#sharing(tile, kind, name).map(
      (each) => (each[kind]?.room[side] ?? 0) - this.#number(each, kind, other).value,
    );
    const { grid } = this;
    /** @param {number} value */
    const send = (value) => {
      if (grid && isSize && kind === "output")
        return this.#cut(grid.columns, grid.rows);
      this.#isNudged ||= kind === "crop";
      const data = {
        window: kind,
        port: tile.port,
        [name]: value,
        move_pip: kind === "output",
      };
      return this.#send(() => this.#wall.act("set_window", data, false, tile.unit));
    };
    const least = isSize ? 1 : 0;
    return {
      ...this.#number(tile, kind, name),
      least,
      most: Math.max(least, Math.min(...rooms)),
      send,
    };
  }

  /**
   * @param {keyof Size} name
   * @returns {Quantity}
   */
  inputSide(name) {
    const send = async (/** @type {number} */ value) => {
      this.#input = { ...this.input, [name]: value };
      if (this.grid && this.units.length > 1)
        await this.#cut(this.grid.columns, this.grid.rows);
    };
    return {
      ...this.#drafted(`input ${name}`, this.input[name]),
      least: 16,
      most: LONGEST_INPUT,
      send,
    };
  }

  /**
   * @param {TextKey} key
   * @param {"red" | "green" | "blue"} name
   * @returns {Quantity}
   */
  keyLevel(key, name) {
    return {
      ...this.#drafted(name, key[name]),
      least: 0,
      most: 255,
      send: () => this.sendKey(key),
    };
  }

  /**
   * Send the text key with all that has been asked of it, since it is set as a whole.
   * @param {TextKey} key
   */
  sendKey(key) {
    const level = (/** @type {"red" | "green" | "blue"} */ name) =>
      this.#drafted(name, key[name]).value;
    const mode = this.keyMode.value ?? key.mode;
    const data = {
      mode,
      red: level("red"),
      green: level("green"),
      blue: level("blue"),
    };
    const { units } = this;
    return this.#send(() =>
      Promise.all(
        units.map((unit) => this.#wall.act("set_text_key", data, false, unit)),
      ),
    );
  }

  /** @param {string} layout */
  setLayout(layout) {
    const [columns = 1, rows = 1] = layout.split("x").map(Number);
    return this.#cut(columns, rows);
  }

  /**
   * Cut the picture in proportion to the LEDs of each column and row.
   * @param {number} columns
   * @param {number} rows
   */
  #cut(columns, rows) {
    /**
     * @param {number} index
     * @param {keyof Size} name
     */
    const length = (index, name) => {
      const tile = this.tiles[index] ?? this.tiles[0];
      return tile && this.#number(tile, "output", name).value;
    };
    const [unit, isCascade] = [this.units[0], this.units.length > 1];
    const command = {
      type: `${DOMAIN}/set_tiles`,
      entity_id: isCascade ? this.#wall.screen.id : unit?.entities.screen?.id,
      widths: Array.from({ length: columns }, (_, at) => length(at, "width")),
      heights: Array.from({ length: rows }, (_, at) => length(at * columns, "height")),
      ...(isCascade && {
        input_width: this.input.width,
        input_height: this.input.height,
      }),
    };
    this.isChanged = true;
    this.#isNudged = false;
    this.#cuts++;
    return this.#outbox
      .sendAlone("tiles", () => this.#wall.hass.callWS(command))
      .finally(() => this.#cuts--);
  }

  /**
   * Give some units a setting whose entity may be disabled, as a very small backup.
   * @param {Unit[]} units
   * @param {"resolution" | "mosaic"} setting
   * @param {unknown} value
   */
  apply(units, setting, value) {
    const parts = units.map(({ id }) => [
      id,
      { ...this.#snapshot.units[id], settings: { [setting]: value } },
    ]);
    const settings = { ...this.#snapshot, units: Object.fromEntries(parts) };
    this.isChanged = true;
    return this.#outbox.sendAlone(`${setting} ${units.map(({ id }) => id)}`, () =>
      this.#wall.act("apply_settings", { settings }),
    );
  }

  /**
   * Go back to the set-up that the sheet was opened with, or to another.
   * @param {Snapshot} [settings]
   * @returns {Promise<Snapshot>} The set-up that has been replaced.
   */
  async revert(settings = this.#snapshot) {
    const replaced = await this.#outbox.sendAlone("revert", async () => {
      const before = await readSetup(this.#wall);
      await this.#wall.act("apply_settings", { settings });
      return before;
    });
    this.isChanged = settings !== this.#snapshot;
    if (this.units.length > 1) this.#input = undefined;
    this.#cutFrom = "";
    this.#isNudged = false;
    return /** @type {Snapshot} */ (replaced);
  }

  /** @param {() => Promise<unknown>} work */
  #send(work) {
    this.isChanged = true;
    return this.#outbox.send(work);
  }
}

/**
 * Return the size that reaches from the origin around some rectangles.
 * @param {Rect[]} rects
 */
function farCorner(rects) {
  const { x, y, width, height } = hull(rects);
  return { width: x + width, height: y + height };
}
