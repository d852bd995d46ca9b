/** Runs a program at every level that applies to it, and compares what they give. */

import { instructionsIn } from "../assembler/image/code-map.js";
import type { Image } from "../assembler/image/image.js";
import { catalogueOf, chooseMicrocode } from "../microcode/choose.js";
import { CHIPS } from "../rtl/chips.js";
import { type Report, type RunOptions, run } from "../sim/machine.js";
import { build, withArguments } from "./build.js";
import {
  type Described,
  type EvaluateOptions,
  type EvaluationReport,
  evaluate,
  semanticsOf,
} from "./evaluate.js";
import { languageNamed } from "./languages/index.js";

export type VerifyOptions = Omit<EvaluateOptions, "semantics" | "untyped" | "microcode"> &
  Omit<RunOptions, "engine">;

export interface Level {
  readonly name: string;
  readonly status: Report["status"] | EvaluationReport["status"];
  readonly result: string | null;
  readonly message?: string;
  readonly steps?: number;
  readonly cycles?: number;
}

export interface Verification {
  readonly levels: readonly Level[];
  /** `incomplete`: the levels that finished agree, but some did not finish. `unknown`: fewer than two finished. */
  readonly verdict: "agree" | "disagree" | "incomplete" | "unknown";
}

/** Some seconds of each engine, so that an endless program still gets a report. */
const DEFAULT_LIMITS = { reference: 200_000_000, fast: 20_000_000_000 } as const;

function hasFinished({ status }: Level): boolean {
  return status === "done" || status === "fault";
}

/** Levels may meet different faults first, so all faults count as one outcome. */
export function judge(levels: readonly Level[]): Verification["verdict"] {
  const finished = levels.filter(hasFinished);
  if (new Set(finished.map((level) => level.result)).size > 1) return "disagree";
  return finished.length === levels.length ? "agree" : finished.length < 2 ? "unknown" : "incomplete";
}

function answerOf({ status, result, output }: Report | EvaluationReport): string | null {
  return status === "done" ? (output ?? result) : null;
}

function levelOf(name: string, report: Report): Level {
  const { status, error, cycles } = report;
  return { name, status, result: answerOf(report), message: error?.message, cycles };
}

function evaluatedLevel({ title: name, columns }: Described, report: EvaluationReport): Level {
  const { status, error, steps } = report;
  const result = answerOf(report);
  const isBigStep = columns === undefined;
  if (isBigStep && result?.includes("#<function>")) {
    const message = "the result holds a function, which only the machines can print";
    return { name, status: "not-comparable", result: null, message, steps };
  }
  return { name, status, result, message: error?.message, steps };
}

function chipLevels(image: Image, options: VerifyOptions): Level[] {
  return (["reference", "fast"] as const).map((engine) => {
    const maxCycles = options.maxCycles ?? DEFAULT_LIMITS[engine];
    return levelOf(`chip, ${engine} engine`, run(image, { ...options, args: undefined, engine, maxCycles }));
  });
}

/** Each other chip that has the program's instructions, with the first of its collectors that has room. */
function otherChipLevels(image: Image, options: VerifyOptions): Level[] {
  const { chip: chosen, instructions } = chooseMicrocode(options);
  if ([...instructionsIn(image)].some(({ opcode }) => instructions.some((own) => own.opcode === opcode)))
    return [];
  const { heap, wrap, maxCycles = DEFAULT_LIMITS.fast } = options;
  return CHIPS.filter(({ name }) => name !== chosen).map(({ name: chip }) => {
    let report = run(image, { chip, heap, wrap, maxCycles });
    for (const collector of catalogueOf(chip).collectors)
      if (report.status === "out-of-memory") report = run(image, { chip, collector, heap, wrap, maxCycles });
    return levelOf(`${chip} chip`, report);
  });
}

export function verify(program: string | Image, options: VerifyOptions = {}): Verification {
  const isText = typeof program === "string";
  const image = isText
    ? build(program, options)
    : options.args
      ? withArguments(program, options.args)
      : program;
  const chip = chipLevels(image, options);
  // The image has had its language decided, its arguments taken in and its warnings given.
  const args = isText ? options.args : undefined;
  const settings = { ...options, language: image.language, args, onWarning: undefined };
  const evaluated = semanticsOf(isText ? languageNamed(image.language) : undefined).map((semantics) =>
    evaluatedLevel(semantics, evaluate(isText ? program : image, { ...settings, semantics: semantics.name })),
  );
  const levels = [...evaluated, ...chip, ...otherChipLevels(image, options)];
  const counts = new Set(chip.filter((level) => level.status !== "cycle-limit").map((level) => level.cycles));
  return { levels, verdict: counts.size > 1 ? "disagree" : judge(levels) };
}
