// The two pictures of a bound: beside the others, and its witness.

import { element, shape } from "./dom.js";

const WIDTH = 340;
const ROW = 36;
const CURVE = { left: 8, right: WIDTH - 8, top: 12, bottom: 156, points: 200 };

/**
 * @param {string} caption
 * @param {number} height
 * @param {SVGElement[]} shapes
 */
function figure(caption, height, shapes) {
  const picture = shape("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": caption }, ...shapes);
  return element("figure", {}, picture, element("figcaption", {}, caption));
}

/** @param {number | string} value It may have thousands of digits. */
function short(value) {
  const digits = String(value);
  return digits.length <= 10 ? digits : `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}`;
}

/**
 * Bars to one scale. The two largest would dwarf the others, so they may be cut off.
 * @param {import("./types").Bounds} bounds The last is ours.
 */
function comparison(bounds) {
  const sizes = bounds.map(([, bound]) => Number(bound)).sort((a, b) => a - b);
  const scale = Math.min(sizes[sizes.length - 1], 1.25 * sizes[sizes.length - 3]);

  const rows = bounds.flatMap(([name, bound], place) => {
    const [y, share] = [place * ROW + 18, Number(bound) / scale];
    const end = Math.max(2, WIDTH * Math.min(share, 1));
    const tip = share > 1 ? `L${end - 8},${y} L${end},${y + 6} L${end - 8},${y + 12}` : `H${end} v12`;
    return [
      shape("text", { x: 0, y: y - 5 }, name),
      shape("text", { x: WIDTH, y: y - 5, "text-anchor": "end" }, short(bound)),
      shape("path", { d: `M0,${y} ${tip} H0 Z`, class: place === bounds.length - 1 ? "ours" : "bar" }),
    ];
  });
  return figure("Five bounds for this field. A pointed bar is too long to show.", bounds.length * ROW, rows);
}

/**
 * F, from the share of its support. docs/proofs/bound.md defines both kinds.
 * @param {import("./types").Witness} witness
 * @param {number} length
 * @returns {(share: number) => number}
 */
function testFunction({ steps }, length) {
  if (!steps) {
    return (share) => {
      const u = share * length;
      return Math.exp(u / 2) * (u > length / 2 ? length - u : u - 2 + 2 * Math.exp(length / 2 - u));
    };
  }
  const atLag = (/** @type {number} */ lag) => steps.slice(lag).reduce((sum, step, place) => sum + step * steps[place], 0);
  return (share) => {
    const [position, lag] = [share * steps.length, Math.floor(share * steps.length)];
    return atLag(lag) + (position - lag) * (atLag(lag + 1) - atLag(lag));
  };
}

/**
 * Nothing, for a proof that has no test function.
 * @param {import("./types").Witness} witness
 * @param {number} bound
 * @param {string} sequel What the caption says of a later, smaller bound.
 */
function witnessFigures(witness, bound, sequel) {
  if (witness.x === undefined) {
    return [];
  }
  const length = Math.log(witness.x);
  const value = testFunction(witness, length);
  const values = Array.from({ length: CURVE.points + 1 }, (_, place) => value(place / CURVE.points));

  const [lowest, highest] = [Math.min(0, ...values), Math.max(...values)];
  const x = (/** @type {number} */ share) => CURVE.left + share * (CURVE.right - CURVE.left);
  const y = (/** @type {number} */ height) => CURVE.bottom - ((height - lowest) / (highest - lowest)) * (CURVE.bottom - CURVE.top);
  const points = values.map((height, place) => `${x(place / CURVE.points).toFixed(1)},${y(height).toFixed(1)}`);
  const share = Math.min(1, Math.log(bound) / length);
  const below = points.slice(0, Math.round(share * CURVE.points) + 1);

  return [
    figure(`The witness: the test function in the explicit formula that proves the bound ${bound}, against the logarithm of the norm.${sequel}`, 180, [
      shape("polygon", { points: [`${x(0)},${y(0)}`, ...below, `${x(share)},${y(0)}`].join(" "), class: "shade" }),
      shape("line", { x1: x(0), x2: x(1), y1: y(0), y2: y(0), class: "axis" }),
      shape("line", { x1: x(share), x2: x(share), y1: CURVE.top, y2: y(0), class: "mark" }),
      shape("polyline", { points: points.join(" "), class: "curve" }),
      shape("text", { x: x(share) + (share > 0.4 ? -4 : 4), y: CURVE.top + 8, "text-anchor": share > 0.4 ? "end" : "start" }, `bound ${bound}`),
      shape("text", { x: x(0), y: 174 }, "norm 1"),
      shape("text", { x: x(1), y: 174, "text-anchor": "end" }, `norm ${witness.x}`),
    ]),
  ];
}

/** @param {{report: import("./types").Report, bounds?: import("./types").Bounds}} result */
export function figuresOf({ report, bounds }) {
  const { witness = {}, start = report.bound } = JSON.parse(report.certificate ?? "{}");
  const isLowered = report.method === "least" && Number(start) !== Number(report.bound);
  const sequel = isLowered ? ` The search starts from that bound. Its relations then show that ${report.bound} is the least one that holds.` : "";
  return [...(bounds ? [comparison(bounds)] : []), ...witnessFigures(witness, Number(start), sequel)];
}
