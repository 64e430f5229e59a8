// The state of the page, and the JSON of the library. docs/command.md gives the keys of that.

import type { Failure } from "./engine.js";
import type { Pace } from "./pace.js";

export type Command = "bound" | "classgroup" | "units" | "log" | "sunits" | "rank";

/** The ids of the form's boxes for text. */
export type Box = "field" | "order" | "modulus" | "places" | "hints" | "ideal" | "s" | "prime";

/** What the form holds, and the button that was pressed. */
export interface Question extends Record<Box, string> {
  command: Command;
  unconditional: boolean;
  /** Whether to run it though it is foretold to be long. */
  anyway: boolean;
}

/** Asks the question on the screen, with some changes. */
export type Ask = (changes: Partial<Question>) => void;

export type Bounds = [string, number | string][];

export interface Verdict {
  name: string;
  found: Report | Failure;
}

export type Outcome =
  | { kind: "running"; pace: Pace }
  | { kind: "result"; report: Report; bounds?: Bounds }
  | { kind: "failed"; failure: Failure; shell?: string }
  | { kind: "large"; seconds: number; shell: string }
  | { kind: "verdicts"; verdicts: Verdict[] };

export interface State {
  question: Question;
  outcome?: Outcome;
  notice?: string;
  /** Whether the outcome came unasked, from typing. */
  isTyped?: boolean;
  /** Whether it is about certificates. */
  isOfFiles?: boolean;
}

export interface Request {
  command: Command;
  field: string;
  order?: string;
  modulus?: string;
  real_places?: string;
  hints?: string[] | "";
  ideals?: string[];
  prime?: string;
  generator?: boolean;
  unconditional: boolean;
  subfields?: boolean;
}

export interface Library {
  answer(request: object): Promise<Report>;
  forecast(request: Request): Promise<{ seconds: number; subfields: boolean }>;
}

export interface Power {
  a: string;
  exponent: string;
  p?: number | string;
}

export interface Report {
  polynomial: string | null;
  compositum?: string[];
  degree: number;
  signature: [number, number];
  discriminant: string;
  discriminant_exact: boolean;
  log_discriminant: number;
  method: string;
  /** A long one is kept as a string. */
  bound: number | string | null;
  ideals: number | null;
  subgroup: string;
  assumes: string[];
  notes?: string[];
  primitive_element?: string;
  order?: { generators: string[]; discriminant: string; index?: string };
  modulus?: { generators: string[]; real_places: number[] };
  coprime_to?: string;
  class_group?: string[];
  class_number?: string;
  cyclic_generators?: Power[][];
  narrow_class_group?: string[];
  plus_class_number?: string;
  roots_of_unity?: number;
  regulator?: string;
  units?: Power[][];
  s_ideals?: { p: number | string; a: string }[];
  s_class_group?: string[];
  s_units?: Power[][];
  valuations?: string[][];
  subfields?: number;
  prime?: number | string;
  rank?: number;
  logs?: { exponents: string[]; principal: boolean; norm: string; generator?: Power[] }[];
  checked?: string[];
  ignored?: string[];
  certificate?: string;
}

export interface Witness {
  x?: number;
  steps?: number[];
}

export interface Progress {
  label: string;
  reached: number;
  /** It is 0 if there is no telling. */
  expected: number;
}

export type Message = { progress: Progress } | { answer: string } | { crash: string };
