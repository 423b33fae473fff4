/** Tells a drag from a tap, and both from a finger that means to scroll. */

/**
 * What makes a moving pointer a drag: any movement, a hold before it, or a direction.
 * @typedef {"free" | "hold" | "sideways"} Grip
 */

/** Pixels that a tap may wander. */
export const SLACK = { mouse: 3, finger: 10 };
/** How far a sideways drag may stray up or down: as a share of its length, and at most. */
const STRAY = { share: 0.5, pixels: 56 };

export class Stroke {
  /** @type {"resting" | "dragging" | "scrolling"} */
  state = "resting";
  #grip;
  #slack;
  #farthest = 0;

  /**
   * @param {Grip} grip
   * @param {number} slack
   */
  constructor(grip, slack) {
    this.#grip = grip;
    this.#slack = slack;
  }

  /** Note that the pointer has been down for a while. Tell whether that picks up. */
  hold() {
    const picksUp = this.#grip === "hold" && this.state === "resting";
    if (picksUp) this.#grip = "free";
    return picksUp;
  }

  /**
   * Note how far the pointer is from its press. A scroll stays one.
   * @param {number} dx
   * @param {number} dy
   */
  moveTo(dx, dy) {
    this.#farthest = Math.max(this.#farthest, Math.abs(dx));
    const rests = this.state === "resting" && Math.hypot(dx, dy) <= this.#slack;
    if (rests || this.state === "scrolling") return;
    const isLevel =
      Math.abs(dy) <= Math.min(STRAY.share * this.#farthest, STRAY.pixels);
    const drags = this.#grip === "free" || (this.#grip === "sideways" && isLevel);
    this.state = drags ? "dragging" : "scrolling";
  }
}
