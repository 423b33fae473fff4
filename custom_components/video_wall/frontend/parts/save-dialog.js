/** "Save this look". It says beforehand what a save would replace, and can undo that. */

import { h } from "../dom.js";
import { Refusal } from "../model/explain.js";
import { allNames } from "../model/names.js";
import { PARTS, partsOf, planSave, saveLook } from "../model/saving.js";
import { Form } from "./dialog.js";
import { darkWarning, nameField } from "./preset-parts.js";
import { alert, group, hint } from "./widgets.js";

/** @import { Plan, Save } from "../model/saving.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Context, Part } from "../types.js" */

export class SaveDialog {
  #form = new Form();
  #tapped;
  #name = "";
  /**
   * Undefined until the user has ticked or unticked one.
   * @type {Part[] | undefined}
   */
  #parts;
  /**
   * What the user is being warned of.
   * @type {Plan | null}
   */
  #plan = null;
  /**
   * The name of the preset that has been saved over.
   * @type {string | undefined}
   */
  #changed;

  /** @param {Unit[]} tapped */
  constructor(tapped) {
    this.#tapped = tapped;
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    const [title, plan, name] = [t("save_look"), this.#plan, this.#changed];
    if (name) {
      const content = [alert("info", t("preset_updated", { name }))];
      return this.#form.view(context, title, content, {
        label: t("undo"),
        optional: true,
        undoes: true,
        closes: true,
        action: () => wall.act("restore_preset", { name }),
      });
    }
    const save = this.#save(context);
    const units = allNames(t, wall.isWholeLine ? save.units : wall.units);
    const effect = plan && (plan.only_updates ? "update" : "replace");
    const typed = (/** @type {string} */ text) => this.#type(context, text);
    const content = [
      nameField(context, this.#name, typed, { required: true, autofocus: true }),
      effect && alert("warning", t(`save_${effect}s`, { name: plan.name, units })),
      hint(
        save.units.length
          ? t("saves_tapped", { units })
          : t("saves_all", { name: wall.name }),
      ),
      darkWarning(context, save),
      this.#partBoxes(context, save.parts),
    ];
    return this.#form.view(context, title, content, {
      label: t(effect ?? "save"),
      action: () => this.#submit(context),
    });
  }

  /**
   * Unless the user says otherwise, an old preset keeps its parts.
   * @param {Context} context
   * @returns {Required<Save>}
   */
  #save({ wall }) {
    const old = wall.description.presets.find((p) => p.saved_as === this.#plan?.name);
    const { units } = wall;
    return {
      name: this.#name.trim(),
      // One that has gone since stays, so that the save fails and is not for all.
      units: this.#tapped.map((was) => units.find(({ id }) => id === was.id) ?? was),
      parts: this.#parts ?? old?.parts ?? PARTS,
    };
  }

  /**
   * @param {Context} context
   * @param {string} text
   */
  async #type(context, text) {
    this.#name = text;
    context.redraw();
    // It is asked again before the save, which is the time to show an error.
    const plan = await planSave(context.wall, this.#save(context)).catch(() => null);
    if (this.#name !== text || this.#form.busy) return;
    this.#plan = plan;
    context.redraw();
  }

  /** @param {Context} context */
  async #submit(context) {
    const { wall, t, show } = context;
    const warned = this.#plan;
    if (!partsOf(wall).some((part) => this.#save(context).parts.includes(part))) {
      throw new Refusal(t("no_parts"));
    }
    const plan = await planSave(wall, this.#save(context));
    this.#plan = plan;
    // Quick fingers, or somebody else's save, must not get past the warning.
    if (plan && plan.name !== warned?.name) return;
    await saveLook(wall, this.#save(context), plan, () => {
      this.#changed = plan?.name;
    });
    if (!this.#changed) show(null);
  }

  /**
   * @param {Context} context
   * @param {Part[]} ticked
   */
  #partBoxes({ wall, t, redraw }, ticked) {
    const offered = partsOf(wall);
    const boxes = offered.map((part) => {
      const onchange = () => {
        const now = offered.filter((each) => ticked.includes(each) !== (each === part));
        this.#parts = now.length === offered.length ? PARTS : now;
        redraw();
      };
      const box = { type: "checkbox", ".checked": ticked.includes(part), onchange };
      return h("label", { class: "check" }, h("input", box), t(`part_${part}`));
    });
    return group(t("preset_parts"), null, h("div", { class: "checks" }, boxes));
  }
}
