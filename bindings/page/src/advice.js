// The library's messages speak of the command's options. This puts them in the words of the page's controls.

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/add --order x/g, "write x under “Order”"],
  [/leave out --unconditional/g, "clear “Without GRH”"],
  [/with --(primes|hints)/g, "under “Known primes”"],
  [/with --modulus and --real-places/g, "under “Modulus” and “Real places”"],
  [/`classgroup --narrow`/g, "“Units”"],
  [/`classgroup --subfields`/g, "“Class group” with no order or modulus"],
  [/`rank --prime 2`/g, "“Its rank” at the prime 2"],
  [/, or use `batch` for several|use `batch` for several fields, or/g, ""],
  [/--subfields/g, "the method of subfields"],
  [/--real-places/g, "“Real places”"],
  [/--order/g, "“Order”"],
  [/--modulus/g, "“Modulus”"],
  [/; --beyond-limits starts the search anyway|; if it is known, use --assume-irreducible/g, ""],
];

/** @param {string} message */
export function inThePagesWords(message) {
  const text = PHRASES.reduce((text, [phrase, ours]) => text.replace(phrase, ours), message);
  return `${text.replace(/^[a-z](?=[a-z]| [a-z]{3})/, (first) => first.toUpperCase())}${text.endsWith(".") ? "" : "."}`;
}

/**
 * Whether a message or a note says that the text names an order that is not maximal.
 * @param {string} text
 */
export const speaksOfAnOrder = (text) => text.includes("an order that is not maximal");

/**
 * The text that the place in a message counts in.
 * @param {string} message
 * @param {import("./types").Request} request
 */
export function textInQuestion(message, { field, order, modulus, ideals, hints, prime }) {
  const [, name, number] = message.match(/^in (?:the )?(order|modulus|ideal) ?(\d*)/) ?? [];
  if (name) {
    return name === "ideal" ? ideals?.[Number(number) - 1] : { order, modulus }[name];
  }
  // A number in one of these boxes may be meant as well.
  return hints || !/^\s*\d*$/.test(prime ?? "") ? undefined : field;
}
