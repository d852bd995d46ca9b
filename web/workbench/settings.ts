/** A program and its machine as plain data: what `secd lab` hands to the page, and what a link or a draft carries. */
import type { LanguageName } from "../../assembler/image/image.js";
import { type Check, isCount, isText, listOf, oneOf, optional, record } from "../../base/shapes.js";
import { STARTS, type Start } from "../../compiler/oxford/loader.js";
import { findLanguage } from "../../toolchain/languages/index.js";

/** The name that messages give the text in the editor. */
export const SOURCE_NAME = "source";

/** Every step looks at the whole heap, which a larger one would make slow. */
export const MAX_HEAP: number = 2 ** 20;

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
  readonly language: LanguageName;
  /** For an Oxford program, its input. */
  readonly args: string;
  readonly heap: string;
  readonly optimize: boolean;
  readonly start?: Start;
  /** What the user calls the program. */
  readonly name?: string;
  readonly breakpoints?: Breakpoints;
  /** Where a link goes to, and the layout that it shows. */
  readonly cycle?: number;
  readonly layout?: string;
}

const FILE = { file: isText, text: isText };
const own: Check = optional(
  record({ ...FILE, includes: listOf(record({ ...FILE, path: isText, from: isText })) }),
);

const CHECKS: Readonly<Record<keyof Settings, Check>> = {
  text: isText,
  language: (name) => findLanguage(name) !== undefined,
  args: isText,
  heap: isText,
  optimize: oneOf([true, false]),
  start: optional(oneOf(STARTS)),
  name: optional(isText),
  breakpoints: optional(record({ lines: listOf(isCount), rows: listOf(isText) })),
  cycle: optional(isCount),
  layout: optional(isText),
  microcode: isText,
  own,
  chip: optional(isText),
  collector: optional(isText),
  ownCollector: own,
  edits: optional(listOf(record(FILE))),
};

export function isSettings(value: unknown): value is Settings {
  return record(CHECKS)(value);
}

/** Only the keys that say what the machine is, and each of them, so that these replace another's when they are spread. */
export function machineIn(settings: MachineSettings): MachineSettings {
  const { microcode, own, chip, collector, ownCollector, edits } = settings;
  return { microcode, own, chip, collector, ownCollector, edits };
}
