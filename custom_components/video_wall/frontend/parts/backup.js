/** Backups as files. */

import { h } from "../dom.js";
import { download } from "../download.js";
import { Refusal } from "../model/explain.js";
import { DOMAIN } from "../model/lines.js";
import { isMapping, settingName, valueText } from "../model/setting-names.js";
import { Form } from "./dialog.js";
import { alert, hint } from "./widgets.js";

/** @import { Context, Localize } from "../types.js" */

/**
 * @typedef {{unit: string, setting: string, from: unknown, to: unknown}} Change
 * @typedef {{changes: Change[], settings: object, left_out: string[]}} Plan
 */

/** In bytes. No backup is this large, and a far larger message would end the connection. */
const LARGEST_FILE = 2 ** 19;

/** @param {Context} context */
export function downloadBackup({ wall, t, run }) {
  run(async () => {
    const backup = await wall.act("get_settings", {}, true);
    download(wall.name, "backup", backup);
    if (lacksSomething(backup)) throw new Refusal(t("backup_incomplete"));
  });
}

/**
 * @param {unknown} part
 * @returns {boolean}
 */
function lacksSomething(part) {
  if (!isMapping(part)) return false;
  const listed = Array.isArray(part.missing) && part.missing.length > 0;
  return listed || Object.values(part).some(lacksSomething);
}

/** @param {Context} context */
export function chooseBackup(context) {
  const input = document.createElement("input");
  input.type = "file";
  input.accept = ".json,.yaml,.yml,.txt,application/json,text/*";
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) context.show(new Restore(context, file));
  };
  input.click();
}

/**
 * Read a file in the encoding that its byte-order mark names. Windows tools often save
 * UTF-16, which `File.text` would take for UTF-8.
 * @param {File} file
 * @returns {Promise<string>}
 */
function readText(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsText(file);
  });
}

/** Shows what a backup would change, before anything is sent. */
class Restore {
  #form = new Form();
  #file;
  /** @type {Plan & {localize: Localize} | undefined} */
  #plan;
  #done = false;

  /**
   * @param {Context} context
   * @param {File} file
   */
  constructor(context, file) {
    this.#file = file;
    this.#form.attempt(context, () => this.#compare(context));
  }

  /** @param {Context} context */
  async #compare({ wall, t }) {
    if (this.#file.size > LARGEST_FILE) throw new Refusal(t("not_a_backup"));
    const text = await readText(this.#file);
    const [plan, localize] = await Promise.all([
      wall.hass.callWS({
        type: `${DOMAIN}/plan_restore`,
        entity_id: wall.screen.id,
        text,
      }),
      wall.hass.loadBackendTranslation("entity", DOMAIN),
    ]);
    this.#plan = { .../** @type {Plan} */ (plan), localize };
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    const title = t("restore_backup");
    const plan = this.#plan;
    const units = plan?.left_out.join(", ");
    const file = [
      hint(this.#file.name),
      units ? alert("warning", t("left_out_of_restore", { units })) : null,
    ];
    if (this.#done || !plan?.changes.length) {
      const outcome = t(this.#done ? "restored" : "nothing_to_restore");
      return this.#form.view(
        context,
        title,
        [...file, plan && alert("success", outcome)],
        null,
      );
    }
    const content = [
      ...file,
      h("p", {}, t("restore_warning", { count: plan.changes.length })),
      table(context, plan.changes, plan.localize),
    ];
    const action = async () => {
      await wall.act("apply_settings", { settings: plan.settings });
      this.#done = true;
    };
    return this.#form.view(context, title, content, { label: t("restore"), action });
  }
}

/**
 * @param {Context} context
 * @param {Change[]} list
 * @param {Localize} localize
 */
function table(context, list, localize) {
  const { wall, t } = context;
  const rows = list.flatMap(({ unit, setting, from, to }, index) => {
    const { name = unit, labels = {} } = wall.units.find(({ id }) => id === unit) ?? {};
    const startsUnit = wall.isWholeLine && unit !== list[index - 1]?.unit;
    return [
      startsUnit && h("tr", {}, h("th", { colspan: 3, scope: "rowgroup" }, name)),
      h(
        "tr",
        {},
        h("th", { scope: "row" }, settingName(t, localize, setting)),
        [from, to].map((value) =>
          h("td", {}, valueText(t, localize, setting, value, labels)),
        ),
      ),
    ];
  });
  const heads = [t("setting"), t("now"), t("in_backup")];
  return h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        heads.map((head) => h("th", { scope: "col" }, head)),
      ),
    ),
    h("tbody", {}, rows),
  );
}
