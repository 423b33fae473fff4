/** The PIP window, to drag and resize. Each unit of a cascade has one, and all follow. */

import { classes, h } from "../dom.js";
import { ARROWS, drag, listenerOf } from "../drag.js";
import { intersection, project } from "../geometry/rect.js";
import {
  fit,
  innerCorner,
  move,
  resize,
  standIn,
  withinMargin,
} from "../geometry/window.js";
import { performEach } from "../model/actions.js";
import { Draft } from "../model/draft.js";
import { DOMAIN } from "../model/lines.js";
import { placed } from "./placed.js";
import { announcement, mark } from "./widgets.js";

/** @import { Corner } from "../geometry/window.js" */
/** @import { Unit } from "../model/wall.js" */
/** @import { Context, Rect } from "../types.js" */

/**
 * @typedef {{unit: Unit, view: Rect}} Output
 * @typedef {{rect: Rect, view: Rect}} Placement A window, and what it was placed on.
 */

/** How near an edge snaps, in the browser's pixels. */
const REACH = 8;
/** How far a key moves an edge, as a share of the picture. */
const KEY_STEP = 1 / 48;
/** Milliseconds after which a window that was picked up and left alone is put down. */
const PICKED_TIME = 6000;
/** @type {Corner[]} */
const CORNERS = [
  { x: -1, y: -1 },
  { x: 1, y: -1 },
  { x: -1, y: 1 },
  { x: 1, y: 1 },
];

/** @param {Output} output */
function isShown({ unit }) {
  return Boolean(unit.picture?.pip) && unit.power !== "unreachable";
}

/**
 * @param {Placement} placement
 * @param {Output} output
 */
function windowOn({ rect, view }, output) {
  return fit(project(rect, view, output.view), output.view);
}

export class PipWindow {
  keepAspect = true;
  /** @type {Draft<Placement>} */
  #draft = new Draft();
  #keyed = false;
  #spoken = "";
  /**
   * While this timer runs, a finger on the window drags it. Otherwise it scrolls.
   * @type {ReturnType<typeof setTimeout> | undefined}
   */
  #picked;

  /**
   * @param {Context} context
   * @param {boolean} picked
   */
  #pick(context, picked) {
    clearTimeout(this.#picked);
    this.#picked = picked
      ? setTimeout(() => this.#pick(context, false), PICKED_TIME)
      : undefined;
    context.redraw();
  }

  announcement() {
    return announcement(this.#spoken);
  }

  /**
   * Return the window, the part of it that is in view, and where it is drawn.
   * @param {Output} output
   */
  #locate(output) {
    const draft = this.#draft.value;
    const known = draft ? windowOn(draft, output) : output.unit.picture?.pip?.window;
    const seen = known && intersection(known, output.view);
    return { known, seen, rect: seen ?? standIn(output.view) };
  }

  /**
   * Return the part of an output that the window covers, if PIP is on.
   * @param {Output} output
   */
  area(output) {
    return isShown(output) ? this.#locate(output).rect : null;
  }

  /**
   * @param {Context} context
   * @param {Output} output
   * @param {Output[]} all
   */
  view(context, output, all) {
    const { unit, view } = output;
    const pip = unit.picture?.pip;
    if (!pip || !isShown(output)) return null;
    const { t } = context;
    const draft = this.#draft.value;
    const { known, seen, rect } = this.#locate(output);
    const source = pip.source ?? t("unknown_input");
    const lost = t(known ? "pip_outside" : "pip_unplaced");
    const movers = all.filter(isShown);
    const movable = movers.every((each) => each.unit.entities.screen?.allowed);

    const gesture = {
      context,
      output,
      rect: fit(known && seen ? known : rect, view),
      send: () => this.#draft.commit(context, (to) => send(context, to, movers)),
    };
    const inner = innerCorner(rect, view);
    const handles = CORNERS.map((corner) =>
      h("div", {
        class: classes(
          "handle",
          corner.x < 0 ? "left" : "right",
          corner.y < 0 ? "top" : "bottom",
          corner.x === inner.x && corner.y === inner.y && "inner",
        ),
        onpointerdown: (/** @type {PointerEvent} */ press) =>
          this.#drag(gesture, press, corner),
      }),
    );
    const interactive = movable && {
      role: "application",
      tabindex: 0,
      title: t("pip_hint"),
      "aria-description": t("pip_keys"),
      onpointerdown: (/** @type {PointerEvent} */ press) => this.#drag(gesture, press),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#press(gesture, event),
      onkeyup: () => this.#release(gesture),
      onblur: () => {
        this.#pick(context, false);
        this.#release(gesture);
      },
    };
    return h(
      "div",
      {
        class: classes(
          "pip",
          movable && "movable",
          !seen && "lost",
          draft && "moving",
          this.#picked !== undefined && "picked",
        ),
        style: placed(rect, view),
        role: "img",
        "aria-label": `${t("pip_window", { source })}, ${known && seen ? t("rect", known) : lost}`,
        ...interactive,
      },
      h(
        "div",
        { class: "legend" },
        h("strong", {}, source),
        h("span", {}, known && seen ? `${known.width} \u00d7 ${known.height}` : lost),
        seen && !draft && mark(context, pip),
      ),
      movable && handles,
    );
  }

  /**
   * @typedef {{context: Context, output: Output, rect: Rect, send: () => void}} Gesture
   */

  /**
   * @param {Gesture} gesture
   * @param {PointerEvent} press
   * @param {Corner} [corner] To resize by, in place of moving.
   */
  #drag({ context, output: { unit, view }, rect, send }, press, corner) {
    press.stopPropagation();
    const panel = listenerOf(press).closest(".panel")?.getBoundingClientRect() ?? view;
    const [across, down] = [view.width / panel.width, view.height / panel.height];
    const boxes = unit.picture?.boxes.map(({ window }) => window) ?? [];
    const guides = [withinMargin(view), ...boxes];
    const wasPicked = this.#picked !== undefined;
    drag(press, {
      grip: wasPicked ? "free" : "hold",
      pickUp: () => this.#pick(context, true),
      tap: () => this.#pick(context, !wasPicked && press.pointerType !== "mouse"),
      move: (dx, dy, { shiftKey, altKey }) => {
        const limits = { bounds: view, guides, reach: altKey ? 0 : REACH * across };
        const keepAspect = this.keepAspect !== shiftKey;
        const to = corner
          ? resize(rect, corner, dx * across, dy * down, limits, keepAspect)
          : move(rect, dx * across, dy * down, limits);
        this.#draft.set(context, { rect: to, view });
      },
      drop: () => {
        this.#pick(context, false);
        send();
      },
      cancel: () => this.#draft.set(context, undefined),
    });
  }

  /**
   * @param {Gesture} gesture
   * @param {KeyboardEvent} event
   */
  #press({ context, output: { view }, rect }, event) {
    if (event.key === "Escape" && this.#keyed) {
      this.#keyed = false;
      this.#draft.set(context, undefined);
    }
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const dx = arrow[0] * view.width * KEY_STEP;
    const dy = arrow[1] * view.height * KEY_STEP;
    const limits = { bounds: view, guides: [], reach: 0 };
    // Right and down enlarge it, into the room that it has.
    const corner = innerCorner(rect, view);
    const to = event.shiftKey
      ? resize(rect, corner, dx * corner.x, dy * corner.y, limits, this.keepAspect)
      : move(rect, dx, dy, limits);
    this.#keyed = true;
    this.#spoken = context.t("rect", to);
    this.#draft.set(context, { rect: to, view });
  }

  /** @param {Gesture} gesture */
  #release({ send }) {
    if (this.#keyed) send();
    this.#keyed = false;
  }
}

/**
 * @param {Context} context
 * @param {Placement} placement
 * @param {Output[]} outputs
 */
function send({ wall }, placement, outputs) {
  const targets = outputs.map((output) => ({
    id: output.unit.entities.screen?.id ?? "",
    data: { window: "pip_sub", ...windowOn(placement, output) },
  }));
  return performEach(wall.hass, `${DOMAIN}.set_window`, targets);
}
