/**
 * Keeps a second tap off whatever has just appeared under the finger.
 *
 * When a drawing changes which control lies at the last press, an invisible element
 * covers that spot for a moment. Unlike a listener, it also guards the other cards
 * that a closing dialog lays bare.
 */

/** Milliseconds for which the spot is covered, and after which a finger has left it. */
const [COVER_TIME, FINGER_TIME] = [500, 30_000];
/** How far from the first tap a second one may land, in pixels. */
const RADIUS = 36;
const CONTROLS = "button, select, input, label, .slider, .pip";

export class Shield {
  #root;
  #cover = document.createElement("div");
  /** @type {{x: number, y: number, time: number, under: unknown[]} | undefined} */
  #press;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {ShadowRoot} root */
  constructor(root) {
    this.#root = root;
    this.#cover.className = "shield";
    this.#cover.popover = "manual";
    // It leaves the focus alone. And as it can be clicked, no browser looks for a
    // button nearby that the tap may have been meant for.
    for (const type of ["mousedown", "click"]) {
      this.#cover.addEventListener(type, (event) => event.preventDefault());
    }
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) {
      root.addEventListener(
        type,
        (e) => this.#note(/** @type {PointerEvent} */ (e)),
        true,
      );
    }
  }

  /** Call this after each drawing. */
  check() {
    const press = this.#press;
    if (!press || performance.now() - press.time > FINGER_TIME) return;
    const under = this.#under(press.x, press.y);
    if (under.every((part, index) => part === press.under[index])) return;
    press.under = under;
    const [left, top, size] = [press.x - RADIUS, press.y - RADIUS, 2 * RADIUS];
    this.#cover.style.cssText = `left: ${left}px; top: ${top}px; width: ${size}px; height: ${size}px`;
    // Outside a modal dialog it would be inert, and let the tap through.
    (this.#root.querySelector("dialog") ?? this.#root).append(this.#cover);
    if (this.#cover.isConnected) this.#cover.showPopover?.();
    this.#keepCovered();
  }

  #keepCovered() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#cover.remove(), COVER_TIME);
  }

  /** @param {PointerEvent} event */
  #note({ type, target, clientX: x, clientY: y, timeStamp: time }) {
    const press = this.#press;
    if (type === "pointermove") {
      if (press && Math.hypot(x - press.x, y - press.y) > RADIUS)
        this.#press = undefined;
    } else if (type === "pointercancel") {
      this.#press = undefined;
    } else if (target === this.#cover) {
      this.#keepCovered();
    } else if (type === "pointerdown") {
      this.#press = { x, y, time, under: this.#under(x, y) };
    }
  }

  /**
   * Return the control at a point, and what it means. One button can change its label,
   * and a toggle that has been pressed does the opposite.
   * @param {number} x
   * @param {number} y
   */
  #under(x, y) {
    const top = this.#root.elementsFromPoint(x, y).find((each) => each !== this.#cover);
    const control = top?.closest(CONTROLS) ?? null;
    const isPressed = control?.matches(".toggle[aria-pressed=true]");
    return [control, control?.querySelector(".label")?.textContent, isPressed];
  }
}
