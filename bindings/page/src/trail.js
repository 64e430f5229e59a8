// The browser's history. It gets an entry for each result, and Back shows that result with no new run.

/** @typedef {import("./types").State} State */

const MOST_REMEMBERED = 20;

export class Trail {
  /** @type {Map<number, State>} */
  #remembered = new Map();

  /**
   * Marks the present entry as one to come back to.
   * @param {State} [state]
   */
  keep(state) {
    // The entries outlive a reload, so a count would repeat.
    const key = history.state?.key ?? Math.random();
    history.replaceState({ key }, "");
    if (state) {
      this.#remembered.set(key, state);
    }
    if (this.#remembered.size > MOST_REMEMBERED) {
      this.#remembered.delete([...this.#remembered.keys()][0]);
    }
  }

  /**
   * Starts a new entry, unless the present one is not worth keeping.
   * @param {string} link
   */
  leave(link) {
    if (history.state !== null || location.hash === "") {
      history.pushState(null, "", link);
    }
  }

  /** @param {string} link */
  name(link) {
    history.replaceState(history.state, "", link);
  }

  recalled() {
    return this.#remembered.get(history.state?.key);
  }
}
