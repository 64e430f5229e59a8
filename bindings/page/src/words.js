// A result in words: one sentence that says what is proved, and a list of its values.

/** @typedef {import("./types").Report} Report */
/** @typedef {import("./types").Power} Power */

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
  const target = `${report.subgroup === "squares" ? "a subgroup that holds all squares in " : ""}the ${groupOf(report)}`;
  return `The prime ideals of norm at most ${report.bound}${scope} generate ${target}.`;
}

/** @param {Report} report */
export function headline(report) {
  if (report.logs) {
    const verdict = (/** @type {{principal: boolean}} */ { principal }) => (principal ? "principal" : "not principal");
    return `The ${report.logs.length === 1 ? "ideal is" : "ideals are"} ${report.logs.map(verdict).join(", ")}.`;
  }
  if (report.rank !== undefined) {
    return `The ${report.prime}-rank of the class group is ${report.rank}.`;
  }
  const regulator = report.regulator === undefined ? "" : ` The regulator is about ${report.regulator.replace(/(\.\d{4})\d+/, "$1")}.`;
  return report.class_group ? `The ${groupOf(report)} is ${structure(report.class_group)}.${regulator}` : boundSentence(report);
}

/**
 * @param {Report} report
 * @returns {[string, string][]}
 */
export function facts(report) {
  const { order, modulus, logs = [] } = report;
  const products = (/** @type {Power[][] | undefined} */ list) => list?.map(product).join("\n");
  const multiple = report.discriminant_exact ? "" : ", or a divisor of that";

  /** @type {[string, string | number | false | undefined][]} */
  const rows = [
    ["Assumes", report.assumes.join(", ") || "nothing"],
    ...logs.flatMap(({ norm, exponents, principal, generator }) => /** @type {[string, string | false | undefined][]} */ ([
      ["Norm of the ideal", norm],
      ["Its exponents", !principal && `[${exponents.join(", ")}] on the generators`],
      [principal ? "Its generator" : "Its quotient by those", generator && product(generator)],
    ])),
    ["Field", report.polynomial ?? `the compositum of ${report.compositum?.join(", ")}`],
    ["x is", report.primitive_element],
    ["Note", report.notes?.join(" ")],
    ["Degree", `${report.degree}, signature (${report.signature.join(", ")})`],
    ["Discriminant", report.discriminant + multiple],
    ["Order", order && `Z[${order.generators.join(", ")}]`],
    ["Modulus", modulus && `(${modulus.generators.join(", ")}), with the real places [${modulus.real_places.join(", ")}]`],
    ["Class group", logs.length > 0 && report.class_group && structure(report.class_group)],
    ["Class number", report.class_number],
    ["That of the real subfield", report.plus_class_number],
    ["Generators", products(report.cyclic_generators)],
    ["Narrow group", report.narrow_class_group && structure(report.narrow_class_group)],
    ["Regulator", report.regulator],
    ["Roots of unity", report.roots_of_unity],
    ["Fundamental units", products(report.units)],
    ["S", report.s_ideals?.map(({ p, a }) => `(${p}, ${a})`).join(", ")],
    ["S-class group", report.s_class_group && structure(report.s_class_group)],
    ["S-units", products(report.s_units)],
    [report.method === "least" ? "Least bound" : "Bound", report.bound !== null && headline(report) !== boundSentence(report) && boundSentence(report)],
    ["Prime ideals up to the bound", report.ideals !== null && String(report.ideals)],
    ["Method", report.method],
    ["Checked", report.checked?.join(", ")],
    ["Not checked", report.ignored?.join(", ")],
  ];
  return rows.filter(([, value]) => value).map(([label, value]) => [label, String(value)]);
}
