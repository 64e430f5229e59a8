// The page's side of the worker. The library is loaded once, so a run needs no server.

/** @typedef {import("./types").Progress} Progress */
/** @typedef {{library: WebAssembly.Module, script: string}} Parts */

/** A request that has no result. The kind is the library's, or "stopped", "crash" or "load". */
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

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) {
    throw new Error(`${name} has the status ${response.status}`);
  }
  return response.arrayBuffer();
}

/** @returns {Promise<Parts>} */
async function load() {
  const [library, script] = await Promise.all([fetched("classbound.wasm").then(WebAssembly.compile), fetched("worker.js")]);
  return { library, script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })) };
}

/**
 * An answer as an object. An error in it is thrown.
 * @param {string} json
 */
export function parsed(json) {
  // JavaScript would round a long integer.
  const answer = JSON.parse(json.replace(/([,{]"(?:bound|start|p|prime)":)(\d{16,})/g, '$1"$2"'));
  if (answer.error) {
    throw new Failure(answer.error.kind, answer.error.message);
  }
  return answer;
}

export class Engine {
  /** It is `undefined` after a failure, and the next request tries again. */
  #parts = load().catch(() => undefined);
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{resolve: (answer: string) => void, reject: (failure: Failure) => void, watcher?: (progress: Progress) => void} | undefined} */
  #call;

  /**
   * A worker in the middle of a request cannot be told anything, so it is ended.
   * @param {Failure} failure
   */
  #fail(failure) {
    this.#worker?.terminate();
    this.#call?.reject(failure);
    this.#worker = this.#call = undefined;
  }

  /** @param {import("./types").Message} message */
  #hear(message) {
    if ("progress" in message) {
      this.#call?.watcher?.(message.progress);
    } else if ("crash" in message) {
      this.#fail(new Failure("crash", message.crash));
    } else {
      this.#call?.resolve(message.answer);
      this.#call = undefined;
    }
  }

  /** @param {Parts} parts */
  #start({ library, script }) {
    const worker = new Worker(script);
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = () => worker === this.#worker && this.#fail(new Failure("load", "the worker does not start"));
    worker.postMessage(library);
    return worker;
  }

  async #loaded() {
    const parts = (await this.#parts) ?? (await load());
    this.#parts = Promise.resolve(parts);
    return parts;
  }

  stop() {
    if (this.#call) {
      this.#fail(new Failure("stopped", "Stopped."));
    }
  }

  /**
   * The JSON that the command prints. It stops the request before, if that is still running.
   * @param {object} request
   * @param {{foretells?: boolean, watcher?: (progress: Progress) => void}} [how] A forecast may take the place of the answer.
   * @returns {Promise<string>}
   */
  answer(request, { foretells = false, watcher } = {}) {
    this.stop();
    return new Promise((resolve, reject) => {
      const call = (this.#call = { resolve, reject, watcher });
      const send = (/** @type {Parts} */ parts) => {
        this.#worker ??= this.#start(parts);
        this.#worker.postMessage({ request: JSON.stringify(request), foretells });
      };
      this.#loaded()
        .then((parts) => call === this.#call && send(parts))
        .catch((error) => call === this.#call && this.#fail(new Failure("load", error.message)));
    });
  }
}
