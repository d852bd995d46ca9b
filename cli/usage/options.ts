/** The flags that several commands share. */

import { parseWholeNumber, shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { RunOptions } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { LANGUAGES } from "../../toolchain/languages/index.js";
import { warn } from "../io/terminal.js";
import { type Flags, takesOneOf, takesValue } from "./command.js";

export const OUTPUT = {
  output: { ...takesValue("Write to this file, not to standard output"), alias: "o" },
} as const;

export const PROGRAM = {
  lang: takesOneOf(
    LANGUAGES.map(({ name }) => name),
    "The language, whatever the file's ending",
  ),
  "args-file": takesValue("Read more arguments from this file"),
  optimize: { alias: "O", type: "boolean", describe: "Compile LispKit to faster code, with tail calls" },
  apply: { type: "boolean", describe: "Treat a LispKit program as a function, even with no arguments" },
  stream: { type: "boolean", conflicts: "boot", describe: "Give an Oxford program its input as a stream" },
  boot: { type: "boolean", describe: "Run an Oxford program with no loader" },
} as const;

export const HEAP = { heap: takesValue("Cells of memory, up to 16M", "16384") } as const;

export const WRAP = {
  wrap: { type: "boolean", describe: "Let arithmetic wrap at 28 bits, not fault" },
} as const;

export function builtInNames(kind: "microprograms" | "collectors"): string[] {
  return [...new Set([...CATALOGUES.values()].flatMap((known) => known[kind]))];
}

export const MICROCODE = {
  chip: {
    ...takesValue("The hardware", "the microprogram's or the collector's, or the first"),
    choices: [...CATALOGUES.keys()],
  },
  microcode: takesValue(
    `${builtInNames("microprograms").join(", ")}, or a file of microassembly or a ROM table`,
    "the chip's own",
  ),
  collector: takesValue(`${builtInNames("collectors").join(", ")}, or a file`, "the microprogram's own"),
} as const;

/** For commands that set several machines side by side. */
export const MICROCODES = {
  chip: { ...MICROCODE.chip, array: true },
  microcode: { ...MICROCODE.microcode, array: true },
  collector: { ...MICROCODE.collector, array: true, describe: `all, ${MICROCODE.collector.describe}` },
} as const;

export const EXPORTS = {
  csv: takesValue("Write the rows to this file"),
  svg: takesValue("Write a chart to this file"),
} as const;

export const LIMITS = {
  ...MICROCODE,
  ...HEAP,
  "max-cycles": takesValue("Stop at this cycle"),
  ...WRAP,
} as const;

export const CHIP = {
  ...LIMITS,
  engine: { ...takesOneOf(["fast", "reference"], "Both give the same counts"), default: "fast" },
} as const;

export const GC_CHECKS = {
  "verify-gc": { type: "boolean", describe: "Check each collection against an independent trace" },
  "gc-stress": { type: "boolean", describe: "Collect at every allocation" },
} as const;

export const CACHE = {
  cache: takesValue("Count the misses of a cache of CELLS[:LINE[:WAYS]]; LINE is 4 and WAYS 1 unless given"),
} as const;

export const FUEL = { fuel: takesValue("Stop an evaluator after this much", "10000000") } as const;

export const JSON_OUTPUT = { json: { type: "boolean", describe: "Print one JSON object" } } as const;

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

function cacheIn(text: string | undefined): RunOptions["cache"] {
  if (text === undefined) return undefined;
  const parts = text.split(":").map((part) => parseWholeNumber(part));
  const [cells, line, ways] = parts;
  if (cells === undefined || parts.length > 3 || parts.includes(undefined))
    refuse(`--cache needs CELLS[:LINE[:WAYS]], such as 1k:4:2, but got "${shortened(text)}"`);
  return { cells, line, ways };
}

export function runOptions(
  flags: Partial<Omit<Flags<typeof CHIP & typeof GC_CHECKS & typeof CACHE>, keyof typeof MICROCODE>>,
): RunOptions {
  return {
    heap: wholeNumber("heap", flags.heap),
    maxCycles: wholeNumber("max-cycles", flags["max-cycles"]),
    engine: flags.engine,
    wrap: flags.wrap,
    verifyGc: flags["verify-gc"],
    gcStress: flags["gc-stress"],
    cache: cacheIn(flags.cache),
    onWarning: warn,
  };
}
