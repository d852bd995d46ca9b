/** What the rules ask of a chip in a situation. */
import { applyRules, type World } from "../../assembler/rules/apply.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import { type Change, ILL_TYPED, NO_RULE, type Registers } from "../../assembler/rules/steps.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { valueWorld } from "../../sim/abstract/values.js";
import { Recipe, settled } from "../../values/recipe.js";
import { isPair, type Pair, type Value } from "../../values/value.js";
import type { Situation } from "./situation.js";
import type { Subject } from "./subjects.js";

export type Success = (Registers<Value> | { readonly result: Value }) & {
  readonly changes: readonly Change<Value>[];
};

/** The chip may stop with any of the `faults`. */
export type Expectation = Success | { readonly faults: readonly string[] };

const WORLD: World<Value> = valueWorld(false);

/** A ROM table has none, so it is not asked to find faults. */
export function hasAssertions({ rows }: Microprogram): boolean {
  return rows.some(({ assertions }) => assertions.length > 0);
}

/** A row may fail several checks at once, and one of them has to be among the `faults`. */
export function allows(faults: readonly string[], failed: readonly string[]): boolean {
  return failed.some((fault) => faults.includes(fault) || faults.includes(NO_RULE));
}

/** What the fetch finds wrong with some code. */
function faultsIn(code: Value, { set, microprogram }: Subject): string[] {
  if (!isPair(code)) return ["code-ran-out"];
  const spec = set.withOpcode(code.car);
  return spec && microprogram.opcodes.includes(spec.opcode) ? [] : ["not-an-opcode"];
}

/** Undefined if nothing is asked. */
export function expectationOf(subject: Subject, { s, e, c, d }: Situation): Expectation | undefined {
  const { spec, microprogram } = subject;
  const outcome = applyRules(WORLD, rulesOf(spec), { s, e: settled(e), c: (c as Pair).cdr, d }, c);
  if ("failures" in outcome) {
    const faults = outcome.failures.map(({ fault }) => fault);
    return faults.includes(ILL_TYPED) || !hasAssertions(microprogram) ? undefined : { faults };
  }
  const isFinished = ({ kind, target }: Change<Value>): boolean =>
    kind === "recipe" && !(target instanceof Recipe);
  if (outcome.changes.some(isFinished)) return undefined;
  if (!("c" in outcome)) return outcome;
  // The instruction may be changing the very code that it goes to.
  if (outcome.changes.some(({ target }) => target === outcome.c)) return undefined;
  const faults = faultsIn(outcome.c, subject);
  if (faults.length === 0) return outcome;
  return spec.isTyped || !hasAssertions(microprogram) ? undefined : { faults };
}
