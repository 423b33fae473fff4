/** The presets on the card itself, and the ways into their dialogs. */

import { classes, h } from "../dom.js";
import { perform } from "../model/actions.js";
import { isAvailable } from "../model/control.js";
import { byText, someNames } from "../model/names.js";
import { opener } from "./dialog.js";
import { PresetSheet } from "./preset-sheet.js";
import { SaveDialog } from "./save-dialog.js";
import { button, group, hint } from "./widgets.js";

/** @import { Unit } from "../model/wall.js" */
/** @import { Context, Preset } from "../types.js" */

/**
 * A chip for each preset, or nothing if the wall has none.
 * @param {Context} context
 */
export function presets(context) {
  const shown = context.wall.description.presets.filter((preset) => preset.shown);
  const chips = shown.map((preset) => chip(context, preset));
  return (
    chips.length > 0 &&
    group(
      context.t("presets"),
      null,
      h("div", { class: "chips" }, chips),
      ...incomplete(context, shown),
    )
  );
}

/**
 * It is lit while on air. The last one recalled is outlined once the wall has left it.
 * @param {Context} context
 * @param {Preset} preset
 */
function chip({ wall, t, run, fade }, preset) {
  const { hass } = wall;
  const { id, name, allowed, lacks } = preset;
  const onAir = wall.isOnAir(preset);
  const left = !onAir && wall.wasRecalledLast(preset);
  const [icon, title] = lacks.length
    ? ["alert-outline", t("preset_incomplete", { name })]
    : left
      ? ["history", t("preset_left", { name })]
      : ["palette-outline", name];
  const data = fade ? { transition: fade } : {};
  return button(name, {
    key: id,
    class: classes("pill", left && "recalled", lacks.length > 0 && "incomplete"),
    icon,
    title,
    "aria-pressed": onAir,
    disabled: !allowed || !isAvailable(hass.states[id]),
    onclick: () => run(() => perform(hass, "scene.turn_on", [id], data)),
  });
}

/**
 * Say which units the presets lack. A new display is missing from all, in one line.
 * @param {Context} context
 * @param {Preset[]} all
 */
function incomplete(context, all) {
  const { wall, t } = context;
  /** @param {{name: string}[]} named */
  const names = (named) =>
    someNames(
      t,
      named.map(({ name }) => name),
    );
  const lacking = all.filter(({ lacks }) => lacks.length);
  return byText(lacking, ({ lacks }) => names(wall.unitsOf(lacks))).map(
    ([units, alike]) =>
      h(
        "div",
        { key: units, class: "row lacks" },
        hint(t("presets_lack", { units, presets: names(alike) })),
        wall.description.may_edit &&
          opener(
            context,
            t("add_lacking"),
            {},
            () => new PresetSheet(context, alike[0]),
          ),
      ),
  );
}

/**
 * @param {Context} context
 * @param {Unit[]} tapped
 */
export function presetButtons(context, tapped) {
  const { wall, t } = context;
  const disabled = !wall.canAct;
  const save = () => new SaveDialog(tapped);
  const edit = () => new PresetSheet(context);
  return (
    wall.description.may_edit &&
    h(
      "div",
      { class: "row wraps spread" },
      opener(context, t("save_look"), { icon: "plus", disabled }, save),
      wall.description.presets.length > 0 &&
        opener(context, t("edit_presets"), { icon: "pencil-outline" }, edit),
    )
  );
}
