// The work behind a question or some files. Each run yields its outcome, and may then yield a fuller one.

import { Failure } from "./engine.js";
import { objection, toRequest, toShell } from "./question.js";

/** @typedef {import("./types").Outcome} Outcome */
/** @typedef {import("./types").Report} Report */
/** @typedef {import("./types").Library} Library */

const MOST_SECONDS = 120;
/** So much of a file shows whether it begins like a certificate. */
const OPENING_BYTES = 4096;

/** @param {unknown} error */
const failureOf = (error) => (error instanceof Failure ? error : new Failure("crash", String(error)));

/**
 * The earlier bounds for the same field, and ours.
 * @param {import("./types").Request} request
 * @param {Report} ours
 * @param {Library} library
 * @returns {Promise<import("./types").Bounds>}
 */
async function boundsBeside({ field, hints }, ours, library) {
  const by = async (/** @type {string} */ method) => (await library.answer({ command: "bound", field, hints, method })).bound ?? 1;
  return [
    ["Minkowski", await by("minkowski")],
    ["Bach", Math.max(1, Math.floor(12 * ours.log_discriminant ** 2))],
    ["PARI and Hecke", await by("bdf")],
    ["Grenié and Molteni", await by("t2plus")],
    [ours.method === "least" ? "The least bound" : "classbound", ours.bound ?? 1],
  ];
}

/**
 * @param {import("./types").Question} question
 * @param {Library} library
 * @returns {AsyncGenerator<Outcome>}
 */
export async function* answering(question, library) {
  const message = objection(question);
  if (message) {
    return yield { kind: "failed", failure: new Failure("argument", message) };
  }

  let request = toRequest(question);
  /** It stays unknown until the forecast has shown that the command would take the field. */
  let shell;
  let report;
  try {
    const { seconds, subfields } = await library.forecast(request);
    request = subfields ? { ...request, subfields } : request;
    shell = toShell(request);
    if (seconds > MOST_SECONDS && !question.anyway) {
      return yield { kind: "large", seconds, shell };
    }
    report = await library.answer({ ...request, certificate: true });
  } catch (error) {
    return yield { kind: "failed", failure: failureOf(error), shell };
  }
  yield { kind: "result", report };

  // The other methods are for the field's own group. A result stands though its picture fails.
  const isComparable = report.bound !== null && !report.order && !report.modulus;
  const bounds = isComparable && (await boundsBeside(request, report, library).catch(() => undefined));
  if (bounds) {
    yield { kind: "result", report, bounds };
  }
}

/**
 * PowerShell saves text as UTF-16.
 * @param {Blob} file
 */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

/**
 * A huge file of another kind is refused by its opening alone.
 * @param {File} file
 */
async function certificateIn(file) {
  const opening = await textOf(file.slice(0, OPENING_BYTES));
  return /^\s*[^{\s]/.test(opening) ? opening : textOf(file);
}

/**
 * @param {File[]} files
 * @param {Library} library
 * @returns {AsyncGenerator<Outcome>}
 */
export async function* verifying(files, library) {
  /** @type {import("./types").Verdict[]} */
  const verdicts = [];
  /** @type {Failure | undefined} */
  let stop;
  for (const file of files) {
    try {
      const certificate = await certificateIn(file).catch(() => Promise.reject(new Failure("io", "the file cannot be read")));
      verdicts.push({ name: file.name, found: stop ?? (await library.answer({ command: "verify", certificate })) });
    } catch (error) {
      const failure = failureOf(error);
      stop ??= failure.kind === "stopped" ? failure : undefined;
      verdicts.push({ name: file.name, found: failure });
    }
  }
  yield { kind: "verdicts", verdicts };
}
