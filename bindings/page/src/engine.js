// The page's side of the worker.

/** @typedef {import("./types").Progress} Progress */

/** A request that has no result. The kind is the library's, or "stopped" or "crash". */
export class Failure extends Error {
  /**
   * @param {string} kind
   * @param {string} message
   */
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

export class Engine {
  #worker = Engine.#start();
  /** @type {((failure: Failure) => void) | undefined} */
  #abandon;

  static #start() {
    return new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  }

  /**
   * A worker in the middle of a request cannot be told anything, so it is replaced.
   * @param {Failure} failure
   */
  #restart(failure) {
    this.#worker.terminate();
    this.#worker = Engine.#start();
    this.#abandon?.(failure);
    this.#abandon = undefined;
  }

  stop() {
    if (this.#abandon) {
      this.#restart(new Failure("stopped", "Stopped."));
    }
  }

  /**
   * The JSON that the command prints. It stops the request before, if that is still running.
   * @param {object} request
   * @param {(progress: Progress) => void} [watcher]
   * @returns {Promise<string>}
   */
  answer(request, watcher) {
    this.stop();
    return new Promise((resolve, reject) => {
      this.#abandon = reject;
      this.#worker.onerror = () => this.#restart(new Failure("crash", "The worker could not run."));
      this.#worker.onmessage = (/** @type {MessageEvent<import("./types").Message>} */ { data }) => {
        if ("progress" in data) {
          watcher?.(data.progress);
        } else if ("crash" in data) {
          this.#restart(new Failure("crash", data.crash));
        } else {
          this.#abandon = undefined;
          resolve(data.answer);
        }
      };
      this.#worker.postMessage(JSON.stringify(request));
    });
  }

  /**
   * The same as an object. An error is thrown.
   * @param {object} request
   * @param {(progress: Progress) => void} [watcher]
   * @returns {Promise<import("./types").Report>}
   */
  async report(request, watcher) {
    // JavaScript would round a long integer.
    const text = (await this.answer(request, watcher)).replace(/([,{]"(?:bound|p|prime)":)(\d{16,})/g, '$1"$2"');
    const answer = JSON.parse(text);
    if (answer.error) {
      throw new Failure(answer.error.kind, answer.error.message);
    }
    return answer;
  }
}
