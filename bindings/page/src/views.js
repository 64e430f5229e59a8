// What the result box can hold.

import { inThePagesWords, speaksOfAnOrder, textInQuestion } from "./advice.js";
import { button, copyButton, element } from "./dom.js";
import { Failure } from "./engine.js";
import { roughly } from "./pace.js";
import { fromReport, toRequest } from "./question.js";
import { facts, headline } from "./words.js";

/** @typedef {import("./types").Question} Question */
/** @typedef {import("./types").Report} Report */
/** @typedef {import("./types").Ask} Ask */

const INSTALL = "cargo install --locked --path classbound";

const paragraph = (/** @type {(Node | string)[]} */ ...children) => element("p", {}, ...children);
const remark = (/** @type {(Node | string)[]} */ ...children) => element("p", { className: "faint" }, ...children);
const row = (/** @type {Node[]} */ ...children) => element("div", { className: "row" }, ...children);
const fault = (/** @type {string} */ title) => element("h2", { className: "fault" }, title);

/** @param {string} text */
function download(text) {
  const href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/json" }));
  element("a", { href, download: "certificate.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Report} report
 * @param {string} [ideal]
 */
function table(report, ideal) {
  const values = (/** @type {string | string[]} */ value) =>
    Array.isArray(value) ? element("ol", {}, ...value.map((item) => element("li", {}, item))) : value;
  return element("dl", {}, ...facts(report, ideal).flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, values(value))]));
}

/**
 * @param {string} text A message or a note.
 * @param {Ask} ask
 */
function offerOfTheOrder(text, ask) {
  const ofTheOrder = () => ask({ command: "classgroup", order: "x", modulus: "", anyway: false });
  return speaksOfAnOrder(text) ? [row(button("Class group of the order", ofTheOrder))] : [];
}

/**
 * @param {Report} report
 * @param {Question} question
 * @param {Ask} ask
 */
function resultView(report, question, ask) {
  const { certificate = "", notes = [], logs } = report;
  const ideal = question.ideal.trim();
  return [
    element("h2", {}, headline(report, ideal)),
    ...notes.flatMap((note) => [paragraph(note), ...offerOfTheOrder(note, ask)]),
    table(report, ideal),
    row(
      button("Download the certificate", () => download(certificate)),
      copyButton("Copy a link", () => location.href, "Copy it from the address bar"),
    ),
    ...(logs ? [remark("The certificate proves the group only. It does not hold the ideal or its class.")] : []),
  ];
}

/**
 * The line of a text that a message points at, with a mark under the place.
 * @param {string} message
 * @param {string} text
 */
function placeView(message, text = "") {
  const [, line = "1", column] = message.match(/\(at (?:line (\d+), )?column (\d+)\)/) ?? [];
  const characters = [...(text.split(/\r\n?|\n/)[Number(line) - 1] ?? "")];
  if (column === undefined || characters.length === 0) {
    return [];
  }
  const start = Math.max(0, Number(column) - 16);
  return [element("pre", {}, `${characters.slice(start, start + 28).join("")}\n${" ".repeat(Number(column) - 1 - start)}^`)];
}

/**
 * @param {string} shell
 * @param {Node[]} others Further buttons.
 */
function commandView(shell, ...others) {
  const manual = element("a", { href: "manual/index.html#three-ways-in" }, "The manual");
  return [
    paragraph("The command is faster, uses all cores and can resume a long run. Run it as:"),
    element("pre", {}, shell),
    row(copyButton("Copy the command", () => shell, "Select it, and copy it"), ...others),
    remark("To install it, get Rust and run ", element("code", {}, INSTALL), " in the project's source. ", manual, " has other ways."),
  ];
}

/** @param {Failure} failure */
const loadView = ({ message }) => [fault("The library could not be loaded."), paragraph(`Check the connection, and try again. The cause: ${message}`)];

/**
 * @param {{failure: Failure, shell?: string}} outcome
 * @param {Question} question
 * @param {Ask} ask
 */
function failureView({ failure, shell }, question, ask) {
  const { kind, message } = failure;
  if (kind === "load") {
    return loadView(failure);
  } else if (kind === "stopped" || kind === "crash") {
    return [element("h2", {}, message), ...(shell ? commandView(shell) : [])];
  }
  return [
    fault(kind === "limit" ? "This is beyond the limits of classbound." : "There is no result."),
    paragraph(inThePagesWords(message)),
    ...placeView(message, textInQuestion(message, toRequest(question))),
    ...offerOfTheOrder(message, ask),
  ];
}

/**
 * @param {import("./types").Verdict} verdict
 * @param {Ask | undefined} ask It is given where there are several verdicts.
 */
function verdictView({ name, found }, ask) {
  if (!(found instanceof Failure)) {
    const goOn = ask ? [row(button("Go on from it", () => ask({ ...fromReport(found), command: "bound" })))] : [];
    return [element("h2", {}, `${name} is valid. ${headline(found)}`), table(found), ...goOn];
  } else if (found.kind === "load") {
    return [fault(`${name} is not checked.`), ...loadView(found)];
  } else if (found.kind === "stopped" || found.kind === "crash") {
    return [fault(`${name} is not checked.`), paragraph(found.message), ...commandView("classbound verify FILE")];
  }
  return [fault(`${name} is refused.`), paragraph(inThePagesWords(found.message))];
}

/**
 * @param {import("./types").Verdict[]} verdicts
 * @param {Ask} ask
 */
function verdictsView(verdicts, ask) {
  const isOne = verdicts.length === 1;
  const others = verdicts.filter(({ found }) => found instanceof Failure).map(({ name }) => name);
  const summary = others.length > 0 ? fault(`Of ${verdicts.length} files, these are not shown to be valid: ${others.join(", ")}`) : element("h2", {}, `All ${verdicts.length} files are valid.`);
  return [...(isOne ? [] : [summary]), ...verdicts.map((verdict) => element("article", {}, ...verdictView(verdict, isOne ? undefined : ask)))];
}

/**
 * @param {import("./types").Outcome} outcome
 * @param {Question} question
 * @param {Ask} ask
 * @returns {Node[]}
 */
export function viewOf(outcome, question, ask) {
  switch (outcome.kind) {
    case "running":
      return [];
    case "result":
      return resultView(outcome.report, question, ask);
    case "failed":
      return failureView(outcome, question, ask);
    case "verdicts":
      return verdictsView(outcome.verdicts, ask);
    case "large":
      return [
        element("h2", {}, "This is too large for a browser."),
        paragraph(`By a rough estimate it would take ${roughly(outcome.seconds)} here.`),
        ...commandView(outcome.shell, button("Try it here anyway", () => ask({ anyway: true }))),
      ];
  }
}
