/** Milliseconds after which work is slow enough to be shown. */
const PATIENCE = 700;

/** Knows whether anything has been under way for long. */
export class Progress {
  #slow = new Set();
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  get isShown() {
    return this.#slow.size > 0;
  }

  /** @param {() => Promise<unknown>} work */
  async track(work) {
    const timer = setTimeout(() => {
      this.#slow.add(timer);
      this.#changed();
    }, PATIENCE);
    try {
      await work();
    } finally {
      clearTimeout(timer);
      if (this.#slow.delete(timer)) this.#changed();
    }
  }
}
