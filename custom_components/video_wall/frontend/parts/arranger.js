/** The mode in which displays are put where they hang. */

import { classes, focus, h } from "../dom.js";
import { ARROWS, drag, listenerOf } from "../drag.js";
import {
  complete,
  displayAt,
  LONGEST_SIDE,
  put,
  rowsOf,
  withColumns,
} from "../geometry/grid.js";
import { clamp } from "../geometry/rect.js";
import { DOMAIN } from "../model/lines.js";
import { displayGrid, displayTile } from "./display-tile.js";
import { inCell } from "./placed.js";
import { announcement, button, hint, iconButton } from "./widgets.js";

/** @import { Unit } from "../model/wall.js" */
/** @import { Arrangement, Context, Place } from "../types.js" */

/**
 * A display is dragged, moved by the arrow keys, or tapped and then its place. A finger
 * drags only one that it has tapped or held, and otherwise scrolls.
 */
export class Arranger {
  active = false;
  /** Whether the mode has just been left, so that the focus needs a new place. */
  left = false;
  /** @type {Arrangement} */
  #draft = { columns: 1, places: {} };
  /** The display that was tapped or held. */
  #picked = "";
  /** @type {{id: string, dx: number, dy: number, over: Place} | null} */
  #dragged = null;
  #spoken = "";
  #isSaving = false;

  /**
   * @param {Context} context
   * @param {Arrangement} arrangement
   */
  start(context, arrangement) {
    this.active = true;
    this.#draft = arrangement;
    this.#picked = this.#spoken = "";
    context.redraw();
    identify(context);
  }

  /** @param {Context} context */
  view(context) {
    const { wall, t } = context;
    // A display may have come or gone in the meantime.
    const ids = wall.units.map(({ id }) => id);
    this.#draft = complete(ids, this.#draft);
    const { columns } = this.#draft;
    const rows = Math.min(rowsOf(this.#draft) + 1, LONGEST_SIDE);
    const tiles = wall.units.map((unit) => this.#tile(context, unit, rows));
    const gaps = Array.from({ length: columns * rows }, (_, index) =>
      this.#gap(context, { column: index % columns, row: Math.floor(index / columns) }),
    );
    return h(
      "div",
      { key: "arranger", class: "column arranger" },
      hint(t("arrange_hint")),
      this.#toolbar(context),
      displayGrid(t("displays"), columns, rows, [...tiles, ...gaps]),
      h(
        "div",
        { class: "actions" },
        button(t("cancel"), { class: "plain", onclick: () => this.#stop(context) }),
        button(t("save"), { class: "loud pill", onclick: () => this.#save(context) }),
      ),
      announcement(this.#spoken),
    );
  }

  /** @param {Context} context */
  #toolbar(context) {
    const { t, redraw } = context;
    /** @param {number} by */
    const change = (by) => () => {
      const columns = clamp(this.#draft.columns + by, 1, LONGEST_SIDE);
      this.#draft = withColumns(this.#draft, columns);
      redraw();
    };
    return h(
      "div",
      { class: "row spread" },
      h(
        "div",
        { class: "stepper", role: "group", "aria-label": t("columns") },
        iconButton("minus", t("fewer_columns"), {
          onclick: change(-1),
          mounted: focus,
        }),
        h(
          "span",
          { role: "status" },
          t("count_columns", { count: this.#draft.columns }),
        ),
        iconButton("plus", t("more_columns"), { onclick: change(1) }),
      ),
      button(t("identify"), {
        class: "plain",
        icon: "numeric",
        disabled: identifier(context).disabled,
        onclick: () => identify(context),
      }),
    );
  }

  /**
   * @param {Context} context
   * @param {Unit} unit
   * @param {number} rows
   */
  #tile(context, unit, rows) {
    const { id, name, number } = unit;
    const place = this.#draft.places[id] ?? { column: 0, row: 0 };
    const dragged = this.#dragged?.id === id && this.#dragged;
    const shift = dragged ? `; translate: ${dragged.dx}px ${dragged.dy}px` : "";
    const tap = () => {
      if (this.#picked && this.#picked !== id) this.#put(context, this.#picked, place);
      else this.#picked = this.#picked ? "" : id;
      context.redraw();
    };
    return displayTile(context, unit, {
      class: classes(dragged && "dragged", this.#isOver(place) && "over"),
      style: inCell(place) + shift,
      "aria-label": `${name}, ID ${number ?? "?"}, ${spell(context, place)}`,
      "aria-pressed": this.#picked === id,
      onpointerdown: (/** @type {PointerEvent} */ press) =>
        this.#drag(context, press, { id, rows, tap }),
      // A pointer's click is left to the drag, which knows whether it has moved.
      onclick: (/** @type {MouseEvent} */ { detail }) => detail === 0 && tap(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        const arrow = ARROWS[event.key];
        if (!arrow) return;
        event.preventDefault();
        this.#put(context, id, {
          column: place.column + arrow[0],
          row: place.row + arrow[1],
        });
      },
    });
  }

  /**
   * @param {Context} context
   * @param {Place} place
   */
  #gap(context, place) {
    if (displayAt(this.#draft, place)) return null;
    return h("button", {
      type: "button",
      key: `${place.column} ${place.row}`,
      class: classes("gap", this.#isOver(place) && "over"),
      style: inCell(place),
      tabindex: this.#picked ? 0 : -1,
      "aria-label": `${context.t("gap")}, ${spell(context, place)}`,
      onclick: () => this.#picked && this.#put(context, this.#picked, place),
    });
  }

  /** @param {Place} place */
  #isOver({ column, row }) {
    return this.#dragged?.over.column === column && this.#dragged.over.row === row;
  }

  /**
   * @param {Context} context
   * @param {PointerEvent} press
   * @param {{id: string, rows: number, tap: () => void}} tile
   */
  #drag(context, press, { id, rows, tap }) {
    const grid = listenerOf(press).parentElement ?? listenerOf(press);
    /**
     * @param {number} share
     * @param {number} count
     */
    const index = (share, count) => clamp(Math.floor(share * count), 0, count - 1);
    const cancel = () => {
      this.#dragged = null;
      context.redraw();
    };
    drag(press, {
      grip: this.#picked === id ? "free" : "hold",
      pickUp: () => {
        this.#picked = id;
        context.redraw();
      },
      tap,
      move: (dx, dy, { clientX, clientY }) => {
        const { left, top, width, height } = grid.getBoundingClientRect();
        const column = index((clientX - left) / width, this.#draft.columns);
        const row = index((clientY - top) / height, rows);
        this.#dragged = { id, dx, dy, over: { column, row } };
        context.redraw();
      },
      drop: () => {
        if (this.#dragged) this.#put(context, id, this.#dragged.over);
        cancel();
      },
      cancel,
    });
  }

  /**
   * @param {Context} context
   * @param {string} id
   * @param {Place} place
   */
  #put(context, id, place) {
    this.#draft = put(this.#draft, id, place);
    this.#picked = "";
    this.#spoken = spell(context, this.#draft.places[id] ?? place);
    context.redraw();
  }

  /** @param {Context} context */
  async #save(context) {
    if (this.#isSaving) return;
    this.#isSaving = true;
    const { hass, screen } = context.wall;
    const command = { type: `${DOMAIN}/arrange`, entity_id: screen.id, ...this.#draft };
    if (await context.run(() => hass.callWS(command))) this.#stop(context);
    this.#isSaving = false;
  }

  /** @param {Context} context */
  #stop({ redraw }) {
    this.active = false;
    this.left = true;
    redraw();
  }
}

/**
 * @param {Context} context
 * @param {Place} place
 */
function spell({ t }, { column, row }) {
  return t("place", { column: column + 1, row: row + 1 });
}

/**
 * A display in standby would refuse, so it is left out.
 * @param {Context} context
 */
function identifier({ wall }) {
  const lit = wall.units.filter(({ power }) => power === "on");
  return wall.control("identify", lit);
}

/** @param {Context} context */
function identify(context) {
  const control = identifier(context);
  if (!control.disabled) context.run(() => control.perform("button.press"));
}
