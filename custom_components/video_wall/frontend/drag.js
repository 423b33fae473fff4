/** Follows a mouse, finger or pen from its press to its release. */

/** Pixels that a tap may wander. */
const SLACK = 3;

/**
 * @typedef {object} DragHandlers
 * @property {(dx: number, dy: number, event: PointerEvent) => void} move
 * @property {(moved: boolean, event: PointerEvent) => void} release
 * @property {() => void} cancel For Escape, or a touch that became a scroll.
 */

/**
 * @param {PointerEvent} press
 * @param {DragHandlers} handlers
 */
export function drag(press, { move, release, cancel }) {
  if (press.button !== 0 || !press.isPrimary) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let moved = false;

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
  const abandon = () => {
    listening.abort();
    cancel();
  };

  on("pointermove", (event) => {
    const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
    moved ||= Math.hypot(dx, dy) > SLACK;
    if (moved) move(dx, dy, event);
  });
  on("pointerup", (event) => {
    listening.abort();
    release(moved, event);
  });
  on("pointercancel", abandon);
  window.addEventListener("keydown", (e) => e.key === "Escape" && abandon(), options);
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
