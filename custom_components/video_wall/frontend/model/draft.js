/** @typedef {{redraw: () => void, run: (work: () => Promise<unknown>) => Promise<unknown>}} Host */

/**
 * A value that the user is still choosing. It is shown in place of the device's own
 * until its action has ended, and then the device's shows again, changed or not.
 * @template T
 */
export class Draft {
  /** @type {{value: T} | undefined} */
  #latest;

  get value() {
    return this.#latest?.value;
  }

  /**
   * @param {Host} context
   * @param {T | undefined} value
   */
  set({ redraw }, value) {
    this.#latest = value === undefined ? undefined : { value };
    redraw();
  }

  /**
   * @param {Host} context
   * @param {(value: T) => Promise<unknown>} send
   */
  async commit(context, send) {
    const sent = this.#latest;
    if (!sent) return;
    await context.run(() => send(sent.value));
    if (this.#latest === sent) this.set(context, undefined);
  }

  /**
   * Set a value and commit it.
   * @param {Host} context
   * @param {T} value
   * @param {(value: T) => Promise<unknown>} send
   */
  send(context, value, send) {
    this.set(context, value);
    return this.commit(context, send);
  }
}
