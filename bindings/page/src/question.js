// A question in its three other forms: a request, a link, and a line for the shell.

/** @typedef {import("./types").Question} Question */

/** @type {import("./types").Command[]} */
const COMMANDS = ["bound", "classgroup", "units", "log"];

/** Beyond these, a browser would need minutes. */
const MOST_DIGITS = 62;
const LARGEST_DEGREE = 48;
/** Without GRH, the time grows with the square root of the discriminant, and falls with the degree. */
const LARGEST_LOG_WITHOUT_GRH = 25;
const LOG_GAIN_FOR_A_DEGREE = 1.3;

/** @param {string | null} name */
export const commandNamed = (name) => COMMANDS.find((command) => command === name) ?? "bound";

/** @param {Question} question */
export function toRequest({ command, field, ideal, unconditional }) {
  const ideals = command === "log" ? { ideals: [ideal], generator: true } : {};
  return { command, field, unconditional, certificate: true, ...ideals };
}

/**
 * It is the part after #, which a browser sends to no server.
 * @param {Question} question
 */
export function toLink({ command, field, ideal, unconditional }) {
  const keys = { command, field, ...(command === "log" && { ideal }), ...(unconditional && { unconditional: "1" }) };
  return `#${new URLSearchParams(keys)}`;
}

/**
 * @param {string} hash
 * @returns {Question}
 */
export function fromLink(hash) {
  const keys = new URLSearchParams(hash.slice(1));
  return {
    command: commandNamed(keys.get("command")),
    field: keys.get("field") ?? "",
    ideal: keys.get("ideal") ?? "",
    unconditional: keys.has("unconditional"),
  };
}

/** @param {Question} question */
export function toShell({ command, field, ideal, unconditional }) {
  // The space keeps a leading minus sign from passing for an option.
  const quoted = (/** @type {string} */ text) => `'${text.trim().replace(/^-/, " -").replaceAll("'", "'\\''")}'`;
  const words = ["classbound", command, quoted(field), ...(command === "log" ? [quoted(ideal), "--generator"] : [])];
  return [...words, ...(unconditional ? ["--unconditional"] : [])].join(" ");
}

/**
 * @param {Question} question
 * @param {import("./types").Report} field
 */
export function isTooLarge({ unconditional }, { degree, log_discriminant: log }) {
  const isSlowWithoutGrh = log / 2 - LOG_GAIN_FOR_A_DEGREE * degree > LARGEST_LOG_WITHOUT_GRH;
  return degree > LARGEST_DEGREE || log / Math.LN10 > MOST_DIGITS || (unconditional && isSlowWithoutGrh);
}
