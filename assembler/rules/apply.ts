/**
 * What a rule's steps mean. They work on the values of any `World`, so the abstract machine and the prover
 * read a rule by the same code: one has real values, and the other has unknowns.
 */
import type { Calculation } from "../../values/arithmetic.js";
import { type Atom, NIL } from "../../values/value.js";
import {
  type Change,
  FIRST_STEP,
  type FrameNote,
  ILL_TYPED,
  INPUTS,
  type Registers,
  type Rule,
  type Step,
} from "./steps.js";

export type Kind = "pair" | "capsule" | "atom" | "number";
export type Walk = "drop" | "take" | "outward";

export interface World<Value> {
  is(kind: Kind, value: Value): boolean;
  atom(atom: Atom): Value;
  /** Of a pair or a capsule. Both parts of NIL are NIL. */
  car(cell: Value): Value;
  cdr(cell: Value): Value;
  cons(car: Value, cdr: Value): Value;
  enclose(code: Value, environment: Value): Value;
  noted(list: Value, note: FrameNote): Value;
  isNoted(dump: Value, note: FrameNote): boolean;
  isSameAtom(left: Value, right: Value): boolean;
  /** These two are given only numbers, and no divisor is 0. The result is undefined if it does not fit. */
  isAtMost(left: Value, right: Value): boolean;
  calculate(calculation: Calculation, left: Value, right: Value): Value | undefined;
  /** Undefined if the list is too short. A step `outward` is the cdr of a pair, and then the environment of that capsule. */
  walk(walk: Walk, count: Value, list: Value): Value | undefined;
  /** By structure. Undefined for a pair beside a capsule, which have different types. */
  isEqual(left: Value, right: Value): boolean | undefined;
}

export interface Failure<Value> {
  readonly fault: string;
  /** What the step that failed was given. */
  readonly left: Value;
  readonly right: Value;
}

export type Outcome<Value> =
  | { readonly failures: readonly [Failure<Value>, ...Failure<Value>[]] }
  | ((Registers<Value> | { readonly result: Value }) & { readonly changes: readonly Change<Value>[] });

function truth<Value>(world: World<Value>, holds: boolean): Value {
  return world.atom(holds ? "T" : "F");
}

function isAtom<Value>(world: World<Value>, value: Value, atom: Atom): boolean {
  return world.isSameAtom(value, world.atom(atom));
}

function isList<Value>(world: World<Value>, value: Value): boolean {
  return world.is("pair", value) || isAtom(world, value, NIL);
}

/** Undefined if the step fails. */
function perform<Value>(world: World<Value>, step: Step, left: Value, right: Value): Value | undefined {
  switch (step.operator) {
    case "pair":
    case "capsule":
    case "number":
      return world.is(step.operator, left) ? left : undefined;
    case "car":
      return world.car(left);
    case "cdr":
      return world.cdr(left);
    case "cons":
      return world.cons(left, right);
    case "constant":
      return world.atom(step.constant as Atom);
    case "natural":
      return world.is("number", left) && world.isAtMost(world.atom(0), left) ? left : undefined;
    case "drop":
    case "take":
    case "outward":
      return world.walk(step.operator, left, right);
    case "closure":
      return world.is("pair", left) && isList(world, world.car(left)) ? left : undefined;
    case "scope":
      return isList(world, left) ? left : undefined;
    case "nonzero":
      return isAtom(world, left, 0) ? undefined : left;
    case "true":
      return isAtom(world, left, "T") ? left : undefined;
    case "frame":
      return world.isNoted(left, step.note as FrameNote) ? left : undefined;
    case "note":
      return world.noted(left, step.note as FrameNote);
    case "enclose":
      return world.enclose(left, right);
    case "isAtom":
      return truth(world, world.is("atom", left));
    case "isNumber":
      return truth(world, world.is("number", left));
    case "same":
      return truth(world, world.isSameAtom(left, right));
    case "leq":
      return truth(world, world.isAtMost(left, right));
    case "not":
      return truth(world, !isAtom(world, left, "T"));
    case "equal": {
      const isEqual = world.isEqual(left, right);
      return isEqual === undefined ? undefined : truth(world, isEqual);
    }
    default:
      return world.calculate(step.operator, left, right);
  }
}

const NO_CHANGES: readonly never[] = [];

/** Of a rule whose steps have all succeeded. */
function outcomeOf<Value>({ changes, after }: Rule, slots: readonly Value[]): Outcome<Value> {
  if ("fault" in after) {
    const stack = slots[INPUTS.s] as Value;
    return { failures: [{ fault: after.fault, left: stack, right: stack }] };
  }
  const made =
    changes.length === 0
      ? NO_CHANGES
      : changes.map(({ kind, target, value }) => ({
          kind,
          target: slots[target] as Value,
          value: slots[value] as Value,
        }));
  if ("result" in after) return { result: slots[after.result] as Value, changes: made };
  return {
    s: slots[after.s] as Value,
    e: slots[after.e] as Value,
    c: slots[after.c] as Value,
    d: slots[after.d] as Value,
    changes: made,
  };
}

/**
 * Undefined if the rule does not fit. A step that needs the result of one that has failed is passed over,
 * and so are all the rest once the fault that is `sought` has come up.
 */
export function applyRule<Value>(
  world: World<Value>,
  rule: Rule,
  found: Registers<Value>,
  here: Value,
  sought?: string,
): Outcome<Value> | undefined {
  const { steps } = rule;
  // This is the abstract machine's inner loop, and an array that grew would take a third of its time.
  const slots = new Array<Value | undefined>(FIRST_STEP + steps.length);
  slots[INPUTS.s] = found.s;
  slots[INPUTS.e] = found.e;
  slots[INPUTS.c] = found.c;
  slots[INPUTS.d] = found.d;
  slots[INPUTS.here] = here;
  let failures: [Failure<Value>, ...Failure<Value>[]] | undefined;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at] as Step;
    const left = slots[step.left];
    const right = slots[step.right];
    if (left === undefined || right === undefined) continue;
    const result = perform(world, step, left, right);
    slots[FIRST_STEP + at] = result;
    if (result !== undefined) continue;
    if (step.chooses && !failures) return undefined;
    const failure = { fault: step.fault ?? ILL_TYPED, left, right };
    if (!step.chooses) failures = failures ? [...failures, failure] : [failure];
    if (failure.fault === sought) break;
  }
  return failures ? { failures } : outcomeOf(rule, slots as Value[]);
}

/**
 * Applies the first rule that fits. It changes no cell: that is left to the caller.
 * Of several failures the first is the fault that the abstract machine reports, and a chip may stop with any.
 */
export function applyRules<Value>(
  world: World<Value>,
  rules: readonly Rule[],
  found: Registers<Value>,
  here: Value,
): Outcome<Value> {
  for (const rule of rules) {
    const outcome = applyRule(world, rule, found, here);
    if (outcome) return outcome;
  }
  throw new RangeError("the last rule always fits or fails");
}
