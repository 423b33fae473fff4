/** @typedef {() => Promise<unknown>} Work */

/** Keeps changes in order, without making a quick one wait for another. */
export class Outbox {
  /**
   * The end of the last work that has to be alone, and that of all work.
   * @type {Promise<unknown>}
   */
  #gate = Promise.resolve();
  #all = this.#gate;
  /** @type {{topic: string, work: Work, done: Promise<unknown>} | undefined} */
  #waiting;

  /**
   * Do work that may overlap with more of its kind.
   * @param {Work} work
   */
  send(work) {
    this.#waiting = undefined;
    const done = this.#gate.then(work);
    this.#all = Promise.allSettled([this.#all, done]).then(() => {});
    return done;
  }

  /**
   * Do work after all that came before it, and before all that follows. Of several in a
   * row on one topic, only the newest of those that had to wait is done.
   * @param {string} topic
   * @param {Work} work
   */
  sendAlone(topic, work) {
    if (this.#waiting?.topic === topic) {
      this.#waiting.work = work;
      return this.#waiting.done;
    }
    /** @type {Promise<unknown>} */
    const done = this.#all.then(() => {
      if (this.#waiting === entry) this.#waiting = undefined;
      return entry.work();
    });
    const entry = { topic, work, done };
    this.#waiting = entry;
    this.#gate = this.#all = done.catch(() => {});
    return done;
  }
}
