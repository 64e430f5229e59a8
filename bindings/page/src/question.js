// A question in its other forms: a request, a link, a line for the shell, and the subject of a certificate.

/** @typedef {import("./types").Question} Question */
/** @typedef {import("./types").Command} Command */
/** @typedef {import("./types").Box} Box */

/** @type {Box[]} The boxes that say which group is meant. */
const OF_THE_GROUP = ["field", "order", "modulus", "places", "hints"];

/** @type {Record<Command, Box[]>} The further box that each command reads. */
const OWN_BOXES = { bound: [], classgroup: [], units: [], log: ["ideal"], sunits: ["s"], rank: ["prime"] };

export const BOXES = [...OF_THE_GROUP, ...Object.values(OWN_BOXES).flat()];

/** @type {Question} */
export const BLANK = {
  command: "bound",
  field: "",
  order: "",
  modulus: "",
  places: "",
  hints: "",
  ideal: "",
  s: "",
  prime: "",
  unconditional: false,
  anyway: false,
};

/** @param {string | null} name */
export const commandNamed = (name) => (Object.hasOwn(OWN_BOXES, name ?? "") ? /** @type {Command} */ (name) : "bound");

/** @param {string} text */
const given = (text) => (text.trim() === "" ? undefined : text.trimEnd());

/**
 * The items between those commas that stand outside all brackets.
 * @param {string} text
 */
function items(text) {
  const found = [""];
  let depth = 0;
  for (const letter of text) {
    depth += Number("([<".includes(letter)) - Number(")]>".includes(letter));
    if (letter === "," && depth === 0) {
      found.push("");
    } else {
      found[found.length - 1] += letter;
    }
  }
  return found.map((item) => item.trim()).filter((item) => item !== "");
}

/**
 * Why the boxes do not go with the command, if so.
 * @param {Question} question
 */
export function objection({ command, field, order, modulus, places, ideal }) {
  const hasModulus = given(modulus + places);
  /** @type {[unknown, string][]} */
  const rules = [
    [!given(field), "Give a field first."],
    [command === "log" && !given(ideal), "Give an ideal first."],
    [command === "units" && hasModulus, "Units are for a field or an order. Clear “Modulus” and “Real places”."],
    [
      ["sunits", "rank"].includes(command) && (hasModulus || given(order)),
      "S-units and ranks are for the field itself. Clear “Order”, “Modulus” and “Real places”.",
    ],
  ];
  return rules.find(([isBroken]) => isBroken)?.[1];
}

/**
 * @param {Question} question
 * @returns {import("./types").Request}
 */
export function toRequest({ command, field, order, modulus, places, hints, ideal, s, prime, unconditional }) {
  return {
    command,
    field: field.trimEnd(),
    order: given(order),
    modulus: given(modulus),
    real_places: given(places)?.trim(),
    hints: given(hints) && items(hints),
    unconditional,
    ...(command === "log" && { ideals: [ideal.trimEnd()], generator: !given(order + modulus + places) }),
    ...(command === "sunits" && { ideals: items(s) }),
    ...(command === "rank" && { prime: given(prime) }),
  };
}

/**
 * It is the part after #, which a browser sends to no server. It holds all that the result depends on, and no more.
 * @param {Question} question
 */
export function toLink(question) {
  const keys = new URLSearchParams({ command: question.command });
  for (const box of [...OF_THE_GROUP, ...OWN_BOXES[question.command]].filter((box) => given(question[box]))) {
    keys.set(box, question[box].trimEnd());
  }
  for (const flag of /** @type {const} */ (["unconditional", "anyway"]).filter((flag) => question[flag])) {
    keys.set(flag, "1");
  }
  return `#${keys}`;
}

/**
 * @param {string} hash
 * @returns {Question}
 */
export function fromLink(hash) {
  const keys = new URLSearchParams(hash.slice(1));
  return {
    ...BLANK,
    ...Object.fromEntries(BOXES.map((box) => [box, keys.get(box) ?? ""])),
    command: commandNamed(keys.get("command")),
    unconditional: keys.has("unconditional"),
    anyway: keys.has("anyway"),
  };
}

/** @param {import("./types").Request} request */
export function toShell({ command, field, ideals = [], ...options }) {
  // The space keeps a leading minus sign from passing for an option.
  const quoted = (/** @type {string} */ text) => `'${text.trim().replace(/^-/, " -").replaceAll("'", "'\\''")}'`;
  const flags = Object.entries(options)
    .filter(([, value]) => value)
    .map(([key, value]) => `--${key.replace("_", "-")}${value === true ? "" : ` ${quoted(String(value))}`}`);
  return ["classbound", command, ...[field, ...ideals].map(quoted), ...flags].join(" ");
}

/**
 * The question that a certificate answers.
 * @param {import("./types").Report} report
 * @returns {Question}
 */
export function fromReport(report) {
  const { polynomial, compositum = [], order, modulus, s_ideals: s, prime } = report;
  /** @type {[unknown, Command][]} */
  const signs = [[s, "sunits"], [prime, "rank"], [report.units, "units"], [report.class_group, "classgroup"]];
  return {
    ...BLANK,
    command: signs.find(([sign]) => sign)?.[1] ?? "bound",
    field: polynomial ?? compositum.reduce((first, next) => `polcompositum(${first}, ${next})`),
    order: order?.generators.join(", ") ?? "",
    modulus: modulus && !order ? `(${modulus.generators.join(", ")})` : "",
    places: modulus?.real_places.join(",") ?? "",
    s: s?.map(({ p, a }) => `(${p}, ${a})`).join(", ") ?? "",
    prime: String(prime ?? ""),
  };
}
