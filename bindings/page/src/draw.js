// Draws the page from the state.

import { byId } from "./dom.js";
import { figuresOf } from "./figures.js";
import { BOXES } from "./question.js";
import { viewOf } from "./views.js";

/** @typedef {import("./types").State} State */

/** A shorter run shows no bar, which would only flicker. */
const MILLISECONDS_BEFORE_A_BAR = 200;

const unconditional = byId("unconditional", HTMLInputElement);
const more = byId("more", HTMLDetailsElement);
const running = byId("running", HTMLElement);
const result = byId("result", HTMLElement);

/** @param {import("./types").Box} name */
const box = (name) => /** @type {HTMLInputElement} */ (byId(name, HTMLElement));

/** What the result box and the pictures show. They are left alone while that stays, and so is a selection in them. */
const drawn = { result: /** @type {unknown} */ (undefined), figures: /** @type {unknown} */ (undefined) };

/** @returns {Partial<import("./types").Question>} */
export const formValues = () => ({ ...Object.fromEntries(BOXES.map((name) => [name, box(name).value])), unconditional: unconditional.checked });

/** @param {State} state */
function drawForm({ question, outcome, isOfFiles }) {
  for (const name of BOXES.filter((name) => box(name).value !== question[name])) {
    box(name).value = question[name];
    more.open ||= question[name] !== "" && more.contains(box(name));
  }
  unconditional.checked = question.unconditional;
  byId("in-use", HTMLElement).hidden = (question.order + question.modulus + question.places).trim() === "";

  const shown = outcome && outcome.kind !== "verdicts" && !isOfFiles ? question.command : undefined;
  for (const button of document.querySelectorAll("button[type=submit]")) {
    button.setAttribute("aria-current", String(button.getAttribute("value") === shown));
  }
}

/** @param {State} state */
export function drawProgress({ outcome, isTyped }) {
  if (outcome?.kind !== "running" || outcome.pace.milliseconds < MILLISECONDS_BEFORE_A_BAR) {
    running.hidden = true;
    return;
  }
  const [{ words, share }, bar] = [outcome.pace.describe(), byId("bar", HTMLProgressElement)];
  byId("progress", HTMLElement).textContent = words;
  if (share === undefined) {
    bar.removeAttribute("value");
  } else {
    bar.value = share;
  }
  if (running.hidden) {
    running.hidden = false;
    bringIntoView(running, isTyped);
  }
}

/**
 * @param {HTMLElement} part
 * @param {boolean | undefined} isTyped The box that the user is typing in must stay in view.
 */
function bringIntoView(part, isTyped) {
  if (!isTyped) {
    part.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {State} state
 * @param {import("./types").Ask} ask
 */
export function draw(state, ask) {
  const { question, outcome, notice = "", isTyped } = state;
  drawForm(state);
  drawProgress(state);
  byId("notice", HTMLElement).textContent = notice;

  const content = outcome?.kind === "result" ? outcome.report : outcome;
  if (drawn.result !== content) {
    drawn.result = content;
    result.replaceChildren(...(outcome ? viewOf(outcome, question, ask) : []));
    bringIntoView(result, isTyped || !result.hasChildNodes());
  }
  if (drawn.figures !== outcome) {
    drawn.figures = outcome;
    byId("figures", HTMLElement).replaceChildren(...(outcome?.kind === "result" ? figuresOf(outcome) : []));
  }
}
