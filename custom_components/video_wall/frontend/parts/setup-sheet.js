/** The installer's sheet, which fits the picture to the LEDs. Each change is sent at once. */

import { h } from "../dom.js";
import { Draft } from "../model/draft.js";
import { allNames } from "../model/names.js";
import { readSetup, Setup } from "../model/setup.js";
import { Form } from "./dialog.js";
import { NumberFields } from "./number-field.js";
import { testPattern } from "./test-pattern.js";
import { NUMBERS, tileName, tileTable } from "./tile-table.js";
import { alert, dropDown, hint } from "./widgets.js";

/** @import { Child } from "../dom.js" */
/** @import { Snapshot, Tile } from "../model/setup.js" */
/** @import { Context } from "../types.js" */

/**
 * @param {string} title
 * @param {...(Child | Child[])} content
 */
function section(title, ...content) {
  return h(
    "section",
    { key: title, "aria-label": title },
    h("h3", {}, title),
    ...content,
  );
}

/** @param {string} key Such as `1920x1080_60`, or `2x1`. */
function spelled(key) {
  return key.replace("x", " \u00d7 ").replace(/_(\d+)/, ", $1 Hz");
}

export class SetupSheet {
  #form = new Form("sheet");
  #fields = new NumberFields();
  /** @type {Setup | undefined} */
  #setup;
  /**
   * What Revert has replaced, for as long as that can be undone.
   * @type {Snapshot | undefined}
   */
  #reverted;
  #chosen = "";
  /** @type {Record<"resolution" | "layout", Draft<string>>} */
  #lists = { resolution: new Draft(), layout: new Draft() };
  /** @type {Draft<{unit: string, on: boolean}>} */
  #cropping = new Draft();

  /** @param {Context} context */
  constructor(context) {
    this.#form.attempt(context, () => this.#open(context));
  }

  /** @param {Context} context */
  async #open({ wall }) {
    this.#setup = new Setup(wall, await readSetup(wall));
  }

  /** @param {Context} outer */
  view(outer) {
    const { wall, t } = outer;
    const [form, setup] = [this.#form, this.#setup];
    if (!setup) {
      const retry = { label: t("try_again"), action: () => this.#open(outer) };
      return form.view(outer, t("set_up"), [], form.busy ? null : retry);
    }
    /** @type {Context} */
    const context = {
      ...outer,
      // A toast would lie behind the sheet.
      run: (work) => form.attempt(outer, work),
      // What has failed before is no news once another number is sent.
      track: (work) => {
        form.forgetFailure();
        this.#fields.forgetFailures();
        return outer.track(work);
      },
    };
    setup.follow(wall);
    if (setup.isChanged) this.#reverted = undefined;
    const reverted = this.#reverted;
    const tile = setup.tiles.find(({ id }) => id === this.#chosen) ?? setup.tiles[0];
    const absent = wall.units.filter((unit) => !setup.units.includes(unit));
    // One that is being switched off and on comes back by itself.
    const note = absent.every((unit) => setup.hasRead(unit)) ? "waits" : "left_out";
    const names = allNames(t, absent);
    const content = [
      names && alert("warning", t(`setup_${note}`, { names })),
      tile && this.#resolution(context, setup, tile),
      tile && this.#tiles(context, setup, tile),
      tile && this.#leds(context, setup, tile),
      tile && this.#pattern(context, setup),
      tile && this.#crop(context, setup, tile),
      tile && this.#textKey(context, setup, tile),
    ];
    return form.view(context, t("set_up"), content, {
      label: t(reverted ? "undo_revert" : "revert"),
      optional: true,
      undoes: true,
      action: async () => {
        this.#reverted = await setup.revert(reverted);
        this.#fields = new NumberFields();
      },
    });
  }

  /**
   * A list that shows what was chosen until the wall has it.
   * @param {Context} context
   * @param {"resolution" | "layout"} name
   * @param {string} value
   * @param {string[]} keys
   * @param {(value: string) => Promise<unknown>} send
   */
  #list(context, name, value, keys, send) {
    const draft = this.#lists[name];
    const options = keys.map((key) => ({ value: key, label: spelled(key) }));
    return dropDown(context.t(name), draft.value ?? value, options, (chosen) =>
      draft.send(context, chosen, send),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   */
  #resolution(context, setup, { of: { resolution, resolutions } }) {
    const { wall, t } = context;
    if (!resolutions.length) {
      return (
        resolution && hint(t("fixed_resolution", { resolution: spelled(resolution) }))
      );
    }
    const isShared = setup.units.every((unit) => unit.setup?.resolution === resolution);
    return h(
      "section",
      {},
      this.#list(
        context,
        "resolution",
        (isShared && resolution) || "",
        resolutions,
        (value) => setup.apply(setup.units, "resolution", value),
      ),
      wall.description.model === "lvp605" && hint(t("resolution_help")),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   */
  #tiles(context, setup, tile) {
    const { t, redraw } = context;
    const { tiles, layouts, grid } = setup;
    if (tiles.length < 2 && !layouts.length) return null;
    const layout = grid ? `${grid.columns}x${grid.rows}` : "";
    return section(
      t("tiles"),
      layouts.length > 0 &&
        this.#list(context, "layout", layout, layouts, (value) =>
          setup.setLayout(value),
        ),
      tileTable(context, setup, this.#fields, tile, ({ id }) => {
        this.#chosen = id;
        redraw();
      }),
      hint(t(grid ? "grid_help" : "tiles_help")),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   * @param {"output" | "crop"} kind
   */
  #window(context, setup, tile, kind) {
    const fields = NUMBERS.map((name) =>
      this.#fields
        .at(tile.id, kind, name)
        .view(context, context.t(name), setup.window(tile, kind, name)),
    );
    return [
      (setup.tiles.length > 1 || context.wall.isWholeLine) &&
        h("p", {}, tileName(context, tile)),
      h("div", { key: tile.id, class: "numbers" }, fields),
    ];
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   */
  #leds(context, setup, tile) {
    const { t } = context;
    return section(
      t("leds"),
      this.#window(context, setup, tile, "output"),
      hint(t("leds_help")),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   */
  #pattern(context, setup) {
    const { t } = context;
    const sides = /** @type {const} */ (["width", "height"]).map((name) =>
      this.#fields
        .at("input", name)
        .view(context, t(`input_${name}`), setup.inputSide(name), false),
    );
    return section(
      t("test_pattern"),
      h("div", { class: "toggles" }, sides),
      testPattern(context, setup.input, setup.parts),
      hint(t("pattern_help")),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   */
  #crop(context, setup, tile) {
    const { t } = context;
    const { crop, unit, of } = tile;
    if (!crop) return null;
    const asked = this.#cropping.value;
    const box = h("input", {
      type: "checkbox",
      ".checked": asked?.unit === unit.id ? asked.on : of.mosaic,
      onchange: (/** @type {{target: HTMLInputElement}} */ { target }) =>
        this.#cropping.send(context, { unit: unit.id, on: target.checked }, ({ on }) =>
          setup.apply([unit], "mosaic", on),
        ),
    });
    return section(
      t("crop"),
      this.#window(context, setup, tile, "crop"),
      of.mosaic !== null && h("label", { class: "check" }, box, t("crop_on")),
      setup.grid && hint(t("crop_help")),
    );
  }

  /**
   * @param {Context} context
   * @param {Setup} setup
   * @param {Tile} tile
   */
  #textKey(context, setup, { of: { text_key: key } }) {
    const { t } = context;
    if (!key) return null;
    const modes = /** @type {const} */ (["below", "above"]).map((value) => ({
      value,
      label: t(`key_${value}`),
    }));
    const levels = /** @type {const} */ (["red", "green", "blue"]).map((name) =>
      this.#fields.at("key", name).view(context, t(name), setup.keyLevel(key, name)),
    );
    return section(
      t("setting_text_key"),
      dropDown(t("key_mode"), setup.keyMode.value ?? key.mode, modes, (mode) =>
        setup.keyMode.send(context, mode, () => setup.sendKey(key)),
      ),
      h("div", { class: "numbers" }, levels),
    );
  }
}
