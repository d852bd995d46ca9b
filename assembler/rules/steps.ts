/**
 * A rule, as the tools use it: a straight run of small steps. Each computes one slot from earlier ones, or fails.
 *
 *   ((a . _) . s) e c d -> (a . s) e c d        5  pair  S      else too-few-values
 *                                               6  car   5
 *                                               7  pair  6      else not-a-pair
 *                                               8  car   7
 *                                               9  cdr   5
 *                                              10  cons  8 9    which is the new S
 */
import type { RuleSyntax } from "../../grammar/rule-tree.js";
import type { Note } from "../../rtl/chip.js";
import type { Calculation } from "../../values/arithmetic.js";
import type { Atom } from "../../values/value.js";

/** The first slots. `here` is the code from the instruction's opcode on, and C is what follows the opcode. */
export const INPUTS = { s: 0, e: 1, c: 2, d: 3, here: 4 } as const;

/** The slot that the first step fills. */
export const FIRST_STEP: number = Object.keys(INPUTS).length;

/** A fault that the type checker rules out. No microcode need look for it. */
export const ILL_TYPED = "ill-typed";

/** The fault when no rule fits, and the last one does not name it. Microcode may call it what it likes. */
export const NO_RULE = "no-rule";

export type FrameNote = Exclude<Note, "none">;

export type Operator =
  // These give their operand, or fail.
  | ("pair" | "capsule" | "closure" | "scope" | "number" | "natural" | "nonzero" | "true" | "frame")
  // These take a pair or a capsule apart, and make one. `note` makes a list into a frame of the dump.
  | ("constant" | "car" | "cdr" | "cons" | "enclose" | "note")
  // These walk a list as far as their first operand says, and fail at its end.
  | ("drop" | "take" | "outward")
  // These give T or F.
  | ("isAtom" | "isNumber" | "same" | "equal" | "leq" | "not")
  // These fail if the result does not fit.
  | Calculation;

export interface Step {
  readonly operator: Operator;
  /** Slots. A step with one operand has it in both. */
  readonly left: number;
  readonly right: number;
  readonly constant?: Atom;
  readonly note?: FrameNote;
  /** What its failure is called. */
  readonly fault?: string;
  /** Whether its failure means only that this rule does not fit, so that the next is tried. */
  readonly chooses?: boolean;
}

/** A change to a cell that others may point to: its car, or all of a recipe. */
export interface Change<Value = number> {
  readonly kind: "car" | "recipe";
  readonly target: Value;
  readonly value: Value;
}

export interface Registers<Value> {
  readonly s: Value;
  readonly e: Value;
  readonly c: Value;
  readonly d: Value;
}

export interface Rule {
  readonly syntax: RuleSyntax;
  /** Step n fills the nth slot after the inputs. */
  readonly steps: readonly Step[];
  readonly changes: readonly Change[];
  readonly after: Registers<number> | { readonly result: number } | { readonly fault: string };
  /** How many values its pattern takes from the stack, and whether it takes as many more as a count says. */
  readonly needs: number;
  readonly takesCounted: boolean;
  /** Whether control goes anywhere but on past the operands, or back to a frame of the dump. */
  readonly jumps: boolean;
}
