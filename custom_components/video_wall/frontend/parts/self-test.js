/** Runs the self-test, and hands over its report. */

import { h } from "../dom.js";
import { download } from "../download.js";
import { Form } from "./dialog.js";
import { alert } from "./widgets.js";

/** @import { Context } from "../types.js" */

const VERDICTS = /** @type {const} */ (["confirmed", "refuted", "not testable"]);

/**
 * @typedef {object} Report As far as the card sums it up.
 * @property {{reads?: number, lost?: number, round_trip_ms?: {median: number} | null}} link
 * @property {Record<string, {pages: Record<string, {outcome: string}>, inferred: Record<string, {verdict: string}>, restored: boolean}>} units
 */

/**
 * @param {Context} context
 * @param {Report} report
 */
function summary({ wall, t }, { link, units }) {
  /** @param {(unit: Report["units"][string]) => boolean} holds */
  const namesWhere = (holds) =>
    Object.entries(units)
      .filter(([, unit]) => holds(unit))
      .map(([id]) => wall.units.find((unit) => unit.id === id)?.name ?? id)
      .join(t("separator"));
  const silent = namesWhere(({ pages }) => {
    const outcomes = new Set(Object.values(pages).map(({ outcome }) => outcome));
    return outcomes.size === 1 && outcomes.has("silent");
  });
  const changed = namesWhere(({ restored }) => !restored);
  const tested = Object.values(units);
  const results = tested.flatMap(({ inferred }) => Object.values(inferred));
  /** @type {(name: string, value: unknown) => import("../dom.js").Template} */
  const row = (name, value) =>
    h("tr", {}, h("th", { scope: "row" }, name), h("td", {}, String(value)));
  const verdicts = VERDICTS.map((verdict) =>
    row(t(verdict), results.filter((result) => result.verdict === verdict).length),
  );
  return [
    silent && alert("error", t("self_test_silent", { names: silent })),
    changed && alert("warning", t("self_test_left_changes", { names: changed })),
    !silent && !changed && alert("info", t("self_test_done")),
    h(
      "table",
      {},
      link.reads !== undefined && row(t("reads_lost"), `${link.lost} / ${link.reads}`),
      link.round_trip_ms &&
        row(t("round_trip"), `${Math.round(link.round_trip_ms.median)} ms`),
      results.length > 0 && verdicts,
    ),
  ];
}

export class SelfTest {
  #form = new Form();
  #confirm = false;
  /** @type {Report | undefined} */
  #report;

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    if (this.#report) {
      const content = summary(context, this.#report);
      return this.#form.view(context, t("self_test"), content, {
        label: t("download_report"),
        optional: true,
        action: () => download(wall.name, "self-test", this.#report),
      });
    }
    /** @param {{target: HTMLInputElement}} event */
    const onchange = ({ target }) => {
      this.#confirm = target.checked;
      context.redraw();
    };
    const box = h("input", {
      type: "checkbox",
      ".checked": this.#confirm,
      disabled: this.#form.busy,
      onchange,
    });
    const content = [
      h("p", {}, t("self_test_reads")),
      h("label", { class: "check" }, box, t("self_test_confirm")),
      this.#confirm && alert("warning", t("self_test_warning")),
    ];
    const action = async () => {
      const report = await wall.act("self_test", { confirm: this.#confirm }, true);
      this.#report = /** @type {Report} */ (report);
    };
    return this.#form.view(context, t("self_test"), content, {
      label: t("run"),
      action,
    });
  }
}
