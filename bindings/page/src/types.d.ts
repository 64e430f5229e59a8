// The JSON of the library. docs/command.md gives the keys.

export type Command = "bound" | "classgroup" | "units" | "log";

/** What a link holds. */
export interface Question {
  command: Command;
  field: string;
  ideal: string;
  unconditional: boolean;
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
  order?: { generators: string[] };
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
  prime?: number | string;
  rank?: number;
  logs?: { exponents: string[]; principal: boolean; norm: string; generator?: Power[] }[];
  checked?: string[];
  ignored?: string[];
  certificate?: string;
}

export interface Witness {
  kind: string;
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
