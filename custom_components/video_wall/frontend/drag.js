/** Follows a mouse, finger or pen from its press to its release. */

import { SLACK, Stroke } from "./geometry/stroke.js";

/** Milliseconds for which a finger must rest to pick something up, and not to tap. */
const HOLD_TIME = 500;
/** Milliseconds after a finger's release in which the browser calls it a tap. */
const CLICK_TIME = 400;

/** Whether a finger has picked something up, so that it must not scroll the page. */
let isCarrying = false;

/**
 * @typedef {object} DragHandlers
 * @property {import("./geometry/stroke.js").Grip} grip For a finger or a pen.
 * @property {(dx: number, dy: number, event: PointerEvent) => void} move
 * @property {() => void} drop After a move.
 * @property {() => void} tap
 * @property {() => void} [pickUp] For a finger that has held on.
 * @property {() => void} cancel For Escape, or a touch that became a scroll.
 */

/**
 * @param {PointerEvent} press
 * @param {DragHandlers} handlers
 */
export function drag(press, { grip, move, drop, tap, pickUp, cancel }) {
  if (press.button !== 0 || !press.isPrimary) return;
  const element = listenerOf(press);
  const isMouse = press.pointerType === "mouse";
  const stroke = isMouse
    ? new Stroke("free", SLACK.mouse)
    : new Stroke(grip, SLACK.finger);
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let wasHeld = false;
  const holding = setTimeout(() => {
    wasHeld = true;
    isCarrying = stroke.hold();
    if (isCarrying) pickUp?.();
  }, HOLD_TIME);

  /**
   * @param {"pointermove" | "pointerup" | "pointercancel"} type
   * @param {(event: PointerEvent) => void} listener
   */
  const on = (type, listener) =>
    window.addEventListener(
      type,
      (event) => event.pointerId === press.pointerId && listener(event),
      options,
    );
  const end = () => {
    listening.abort();
    clearTimeout(holding);
    isCarrying = false;
  };
  const abandon = () => {
    end();
    cancel();
  };

  on("pointermove", (event) => {
    const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
    stroke.moveTo(dx, dy);
    if (stroke.state === "scrolling") abandon();
    else if (stroke.state === "dragging") move(dx, dy, event);
  });
  on("pointerup", () => {
    end();
    if (stroke.state === "dragging") drop();
    else if (isMouse) tap();
    else if (!wasHeld) onceClicked(element, tap);
  });
  on("pointercancel", abandon);
  window.addEventListener("keydown", (e) => e.key === "Escape" && abandon(), options);
  // A second finger means a pinch or a palm.
  window.addEventListener("pointerdown", abandon, options);
  if (!isMouse)
    window.addEventListener("contextmenu", (e) => e.preventDefault(), options);
}

/**
 * Only the browser knows whether a touch was a tap, or has just stopped a scroll.
 * @param {HTMLElement} element
 * @param {() => void} tap
 */
function onceClicked(element, tap) {
  const waiting = new AbortController();
  const options = { signal: waiting.signal, capture: true, once: true };
  element.addEventListener("click", tap, options);
  window.addEventListener("pointerdown", () => waiting.abort(), options);
  setTimeout(() => waiting.abort(), CLICK_TIME);
}

/**
 * For `mounted`, around things with the grip `hold`. A browser lets a scroll be
 * prevented only by a listener that was there before the touch.
 * @param {HTMLElement} element
 */
export function allowHolding(element) {
  element.addEventListener(
    "touchmove",
    (event) => isCarrying && event.cancelable && event.preventDefault(),
    { passive: false },
  );
}

/** @type {Record<string, [number, number]>} */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/**
 * Return the element that an event's listener is on.
 * @param {Event} event
 */
export function listenerOf(event) {
  return /** @type {HTMLElement} */ (event.currentTarget);
}
