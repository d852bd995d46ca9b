/** Runs a program by one of its semantics, with no chip. */

import { readAssembly } from "../assembler/assemble.js";
import { argumentValues, type Image } from "../assembler/image/image.js";
import { disassemble } from "../assembler/print/disassemble.js";
import { checkTyped } from "../assembler/typed/check.js";
import { readTyped } from "../assembler/typed/syntax.js";
import { listed } from "../base/wording.js";
import { type Diagnostic, diagnose, refuse } from "../grammar/diagnostic.js";
import { lineOf, type Source, type Span } from "../grammar/source.js";
import { evaluateClassic } from "../sim/abstract/evaluate-classic.js";
import { evaluateTyped } from "../sim/abstract/typed.js";
import { type Ending, type Evaluation, Halt, Meter } from "../values/evaluation.js";
import { imageOf } from "./build.js";
import { namingMixUps, programIn } from "./languages/index.js";
import type { Evaluator, Language, Program, RunningOptions } from "./languages/language.js";

/** `secd` for the abstract machine, or one of a language's own: `small`, `big` or `vm`. */
export type Semantics = string;

const DEFAULT_FUEL = 10_000_000;

export type Described = Omit<Evaluator, "prepare">;

export const ABSTRACT_MACHINE: Described = {
  name: "secd",
  title: "abstract machine",
  columns: ["after", "S", "E", "C", "D"],
};

export interface EvaluateOptions extends RunningOptions {
  /** The abstract machine, `secd`, unless given. */
  readonly semantics?: Semantics;
  /** Ten million unless given. */
  readonly fuel?: number;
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
  readonly run: ReturnType<Evaluator["prepare"]>;
  readonly locate?: (span: Span) => Span | undefined;
}

/** From the source down. An image, which has only its code, is given no language. */
export function semanticsOf(language?: Language): Described[] {
  return [...(language?.evaluators ?? []), ABSTRACT_MACHINE];
}

/** The typed machine runs the text's own instructions, and not an image, so that it can do without the check. */
function prepareTyped(source: Source, options: RunningOptions, meter: Meter): Evaluation {
  const { args = [], untyped, wrap = false, onWarning } = options;
  const main = readTyped(source, readAssembly(source, [], onWarning));
  if (!untyped || args.length > 0) argumentValues(checkTyped(main), args);
  return evaluateTyped(main, meter, wrap);
}

function compiled(text: string): Source {
  return { name: "the compiled code", text, isCompiled: true };
}

function prepareImage(image: Image, options: RunningOptions, meter: Meter): Prepared {
  const { wrap = false, args = image.args } = options;
  if (image.resultType)
    return {
      run: prepareTyped(compiled(disassemble(image)), { wrap, args }, meter),
      locate: () => undefined,
    };
  // An image names its own instructions, and the microprogram has their rules.
  const declared = image.declared.map(
    (own) =>
      options.microcode?.instructions.find(
        ({ opcode, mnemonic }) => opcode === own.opcode && mnemonic === own.mnemonic,
      ) ?? own,
  );
  return { run: evaluateClassic({ ...image, args, declared }, meter, wrap) };
}

function prepareProgram(program: Program, options: EvaluateOptions, meter: Meter): Prepared {
  const { language, source } = program;
  const evaluator = language.evaluators?.find(({ name }) => name === options.semantics);
  if (evaluator) return { run: evaluator.prepare(source, options, meter) };
  if (!language.isTyped?.(source))
    return prepareImage(imageOf(program, options), { ...options, args: undefined }, meter);
  if (!language.traits.isCompiled) return { run: prepareTyped(source, options, meter) };
  const { text, origins } = language.compile(source, options);
  return {
    run: prepareTyped(compiled(text), { ...options, args: [] }, meter),
    locate: (span) => origins[lineOf(span)]?.span,
  };
}

function* evaluation(
  given: string | Image,
  options: EvaluateOptions,
  tracing: boolean,
): Generator<readonly string[], EvaluationReport> {
  const program = typeof given === "string" ? programIn(given, options) : undefined;
  const known = semanticsOf(program?.language);
  const { fuel = DEFAULT_FUEL, semantics = ABSTRACT_MACHINE.name } = options;
  if (!Number.isSafeInteger(fuel) || fuel < 0) refuse(`the fuel must be a whole number, not ${fuel}`);
  const names = known.map(({ name }) => name);
  const { title, columns } =
    known[names.indexOf(semantics)] ??
    refuse(`this program has no ${semantics} semantics`, undefined, `it has ${listed(names, "and")}`);
  if (tracing && !columns) refuse(`a ${title} semantics has no steps to show`);

  const meter = new Meter(fuel, tracing);
  const { run, locate = (span: Span): Span => span } = program
    ? namingMixUps(program, () => prepareProgram(program, options, meter))
    : prepareImage(given as Image, options, meter);
  const spent = (): Pick<EvaluationReport, "steps" | "fuelUsed"> => ({
    steps: meter.steps,
    fuelUsed: meter.fuelUsed,
  });
  try {
    if (tracing) yield ["step", ...(columns ?? [])];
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
    const error = diagnose(halt.message, halt.span && locate(halt.span), ...halt.notes);
    return { status: halt.status, result: null, ...spent(), error };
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
