/** A program and its machine as plain data: what `secd lab` hands to the page, and what a link or a draft carries. */
import { LANGUAGES, type Language } from "../assembler/image.js";
import { STARTS, type Start } from "../compiler/oxford/loader.js";

/** The name that messages give the text in the editor. */
export const SOURCE_NAME = "source";

export interface File {
  readonly file: string;
  readonly text: string;
}

/** A microprogram or a collector given to `secd lab`, with each file that it includes. */
export interface OwnMicrocode extends File {
  readonly includes: readonly (File & { readonly path: string; readonly from: string })[];
}

export interface MachineSettings {
  /** A built-in one, or "own". */
  readonly microcode: string;
  readonly own?: OwnMicrocode;
  /** For a microprogram of one's own that does not say. */
  readonly chip?: string;
  /** A built-in one, or "own". Missing for the microprogram's. */
  readonly collector?: string;
  readonly ownCollector?: OwnMicrocode;
  /** The files of microcode that have been changed in the page. A built-in one's name is like `calgary/mark.mc`. */
  readonly edits?: readonly File[];
}

export interface Breakpoints {
  readonly lines: readonly number[];
  /** Rows of the control store, as in `sweep+3`, which stays right when rows are added elsewhere. */
  readonly rows: readonly string[];
}

export interface Settings extends MachineSettings {
  readonly text: string;
  readonly language: Language;
  /** For an Oxford program, its input. */
  readonly args: string;
  readonly heap: string;
  readonly optimize: boolean;
  readonly start?: Start;
  /** What the user calls the program. */
  readonly name?: string;
  readonly breakpoints?: Breakpoints;
  /** Where a link goes to. */
  readonly cycle?: number;
}

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === "string";
const count: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const oneOf =
  (known: readonly unknown[]): Check =>
  (value) =>
    known.includes(value);
const record =
  (checks: Readonly<Record<string, Check>>): Check =>
  (value) =>
    Object.entries(checks).every(([key, check]) => check(Object(value)[key]));

const own: Check = optional(
  record({ file: text, text, includes: listOf(record({ file: text, text, path: text, from: text })) }),
);

const CHECKS: Readonly<Record<keyof Settings, Check>> = {
  text,
  language: oneOf(LANGUAGES),
  args: text,
  heap: text,
  optimize: oneOf([true, false]),
  start: optional(oneOf(STARTS)),
  name: optional(text),
  breakpoints: optional(record({ lines: listOf(count), rows: listOf(text) })),
  cycle: optional(count),
  microcode: text,
  own,
  chip: optional(text),
  collector: optional(text),
  ownCollector: own,
  edits: optional(listOf(record({ file: text, text }))),
};

export function isSettings(value: unknown): value is Settings {
  return record(CHECKS)(value);
}

/** Only the keys that say what the machine is, and each of them, so that these replace another's when they are spread. */
export function machineIn({
  microcode,
  own,
  chip,
  collector,
  ownCollector,
  edits,
}: MachineSettings): MachineSettings {
  return { microcode, own, chip, collector, ownCollector, edits };
}
