/** The flags that several commands share. */

import { parseWholeNumber, shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { RunOptions } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { LANGUAGES } from "../../toolchain/languages/index.js";
import { warn } from "../io/terminal.js";
import type { Flags } from "./command.js";

export const OUTPUT = {
  output: {
    alias: "o",
    type: "string",
    requiresArg: true,
    describe: "Write to this file, not to standard output",
  },
} as const;

export const PROGRAM = {
  lang: {
    choices: LANGUAGES.map(({ name }) => name),
    requiresArg: true,
    describe: "The language, whatever the file's ending",
  },
  "args-file": { type: "string", requiresArg: true, describe: "Read more arguments from this file" },
  optimize: { alias: "O", type: "boolean", describe: "Compile LispKit to faster code, with tail calls" },
  apply: { type: "boolean", describe: "Treat a LispKit program as a function, even with no arguments" },
  stream: { type: "boolean", conflicts: "boot", describe: "Give an Oxford program its input as a stream" },
  boot: { type: "boolean", describe: "Run an Oxford program with no loader" },
} as const;

export const HEAP = {
  heap: {
    type: "string",
    requiresArg: true,
    describe: "Cells of memory, up to 16M",
    defaultDescription: "16384",
  },
} as const;

export const WRAP = {
  wrap: { type: "boolean", describe: "Let arithmetic wrap at 28 bits, not fault" },
} as const;

const namesOf = (kind: "microprograms" | "collectors"): string =>
  [...new Set([...CATALOGUES.values()].flatMap((known) => known[kind]))].join(", ");

export const MICROCODE = {
  chip: {
    choices: [...CATALOGUES.keys()],
    type: "string",
    requiresArg: true,
    describe: "The hardware",
    defaultDescription: "the microprogram's or the collector's, or the first",
  },
  microcode: {
    type: "string",
    requiresArg: true,
    describe: `${namesOf("microprograms")}, or a file of microassembly or a ROM table`,
    defaultDescription: "the chip's own",
  },
  collector: {
    type: "string",
    requiresArg: true,
    describe: `${namesOf("collectors")}, or a file`,
    defaultDescription: "the microprogram's own",
  },
} as const;

/** For commands that set several machines side by side. */
export const MICROCODES = {
  chip: { ...MICROCODE.chip, array: true },
  microcode: { ...MICROCODE.microcode, array: true },
  collector: { ...MICROCODE.collector, array: true, describe: `all, ${MICROCODE.collector.describe}` },
} as const;

export const EXPORTS = {
  csv: { type: "string", requiresArg: true, describe: "Write the rows to this file" },
  svg: { type: "string", requiresArg: true, describe: "Write a chart to this file" },
} as const;

export const LIMITS = {
  ...MICROCODE,
  ...HEAP,
  "max-cycles": { type: "string", requiresArg: true, describe: "Stop at this cycle" },
  ...WRAP,
} as const;

export const CHIP = {
  ...LIMITS,
  engine: {
    choices: ["fast", "reference"],
    default: "fast",
    requiresArg: true,
    describe: "Both give the same counts",
  },
} as const;

export const GC_CHECKS = {
  "verify-gc": { type: "boolean", describe: "Check each collection against an independent trace" },
  "gc-stress": { type: "boolean", describe: "Collect at every allocation" },
} as const;

export const FUEL = {
  fuel: {
    type: "string",
    requiresArg: true,
    describe: "Stop an evaluator after this much",
    defaultDescription: "10000000",
  },
} as const;

export const JSON_OUTPUT = {
  json: { type: "boolean", describe: "Print one JSON object" },
} as const;

export function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return (
    parseWholeNumber(String(text)) ??
    refuse(`--${flag} needs a whole number, but got "${shortened(String(text))}"`)
  );
}

/** `FIRST..LAST`, or one number. Undefined if it has more parts, or goes down. */
export function rangeIn(flag: string, text: string): [first: number, last: number] | undefined {
  const [first = 0, last = first, extra] = text.split(/\.\.|[-:]/).map((part) => wholeNumber(flag, part));
  return last < first || extra !== undefined ? undefined : [first, last];
}

export function runOptions(
  flags: Partial<Omit<Flags<typeof CHIP & typeof GC_CHECKS>, keyof typeof MICROCODE>>,
): RunOptions {
  return {
    heap: wholeNumber("heap", flags.heap),
    maxCycles: wholeNumber("max-cycles", flags["max-cycles"]),
    engine: flags.engine,
    wrap: flags.wrap,
    verifyGc: flags["verify-gc"],
    gcStress: flags["gc-stress"],
    onWarning: warn,
  };
}
