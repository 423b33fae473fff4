/** The sheet in which presets are looked into, renamed, ordered, updated and deleted. */

import { classes, focus, h } from "../dom.js";
import { listenerOf } from "../drag.js";
import { DOMAIN } from "../model/lines.js";
import { allNames } from "../model/names.js";
import { planSave, renewal, saveLook } from "../model/saving.js";
import { Form } from "./dialog.js";
import { presetContents } from "./preset-contents.js";
import { darkWarning, nameField } from "./preset-parts.js";
import { alert, button, hint, icon, iconButton } from "./widgets.js";

/** @import { Save } from "../model/saving.js" */
/** @import { Context, Localize, Preset } from "../types.js" */

export class PresetSheet {
  #form = new Form("sheet");
  /** @type {Localize} */
  #localize = () => "";
  /**
   * The preset that is unfolded, and its name as it is being typed.
   * @type {{id: string, name: string} | undefined}
   */
  #open;
  /**
   * What was done last. With the name of a preset, it can be undone.
   * @type {{text: string, undoes?: string} | undefined}
   */
  #done;

  /**
   * @param {Context} context
   * @param {Preset} [preset] The one to unfold.
   */
  constructor(context, preset) {
    this.#open = preset && { id: preset.id, name: preset.saved_as };
    this.#form.attempt(context, async () => {
      this.#localize = await context.wall.hass.loadBackendTranslation("entity", DOMAIN);
    });
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    const { presets } = wall.description;
    const rows = presets.map((preset, index) =>
      h(
        "section",
        { key: preset.id, "aria-label": preset.name },
        h(
          "div",
          { class: "row" },
          this.#heading(context, preset),
          this.#mover(context, preset, "up", presets[index - 1]),
          this.#mover(context, preset, "down", presets[index + 1]),
        ),
        this.#open?.id === preset.id && this.#editor(context, preset, this.#open),
      ),
    );
    const content = [
      h("div", { class: "presets" }, rows),
      !rows.length && hint(t("no_presets")),
    ];
    return this.#form.view(
      context,
      t("edit_presets"),
      content,
      null,
      this.#note(context),
    );
  }

  /**
   * What was done last. Undo stands beside it, and not where Close is expected.
   * @param {Context} context
   */
  #note(context) {
    if (!this.#done) return null;
    const { wall, t } = context;
    const { text, undoes: name } = this.#done;
    const onclick = () =>
      this.#attempt(context, async () => {
        await wall.act("restore_preset", { name });
        this.#done = { text: t("preset_restored", { name }) };
      });
    return h(
      "div",
      // The button that had the focus may have gone with its preset.
      { key: text, class: "row note", tabindex: -1, mounted: focus },
      alert("info", text),
      name && button(t("undo"), { class: "plain", onclick }),
    );
  }

  /**
   * Do one thing at a time.
   * @param {Context} context
   * @param {() => Promise<unknown>} work
   */
  async #attempt(context, work) {
    if (!this.#form.busy) await this.#form.attempt(context, work);
  }

  /**
   * @param {Context} context
   * @param {Preset} preset
   */
  #heading({ redraw }, { id, name, saved_as, lacks }) {
    const isOpen = this.#open?.id === id;
    const onclick = () => {
      this.#open = isOpen ? undefined : { id, name: saved_as };
      redraw();
    };
    return button(
      name,
      {
        class: classes("unfolds", lacks.length > 0 && "incomplete"),
        icon: isOpen ? "chevron-down" : "chevron-right",
        "aria-expanded": isOpen,
        onclick,
      },
      lacks.length > 0 && icon("alert-outline"),
    );
  }

  /**
   * @param {Context} context
   * @param {Preset} preset
   * @param {"up" | "down"} way
   * @param {Preset | undefined} neighbour
   */
  #mover(context, { name, saved_as }, way, neighbour) {
    /** @param {Event} event */
    const onclick = async (event) => {
      if (!neighbour) return;
      const pressed = listenerOf(event);
      const data = { name: saved_as, position: neighbour.position };
      await this.#attempt(context, () => context.wall.act("edit_preset", data));
      focus(pressed); // An element loses the focus when it is moved.
    };
    const label = context.t(`move_${way}`, { name });
    return iconButton(`arrow-${way}`, label, { "aria-disabled": !neighbour, onclick });
  }

  /**
   * @param {Context} context
   * @param {Preset} preset
   * @param {{name: string}} draft
   */
  #editor(context, preset, draft) {
    const { wall, t } = context;
    const update = renewal(wall, preset);
    const mounted = (/** @type {HTMLElement} */ editor) =>
      // The sheet is not showing yet if it opens with this unfolded.
      queueMicrotask(() => editor.parentElement?.scrollIntoView({ block: "nearest" }));
    return h(
      "div",
      { class: "editor", mounted },
      this.#lacking(context, preset),
      this.#renamer(context, preset, draft),
      preset.name !== preset.saved_as && hint(t("scene_named", preset)),
      update && darkWarning(context, update),
      h(
        "div",
        { class: "row wraps spread" },
        button(t("update_preset"), {
          icon: "content-save-outline",
          disabled: !update,
          onclick: () => update && this.#save(context, update),
        }),
        button(t("delete"), {
          class: "plain danger",
          onclick: () => this.#delete(context, preset),
        }),
      ),
      // Last, since it can be long, and an update can change its length.
      presetContents(context, preset, this.#localize),
    );
  }

  /**
   * A line can add just the units that a preset lacks. A group is saved as a whole.
   * @param {Context} context
   * @param {Preset} preset
   */
  #lacking(context, { saved_as: name, lacks, parts }) {
    const { wall, t } = context;
    if (!lacks.length) return null;
    const save = { name, parts, units: wall.unitsOf(lacks) };
    const units = allNames(t, save.units);
    return h(
      "div",
      { class: "editor" },
      alert("warning", t(wall.isGroup ? "group_lacks" : "preset_lacks", { units })),
      !wall.isGroup &&
        button(t("add_units", { units }), {
          icon: "plus",
          onclick: () => this.#save(context, save),
        }),
    );
  }

  /**
   * @param {Context} context
   * @param {Preset} preset
   * @param {{name: string}} draft
   */
  #renamer(context, { saved_as: name }, draft) {
    const { wall, t, redraw } = context;
    const new_name = draft.name.trim();
    const isNew = Boolean(new_name) && new_name !== name;
    const rename = () =>
      this.#attempt(context, async () => {
        await wall.act("edit_preset", { name, new_name });
        this.#done = { text: t("preset_renamed", { name, new_name }) };
      });
    /** @param {string} text */
    const typed = (text) => {
      draft.name = text;
      redraw();
    };
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      if (isNew) rename();
    };
    return h(
      "div",
      { class: "row" },
      nameField(context, draft.name, typed, { onkeydown }),
      button(t("rename"), { class: "plain", disabled: !isNew, onclick: rename }),
    );
  }

  /**
   * @param {Context} context
   * @param {Save} save
   */
  #save(context, save) {
    const { wall, t } = context;
    const { name } = save;
    return this.#attempt(context, async () => {
      const before = this.#done;
      await saveLook(wall, save, await planSave(wall, save), () => {
        this.#done = { text: t("preset_updated", { name }), undoes: name };
      });
      // A second press leaves the way back.
      if (this.#done === before && before?.undoes !== name) {
        this.#done = { text: t("preset_unchanged", { name }) };
      }
    });
  }

  /**
   * @param {Context} context
   * @param {Preset} preset
   */
  #delete(context, { saved_as: name }) {
    const { wall, t } = context;
    return this.#attempt(context, async () => {
      await wall.act("delete_preset", { name });
      this.#done = { text: t("preset_deleted", { name }), undoes: name };
    });
  }
}
