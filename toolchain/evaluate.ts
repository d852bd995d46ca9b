/** Runs a program by one of its semantics, with no chip. */

import { assembleSource, dialectOf, readAssembly } from "../assembler/assemble.js";
import { disassemble } from "../assembler/disassemble.js";
import { argumentValues, type Image, type Language } from "../assembler/image.js";
import { checkTyped } from "../assembler/typed/check.js";
import { isTyped, readTyped } from "../assembler/typed/syntax.js";
import { evaluateBigStep } from "../compiler/lambda/big-step.js";
import { compileLambda } from "../compiler/lambda/compile.js";
import { readLambda } from "../compiler/lambda/program.js";
import { evaluateSmallStep } from "../compiler/lambda/small-step.js";
import { runVm } from "../compiler/lambda/vm.js";
import { compileForVm } from "../compiler/lambda/vm-code.js";
import { evaluateLisp } from "../compiler/lisp/evaluate.js";
import { readLisp } from "../compiler/lisp/program.js";
import { type Diagnostic, diagnose, refuse } from "../grammar/diagnostic.js";
import { lineOf, type Source, type Span } from "../grammar/source.js";
import { listed } from "../grammar/wording.js";
import { evaluateClassic } from "../sim/abstract/evaluate-classic.js";
import { evaluateTyped } from "../sim/abstract/typed.js";
import { type Ending, type Evaluation, Halt, Meter } from "../values/evaluation.js";
import { type Printed, printValue } from "../values/print.js";
import { printTyped } from "../values/typed-value.js";
import { type BuildOptions, build } from "./build.js";
import { languageOf, namingMixUps, sourceOf } from "./language.js";

export type Semantics = "small" | "big" | "vm" | "secd";

const DEFAULT_FUEL = 10_000_000;

/** The semantics that each language has, from the source down. */
const SEMANTICS: Readonly<Record<Language, readonly Semantics[]>> = {
  lam: ["small", "big", "vm", "secd"],
  lisp: ["big", "secd"],
  secd: ["secd"],
  oxford: ["secd"],
  kogge: ["secd"],
};

const COLUMNS: Readonly<Record<Semantics, readonly string[]>> = {
  small: ["term"],
  big: [],
  vm: ["after", "stack", "environment"],
  secd: ["after", "S", "E", "C", "D"],
};

export interface EvaluateOptions extends BuildOptions {
  /** The abstract machine, `secd`, unless given. */
  readonly semantics?: Semantics;
  /** Ten million unless given. */
  readonly fuel?: number;
  /** Skips the type check, so that a program can get stuck. */
  readonly untyped?: boolean;
  readonly wrap?: boolean;
}

export interface EvaluationReport {
  readonly status: "done" | "fault" | "out-of-fuel" | "out-of-memory" | "not-comparable";
  readonly result: string | null;
  readonly resultTruncated?: true;
  /** What an Oxford program has printed. It has no result. */
  readonly output?: string;
  readonly steps: number;
  readonly fuelUsed: number;
  readonly error?: Diagnostic;
}

/** An evaluation that has not started, and how to find the source of a place in what it runs. */
interface Prepared {
  readonly run: Evaluation | (() => Printed);
  readonly locate?: (span: Span) => Span | undefined;
}

/** An image has only its code. */
export function semanticsOf(program: string | Image, options: BuildOptions): readonly Semantics[] {
  return SEMANTICS[typeof program === "string" ? languageOf(options, program) : "secd"];
}

function prepareAssembly(source: Source, options: EvaluateOptions, meter: Meter): Evaluation {
  const { args = [], microcode, untyped, wrap = false } = options;
  const entries = readAssembly(source, microcode?.instructions, options.onWarning);
  // With arguments, a typed program goes on to be refused for them.
  if (!isTyped(entries) || args.length > 0)
    return evaluateClassic(assembleSource(source, args, microcode?.instructions), meter, wrap);
  const main = readTyped(source, entries);
  if (!untyped) checkTyped(main);
  return evaluateTyped(main, meter, wrap);
}

function compiled(text: string): Source {
  return { name: "the compiled code", text, isCompiled: true };
}

function prepareLambda(text: string, options: EvaluateOptions, semantics: Semantics, meter: Meter): Prepared {
  const { wrap = false, untyped } = options;
  const source = sourceOf(text, options);
  const program = readLambda(source, options);
  const { term } = program;
  if (semantics === "small") return { run: evaluateSmallStep(term, meter, wrap) };
  if (semantics === "big") return { run: () => printTyped(evaluateBigStep(term, meter, wrap)) };
  if (semantics === "vm") return { run: runVm(compileForVm(term), meter, wrap) };
  const { text: assembly, origins } = compileLambda(program, source);
  return {
    run: prepareAssembly(compiled(assembly), { wrap, untyped }, meter),
    locate: (span) => origins[lineOf(span)]?.span,
  };
}

function prepare(
  program: string | Image,
  options: EvaluateOptions,
  semantics: Semantics,
  meter: Meter,
): Prepared {
  if (typeof program === "string") {
    const language = languageOf(options, program);
    const isWrittenForIt = language === "secd" && !dialectOf(sourceOf(program, options));
    if (semantics === "secd" && language !== "lam" && !isWrittenForIt)
      return prepare(build(program, options), options, semantics, meter);
    return namingMixUps(program, options, () => {
      if (language === "lam") return prepareLambda(program, options, semantics, meter);
      if (language === "secd") return { run: prepareAssembly(sourceOf(program, options), options, meter) };
      const lisp = readLisp(sourceOf(program, options), options);
      const args = argumentValues({}, options.args ?? []);
      return { run: () => printValue(evaluateLisp(lisp, args, meter, options.wrap === true)) };
    });
  }
  const { wrap = false, args = program.args } = options;
  // An image names its own instructions, and the microprogram has their rules.
  const declared = program.declared.map(
    (own) =>
      options.microcode?.instructions.find(
        ({ opcode, mnemonic }) => opcode === own.opcode && mnemonic === own.mnemonic,
      ) ?? own,
  );
  if (!program.resultType) return { run: evaluateClassic({ ...program, args, declared }, meter, wrap) };
  return {
    run: prepareAssembly(compiled(disassemble(program)), { wrap, args }, meter),
    locate: () => undefined,
  };
}

function* evaluation(
  program: string | Image,
  options: EvaluateOptions,
  tracing: boolean,
): Generator<readonly string[], EvaluationReport> {
  const known = semanticsOf(program, options);
  const { fuel = DEFAULT_FUEL, semantics = "secd" } = options;
  if (!Number.isSafeInteger(fuel) || fuel < 0) refuse(`the fuel must be a whole number, not ${fuel}`);
  if (!known.includes(semantics))
    refuse(`this program has no ${semantics} semantics`, undefined, `it has ${listed(known, "and")}`);
  if (tracing && semantics === "big") refuse("a big-step semantics has no steps to show");

  const meter = new Meter(fuel, tracing);
  const { run, locate = (span: Span): Span => span } = prepare(program, options, semantics, meter);
  const spent = (): Pick<EvaluationReport, "steps" | "fuelUsed"> => ({
    steps: meter.steps,
    fuelUsed: meter.fuelUsed,
  });
  try {
    if (tracing) yield ["step", ...COLUMNS[semantics]];
    let step: IteratorResult<readonly string[], Ending> =
      typeof run === "function" ? { done: true as const, value: run() } : run.next();
    for (; !step.done; step = (run as Evaluation).next()) yield [String(meter.steps), ...step.value];
    return {
      status: "done",
      ...(step.value.isOutput ? { result: null, output: step.value.text } : { result: step.value.text }),
      ...(step.value.truncated && { resultTruncated: true }),
      ...spent(),
    };
  } catch (halt) {
    if (!(halt instanceof Halt)) throw halt;
    return {
      status: halt.status,
      result: null,
      ...spent(),
      error: diagnose(halt.message, halt.span && locate(halt.span), ...halt.notes),
    };
  }
}

/** Like `evaluate`, but first yields a table: its headings, and a row for each step. */
export function evaluateSteps(
  program: string | Image,
  options: EvaluateOptions = {},
): Generator<readonly string[], EvaluationReport> {
  return evaluation(program, options, true);
}

/** A program that fails as it runs is reported. One that is refused throws a `SecdError`. */
export function evaluate(program: string | Image, options: EvaluateOptions = {}): EvaluationReport {
  return evaluation(program, options, false).next().value as EvaluationReport;
}
