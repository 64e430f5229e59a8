// A result in words: one sentence that says what is proved, and a list of its values.

/** @typedef {import("./types").Report} Report */
/** @typedef {import("./types").Power} Power */

/** A longer ideal stands only in the list. */
const LONGEST_NAME = 40;

/** @param {string[]} orders */
const structure = (orders) => (orders.length > 0 ? orders.map((order) => `C${order}`).join(" × ") : "trivial");

/** @param {Power[]} powers */
function product(powers) {
  const [first] = powers;
  if (powers.length === 1 && first.exponent === "1" && first.p === undefined) {
    return first.a;
  }
  const power = (/** @type {Power} */ { p, a, exponent }) => `(${p === undefined ? "" : `${p}, `}${a})${exponent === "1" ? "" : `^${exponent}`}`;
  return powers.map(power).join(" * ") || "1";
}

/**
 * A certificate may be about another group than the field's own.
 * @param {Report} report
 */
function groupOf({ order, modulus }) {
  const name = modulus ? "ray class group" : "class group";
  return order ? `${name} of the order` : name;
}

/** @param {Report} report */
function boundSentence(report) {
  const avoided = [report.order && "the index", report.modulus && "the modulus", report.coprime_to].filter(Boolean);
  const scope = avoided.length > 0 ? ` that are prime to ${avoided.join(" and to ")}` : "";
  const isOfSquares = report.subgroup === "squares";
  const target = `${isOfSquares ? "a subgroup that holds all squares in " : ""}the ${groupOf(report)}`;
  const isTrivial = (report.ideals === 0 || report.bound === 1) && !isOfSquares;
  const sequel = isTrivial ? ` There are none, so ${report.order || report.modulus ? "that group is trivial" : "the class number is one"}.` : "";
  return `The prime ideals of norm at most ${report.bound}${scope} generate ${target}.${sequel}`;
}

/**
 * To four places, or to five digits if it is below 1. It may be too large for a JavaScript number.
 * @param {string} decimal
 */
export function rounded(decimal) {
  const [, whole, fraction, exponent] = decimal.match(/^(\d+)\.(\d{5,})(e\d+)?$/) ?? [];
  if (whole === undefined) {
    return decimal;
  } else if (whole === "0") {
    return Number(decimal).toPrecision(5);
  }
  const digits = String((BigInt(whole + fraction.slice(0, 5)) + 5n) / 10n);
  return `${digits.slice(0, -4)}.${digits.slice(-4)}${exponent ?? ""}`;
}

/**
 * @param {Report} report
 * @param {string} ideal
 */
function logSentence(report, ideal) {
  const { logs = [], modulus } = report;
  const name = ideal.length <= LONGEST_NAME ? ` ${ideal}` : "";
  const verdicts = logs.map(({ principal }) => `${principal ? "" : "not "}${modulus ? "trivial" : "principal"}`).join(", ");
  const subject = logs.length === 1 ? `ideal${name} is` : `ideals${name} are`;
  return `The ${subject} ${verdicts}${modulus ? ` in the ${groupOf(report)}` : report.order ? " in the order" : ""}.`;
}

/**
 * @param {Report} report
 * @param {string} [ideal] As the user wrote it.
 */
export function headline(report, ideal = "") {
  if (report.logs) {
    return logSentence(report, ideal);
  } else if (report.rank !== undefined) {
    return `The ${report.prime}-rank of the class group is ${report.rank}.`;
  } else if (report.s_class_group) {
    return `The S-class group is ${structure(report.s_class_group)}.`;
  }
  const regulator = report.regulator === undefined ? "" : ` The regulator is about ${rounded(report.regulator)}.`;
  return report.class_group ? `The ${groupOf(report)} is ${structure(report.class_group)}.${regulator}` : boundSentence(report);
}

/** @typedef {[string, string | string[] | number | false | undefined]} Row */

/**
 * What the result is about, and what it assumes.
 * @param {Report} report
 * @param {string} ideal
 * @returns {Row[]}
 */
function subject(report, ideal) {
  const { order, modulus } = report;
  const places = modulus?.real_places.length ? `the real places ${modulus.real_places.join(", ")}` : "no real place";
  return [
    ["Field", report.polynomial ?? `the compositum of ${report.compositum?.join(", ")}`],
    ["x is", report.primitive_element],
    ["Order", order && `Z[${order.generators.join(", ")}]`],
    ["Index of the order", order?.index],
    ["Discriminant of the order", order?.discriminant],
    ["Modulus", modulus && `(${modulus.generators.join(", ")}), with ${places}`],
    ["Ideal", report.logs && ideal],
    ["S", report.s_ideals && (report.s_ideals.length > 0 ? report.s_ideals.map(({ p, a }) => `(${p}, ${a})`) : "empty")],
    ["Assumes", report.assumes.join(", ") || "nothing"],
  ];
}

/**
 * @param {Report} report
 * @returns {Row[]}
 */
function classes({ logs = [] }) {
  const power = (/** @type {string} */ exponent, /** @type {number} */ place) => (exponent === "0" ? [] : [`g${place + 1}^${exponent}`]);
  return logs.flatMap(({ norm, exponents, principal, generator }) => {
    const powers = exponents.flatMap(power).join(" * ");
    return /** @type {Row[]} */ ([
      ["Norm of the ideal", norm],
      ["Its class", !principal && `that of ${powers}, where gN is generator N below`],
      [principal ? "It is generated by" : "It equals", generator && (principal ? product(generator) : `${powers} times the principal ideal of ${product(generator)}`)],
    ]);
  });
}

/**
 * A list among the values is to be numbered.
 * @param {Report} report
 * @param {string} [ideal]
 * @returns {[string, string | string[]][]}
 */
export function facts(report, ideal = "") {
  const multiple = report.discriminant_exact ? "" : ", or a divisor of that";
  const isInHeadline = headline(report) === boundSentence(report);

  /** @type {Row[]} */
  const rows = [
    ...subject(report, ideal),
    ...classes(report),
    ["S-units", report.s_units?.map(product)],
    ["Their valuations at S", report.valuations?.map((values) => `[${values.join(", ")}]`)],
    ["Degree", `${report.degree}, signature (${report.signature.join(", ")})`],
    [report.order ? "Discriminant of the field" : "Discriminant", report.discriminant + multiple],
    ["Class group", Boolean(report.logs ?? report.s_class_group ?? report.prime) && report.class_group && structure(report.class_group)],
    ["Class number", report.class_number],
    ["That of the real subfield", report.plus_class_number],
    ["Generators", report.cyclic_generators?.map(product)],
    ["Narrow group", report.narrow_class_group && structure(report.narrow_class_group)],
    ["Regulator", report.regulator],
    ["Roots of unity", report.roots_of_unity],
    ["Fundamental units", report.units?.map(product)],
    [report.method === "least" ? "Least bound" : "Bound", report.bound !== null && !isInHeadline && boundSentence(report)],
    ["Prime ideals up to the bound", report.ideals !== null && String(report.ideals)],
    ["Method", report.subfields ? `from ${report.subfields} subfields, which gives no generators and no bound` : report.method],
    ["Checked", report.checked?.join(", ")],
    ["Not checked", report.ignored?.join(", ")],
  ];
  return rows.filter(([, value]) => value && String(value) !== "").map(([label, value]) => [label, Array.isArray(value) ? value : String(value)]);
}
