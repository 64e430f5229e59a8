// Runs the library away from the page's own thread. It is sent the compiled library, and then one request at a time.

/**
 * @typedef {object} Library
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} classbound_page_room
 * @property {(request: number, foretells: boolean) => number} classbound_page_answer
 * @property {(answer: number) => void} classbound_free_text
 */

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** @type {Library} */
let library;
let lastReport = 0;

/** @param {import("./types").Message} message */
const send = (message) => self.postMessage(message);

/**
 * An address above 2 GiB arrives as a negative number.
 * @param {number} address
 */
const bytesFrom = (address) => new Uint8Array(library.memory.buffer, address >>> 0);

/** @type {(label: number, length: number, reached: number, expected: number) => void} */
function progress(label, length, reached, expected) {
  if (performance.now() > lastReport + MILLISECONDS_BETWEEN_REPORTS) {
    lastReport = performance.now();
    send({ progress: { label: new TextDecoder().decode(bytesFrom(label).subarray(0, length)), reached, expected } });
  }
}

/** @param {{request: string, foretells: boolean}} call The request is JSON, which holds no NUL. */
function answer({ request, foretells }) {
  const encoded = new TextEncoder().encode(request);
  const room = library.classbound_page_room(encoded.length);
  bytesFrom(room).set(encoded);

  const address = library.classbound_page_answer(room, foretells);
  const bytes = bytesFrom(address);
  const text = new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  library.classbound_free_text(address);
  return text;
}

self.onmessage = ({ data }) => {
  try {
    if (data instanceof WebAssembly.Module) {
      library = /** @type {Library} */ (/** @type {unknown} */ (new WebAssembly.Instance(data, { page: { progress } }).exports));
    } else {
      send({ answer: answer(data) });
    }
  } catch {
    send({ crash: "The run has ended early, most likely for lack of memory." });
  }
};
