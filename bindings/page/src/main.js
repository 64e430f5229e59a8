// Ties the controls to the session.

import { button, byId } from "./dom.js";
import { draw, drawProgress, formValues } from "./draw.js";
import { BLANK, commandNamed } from "./question.js";
import { Session } from "./session.js";

const EXAMPLES = ["x^3 - nextprime(10^20)", "x^2 + 3299", "x^2 - 79", "polcyclo(39)", "Q(2^(1/3), zeta_3)"];
const MILLISECONDS_BETWEEN_ESTIMATES = 250;

const form = byId("form", HTMLFormElement);
const certificate = byId("certificate", HTMLInputElement);

/** @type {Session} */
const session = new Session((state) => draw(state, (changes) => session.ask({ ...session.state.question, ...changes })));

/** @param {string | null} name */
function askFor(name) {
  const [{ question }, command] = [session.state, commandNamed(name)];
  session.ask({ ...question, command, anyway: question.anyway && command === question.command });
}

for (const field of EXAMPLES) {
  const choose = () => session.ask({ ...BLANK, field, unconditional: session.state.question.unconditional });
  byId("examples", HTMLElement).append(" ", button(field, choose));
}

form.oninput = () => session.edit(formValues());
form.onsubmit = (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  askFor(event.submitter?.getAttribute("value") ?? null);
};

// Enter asks what its box is for. In a box that serves every command, it leaves a run or a result alone.
form.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  const box = event.target;
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing && (box instanceof HTMLInputElement || box instanceof HTMLTextAreaElement)) {
    event.preventDefault();
    if (box.dataset.command || !session.state.outcome) {
      askFor(box.dataset.command ?? session.state.question.command);
    }
  }
};

byId("stop", HTMLButtonElement).onclick = () => {
  session.stop();
  byId("field", HTMLTextAreaElement).focus({ preventScroll: true });
};
certificate.onchange = () => {
  session.verify([...(certificate.files ?? [])]);
  certificate.value = "";
};

const holdsFile = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files") ?? false;
document.ondragover = (event) => {
  if (holdsFile(event)) {
    event.preventDefault();
    document.body.classList.add("dropping");
  }
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  document.body.classList.remove("dropping");
  if (holdsFile(event)) {
    event.preventDefault();
    session.verify([...(event.dataTransfer?.files ?? [])]);
  }
};

setInterval(() => drawProgress(session.state), MILLISECONDS_BETWEEN_ESTIMATES);
window.onpopstate = () => session.followLink();

// On a slow connection, the user may have typed before this script came.
const typed = formValues();
session.followLink();
if (location.hash === "") {
  session.edit(typed);
}
