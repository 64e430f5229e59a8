// Says how far a run has come, and how long its step will still take.

/** @typedef {import("./types").Progress} Progress */

/** @param {number} seconds */
export function roughly(seconds) {
  /** @type {[number, string][]} */
  const units = [[86400, "days"], [3600, "hours"], [60, "minutes"]];
  const [length, name] = units.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${Math.ceil(seconds / length)} ${name}`;
}

export class Pace {
  #start = performance.now();
  /** @type {Progress} */
  #latest = { label: "Working", reached: 0, expected: 0 };
  /** When this step was first measured, and how far it was then. */
  #origin = { time: 0, reached: 0 };
  #moved = 0;

  get milliseconds() {
    return performance.now() - this.#start;
  }

  /** @param {Progress} progress */
  record(progress) {
    const isSameStep = progress.label === this.#latest.label;
    if (isSameStep && progress.expected === 0) {
      return;
    }
    if (!isSameStep || this.#latest.expected === 0 || progress.reached < this.#latest.reached / 2) {
      this.#origin = { time: performance.now(), reached: progress.reached };
    }
    if (progress.reached !== this.#latest.reached) {
      this.#moved = performance.now();
    }
    this.#latest = progress;
  }

  /** The words for now, and the share of the step that is done if that is known. An estimate that is overrun is withdrawn. */
  describe() {
    const { label, reached, expected } = this.#latest;
    const left = ((this.#moved - this.#origin.time) * (expected - reached)) / (reached - this.#origin.reached);
    const isKnown = Number.isFinite(left) && left > 0 && performance.now() - this.#moved <= left;

    const estimate = isKnown ? `about ${roughly(left / 1000)} more` : "how much longer is not known";
    const words = `${label}, ${roughly(this.milliseconds / 1000)} so far; ${estimate}`;
    return { words, share: isKnown ? reached / expected : undefined };
  }
}
