// Ties the form to the library.

import { button, byId } from "./dom.js";
import { Engine, Failure } from "./engine.js";
import { comparison, witnessFigures } from "./figures.js";
import { Pace } from "./pace.js";
import { commandNamed, fromLink, isTooLarge, toLink, toRequest, toShell } from "./question.js";
import { commandView, faultView, resultView } from "./views.js";

/** @typedef {import("./types").Question} Question */
/** @typedef {import("./types").Report} Report */

const EXAMPLES = ["x^3 - nextprime(10^20)", "x^2 + 3299", "x^2 - 79", "polcyclo(39)", "Q(2^(1/3), zeta_3)"];
const MILLISECONDS_AFTER_TYPING = 400;
const MILLISECONDS_BETWEEN_ESTIMATES = 250;

const form = byId("form", HTMLFormElement);
const field = byId("field", HTMLTextAreaElement);
const ideal = byId("ideal", HTMLInputElement);
const unconditional = byId("unconditional", HTMLInputElement);
const certificate = byId("certificate", HTMLInputElement);
const result = byId("result", HTMLElement);
const figures = byId("figures", HTMLElement);
const running = byId("running", HTMLElement);

const engine = new Engine();
/** The number of the latest job. An earlier one must show nothing more. */
let latest = 0;
let typing = 0;

/** @param {Pace} pace */
function showProgress(pace) {
  const [{ words, share }, bar] = [pace.describe(), byId("bar", HTMLProgressElement)];
  byId("progress", HTMLElement).textContent = words;
  if (share === undefined) {
    bar.removeAttribute("value");
  } else {
    bar.value = share;
  }
  running.hidden = false;
}

/**
 * Runs a job in place of any other, with a bar if it takes long.
 * @param {(ask: (request: object) => Promise<Report>) => Promise<void>} work
 * @param {(failure: Failure) => Node[]} viewOfFailure
 */
async function job(work, viewOfFailure) {
  const [own, pace] = [++latest, new Pace()];
  clearTimeout(typing);
  result.replaceChildren();
  figures.replaceChildren();
  const ticking = setInterval(() => own === latest && showProgress(pace), MILLISECONDS_BETWEEN_ESTIMATES);

  try {
    await work((request) => (own === latest ? engine.report(request, (progress) => pace.record(progress)) : Promise.reject(new Error())));
  } catch (error) {
    // A result that is shown already stays, though its pictures fail.
    if (own === latest && !result.hasChildNodes()) {
      result.replaceChildren(...viewOfFailure(error instanceof Failure ? error : new Failure("crash", String(error))));
    }
  } finally {
    clearInterval(ticking);
    running.hidden ||= own === latest;
  }
}

/**
 * @param {Report} ours
 * @param {(method: string) => Promise<Report>} by
 */
async function drawFigures(ours, by) {
  if (ours.bound === null || ours.certificate === undefined) {
    return;
  }
  const { witness, start } = JSON.parse(ours.certificate);
  figures.replaceChildren(...witnessFigures(witness, Number(start ?? ours.bound)));

  const boundBy = async (/** @type {string} */ method) => (await by(method)).bound ?? 1;
  figures.prepend(
    comparison([
      ["Minkowski", await boundBy("minkowski")],
      ["Bach", Math.max(1, Math.floor(12 * ours.log_discriminant ** 2))],
      ["PARI and Hecke", await boundBy("bdf")],
      ["Grenié and Molteni", await boundBy("t2plus")],
      [ours.method === "least" ? "The least bound" : "classbound", ours.bound],
    ]),
  );
}

/**
 * @param {Question} question
 * @param {Failure} failure
 */
function viewOfFailure(question, { kind, message }) {
  if (kind === "stopped" || kind === "crash") {
    return commandView(message, toShell(question));
  }
  return faultView("There is no result.", message, /^(in )?ideal/.test(message) ? question.ideal : question.field);
}

/**
 * @param {Question} question
 * @param {boolean} [insists] Whether to run it though the field is large.
 */
function run(question, insists = false) {
  history.replaceState(null, "", toLink(question));
  job(
    async (ask) => {
      const by = (/** @type {string} */ method) => ask({ command: "bound", field: question.field, method });
      const needsGroup = question.command !== "bound" || question.unconditional;
      // A text that only the command itself accepts is left to it.
      const size = needsGroup && !insists ? await by("minkowski").catch(unlessRefused) : undefined;
      if (size && isTooLarge(question, size)) {
        result.replaceChildren(...commandView("This field is too large for a browser.", toShell(question), () => run(question, true)));
        return;
      }
      const report = await ask(toRequest(question));
      result.replaceChildren(...resultView(report));
      await drawFigures(report, by);
    },
    (failure) => viewOfFailure(question, failure),
  );
}

/** @param {unknown} error */
function unlessRefused(error) {
  if (!(error instanceof Failure) || ["stopped", "crash"].includes(error.kind)) {
    throw error;
  }
  return undefined;
}

/** @param {import("./types").Command} command */
function runForm(command) {
  run({ command, field: field.value, ideal: ideal.value, unconditional: unconditional.checked });
}

function runLink() {
  const question = fromLink(location.hash);
  if (question.field !== "") {
    [field.value, ideal.value, unconditional.checked] = [question.field, question.ideal, question.unconditional];
    run(question);
  }
}

/**
 * PowerShell saves text as UTF-16.
 * @param {File} file
 */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

/** @param {File | undefined} file */
function verify(file) {
  if (file) {
    job(
      async (ask) => result.replaceChildren(...resultView(await ask({ command: "verify", certificate: await textOf(file) }))),
      ({ kind, message }) =>
        kind === "stopped" || kind === "crash" ? commandView(message, "classbound verify FILE") : faultView(`${file.name} is refused.`, message),
    );
  }
}

for (const example of EXAMPLES) {
  const choose = () => {
    field.value = example;
    runForm("bound");
  };
  byId("examples", HTMLElement).append(" ", button(example, choose));
}

form.onsubmit = (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  runForm(commandNamed(event.submitter?.getAttribute("value") ?? null));
};
field.oninput = () => {
  clearTimeout(typing);
  // A result for the text before must not stand under this one.
  latest += 1;
  engine.stop();
  running.hidden = true;
  result.replaceChildren();
  figures.replaceChildren();
  typing = field.value.trim() === "" ? 0 : setTimeout(() => runForm("bound"), MILLISECONDS_AFTER_TYPING);
};
ideal.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  if (event.key === "Enter") {
    event.preventDefault();
    runForm("log");
  }
};
byId("stop", HTMLButtonElement).onclick = () => {
  engine.stop();
  field.focus();
};
certificate.onchange = () => {
  verify(certificate.files?.[0]);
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
    verify(event.dataTransfer?.files[0]);
  }
};

window.onhashchange = runLink;
runLink();
