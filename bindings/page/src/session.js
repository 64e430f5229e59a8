// The one state of the page, and all that changes it. The outcome always belongs to the question.

import { Engine, Failure, parsed } from "./engine.js";
import { Pace } from "./pace.js";
import { BLANK, fromLink, fromReport, toLink } from "./question.js";
import { answering, verifying } from "./runs.js";
import { Trail } from "./trail.js";

/** @typedef {import("./types").Question} Question */
/** @typedef {import("./types").State} State */

const MILLISECONDS_AFTER_TYPING = 400;
/** The user is told if a run that has taken longer is given up. */
const MILLISECONDS_OF_A_LONG_RUN = 1000;
const GIVEN_UP = "This has ended the run before it. Go back in the browser to start that again.";

export class Session {
  /** @type {State} */
  #state = { question: BLANK };
  #engine = new Engine();
  #trail = new Trail();
  /** It stands for the latest run. An earlier one must show nothing more. */
  #run = Symbol();
  #typing = 0;
  #draw;

  /** @param {(state: State) => void} draw */
  constructor(draw) {
    this.#draw = draw;
  }

  get state() {
    return this.#state;
  }

  /** @param {State} state */
  #show(state) {
    this.#state = state;
    this.#draw(state);
  }

  #cancel() {
    clearTimeout(this.#typing);
    this.#run = Symbol();
    this.#engine.stop();
  }

  /**
   * Gives up what is shown, and gives the notice for that. The history keeps it if it is worth going back to.
   * @param {Question} next
   */
  #leaveFor(next) {
    const { outcome, notice } = this.#state;
    const wasLong = outcome?.kind === "running" && outcome.pace.milliseconds > MILLISECONDS_OF_A_LONG_RUN;
    if (wasLong) {
      this.#trail.keep();
    }
    this.#cancel();
    this.#trail.leave(toLink(next));
    return wasLong ? GIVEN_UP : outcome ? undefined : notice;
  }

  /**
   * @param {Omit<State, "outcome">} start
   * @param {(library: import("./types").Library) => AsyncGenerator<import("./types").Outcome>} work
   */
  async #start(start, work) {
    const [own, pace] = [this.#run, new Pace()];
    const call = async (/** @type {object} */ request, /** @type {boolean} */ foretells) => {
      if (own !== this.#run) {
        throw new Failure("stopped", "Stopped.");
      }
      return parsed(await this.#engine.answer(request, { foretells, watcher: (progress) => pace.record(progress) }));
    };
    this.#show({ ...start, outcome: { kind: "running", pace } });

    for await (const outcome of work({ answer: (request) => call(request, false), forecast: (request) => call(request, true) })) {
      if (own !== this.#run) {
        return;
      }
      const valid = outcome.kind === "verdicts" && outcome.verdicts.find(({ found }) => !(found instanceof Failure));
      const question = valid ? fromReport(/** @type {import("./types").Report} */ (valid.found)) : this.#state.question;
      this.#show({ ...this.#state, question, outcome });
      this.#trail.name(toLink(question));
      if (outcome.kind === "result" || outcome.kind === "verdicts") {
        this.#trail.keep({ question, outcome });
      }
    }
  }

  /**
   * @param {Question} question
   * @param {boolean} [isTyped] Whether the user may still be typing.
   */
  ask(question, isTyped = false) {
    const { outcome } = this.#state;
    const isUnderWay = outcome?.kind === "result" || (outcome?.kind === "running" && !this.#state.isOfFiles);
    if (isUnderWay && toLink(question) === toLink(this.#state.question)) {
      return this.#show({ ...this.#state, question, isTyped });
    }
    const notice = this.#leaveFor(question);
    this.#trail.name(toLink(question));
    this.#start({ question, notice, isTyped }, (library) => answering(question, library));
  }

  /**
   * Takes in what the form holds now. A new field gets its bound unasked.
   * @param {Partial<Question>} values
   */
  edit(values) {
    const [before, edited] = [this.#state.question, { ...this.#state.question, ...values }];
    if (toLink(edited) === toLink(before)) {
      return this.#show({ ...this.#state, question: edited });
    }
    const command = edited.field.trimEnd() === before.field.trimEnd() ? before.command : "bound";
    const question = { ...edited, command, anyway: false };
    this.#show({ question, notice: this.#leaveFor(question), isTyped: true });
    if (command === "bound" && question.field.trim() !== "") {
      this.#typing = setTimeout(() => this.ask(this.#state.question, true), MILLISECONDS_AFTER_TYPING);
    }
  }

  /** @param {File[]} files */
  verify(files) {
    const { question } = this.#state;
    if (files.length > 0) {
      this.#start({ question, notice: this.#leaveFor(question), isOfFiles: true }, (library) => verifying(files, library));
    }
  }

  stop() {
    this.#engine.stop();
  }

  /** Shows what the address bar names. */
  followLink() {
    this.#cancel();
    const [known, question] = [this.#trail.recalled(), fromLink(location.hash)];
    if (known || question.field === "") {
      this.#show(known ?? { question });
    } else {
      this.#start({ question }, (library) => answering(question, library));
    }
  }
}
