// What the result box can hold.

import { button, element } from "./dom.js";
import { facts, headline } from "./words.js";

/** @param {string} text */
function download(text) {
  const href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/json" }));
  element("a", { href, download: "certificate.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {HTMLButtonElement} pressed */
async function copyLink(pressed) {
  try {
    await navigator.clipboard.writeText(location.href);
    pressed.textContent = "Link copied";
  } catch {
    pressed.textContent = "Copy it from the address bar";
  }
}

/** @param {import("./types").Report} report */
export function resultView(report) {
  const { certificate, checked } = report;
  const rows = facts(report).flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]);
  const title = element("h2", {}, checked ? `The certificate is valid. ${headline(report)}` : headline(report));
  const actions = certificate ? [button("Download the certificate", () => download(certificate)), button("Copy a link", copyLink)] : [];
  return [title, element("dl", {}, ...rows), ...(actions.length > 0 ? [element("div", { className: "row" }, ...actions)] : [])];
}

/**
 * The line of a text that a message points at, with a mark under the place.
 * @param {string} message
 * @param {string} text
 */
function placeView(message, text) {
  const [, line = "1", column] = message.match(/\(at (?:line (\d+), )?column (\d+)\)/) ?? [];
  const characters = [...(text.split(/\r\n?|\n/)[Number(line) - 1] ?? "")];
  if (column === undefined || characters.length === 0) {
    return [];
  }
  const start = Math.max(0, Number(column) - 16);
  return [element("pre", {}, `${characters.slice(start, start + 28).join("")}\n${" ".repeat(Number(column) - 1 - start)}^`)];
}

/**
 * @param {string} title
 * @param {string} message
 * @param {string} [text] What the message is about.
 */
export function faultView(title, message, text = "") {
  return [element("h2", { className: "fault" }, title), element("p", {}, message), ...placeView(message, text)];
}

/**
 * @param {string} reason
 * @param {string} command
 * @param {() => void} [insist] Runs it here all the same.
 */
export function commandView(reason, command, insist) {
  return [
    element("h2", {}, reason),
    element("p", {}, "The command is faster, uses all cores and can resume a long run. Run it as:"),
    element("pre", {}, command),
    ...(insist ? [element("div", { className: "row" }, button("Try it here anyway", insist))] : []),
  ];
}
