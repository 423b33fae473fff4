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
   * @param {import("../types.js").Context} context
   * @param {T | undefined} value
   */
  set({ redraw }, value) {
    this.#latest = value === undefined ? undefined : { value };
    redraw();
  }

  /**
   * @param {import("../types.js").Context} context
   * @param {(value: T) => Promise<unknown>} send
   */
  async commit(context, send) {
    const sent = this.#latest;
    if (!sent) return;
    await context.run(() => send(sent.value));
    if (this.#latest === sent) this.set(context, undefined);
  }
}
