/** What every evaluator and abstract machine has in common: fuel, and the ways of not finishing. */

import { counted, grouped } from "../base/wording.js";
import type { Note } from "../grammar/remedy.js";
import type { Span } from "../grammar/source.js";
import type { Printed } from "./print.js";

/** Thrown by an evaluator that cannot go on. */
export class Halt {
  /** `not-comparable`: the program depends on machine code, which this evaluator does not have. */
  readonly status: "fault" | "out-of-fuel" | "out-of-memory" | "not-comparable";
  readonly message: string;
  readonly span?: Span;
  readonly notes: readonly Note[];

  constructor(status: Halt["status"], message: string, span?: Span, ...notes: Note[]) {
    this.status = status;
    this.message = message;
    this.span = span;
    this.notes = notes;
  }
}

/** An evaluator's own stack lives on the JavaScript heap, and must not fill it. */
const MAX_DEPTH = 1_000_000;

export class Meter {
  /** Whether the evaluator should yield a row for each step. */
  readonly tracing: boolean;
  readonly #fuel: number;
  steps = 0;
  fuelUsed = 0;

  constructor(fuel: number, tracing = false) {
    this.#fuel = fuel;
    this.tracing = tracing;
  }

  spend(span?: Span): void {
    if (this.fuelUsed >= this.#fuel)
      throw new Halt("out-of-fuel", `out of fuel after ${counted(this.#fuel, "unit")}`, span, {
        kind: "more-fuel",
      });
    this.fuelUsed++;
  }

  checkDepth(depth: number, span?: Span): void {
    if (depth <= MAX_DEPTH) return;
    const message = `out of memory: the evaluation is more than ${grouped(MAX_DEPTH)} deep`;
    throw new Halt("out-of-memory", message, span);
  }
}

/** The printed result or, for a program that has a terminal, all that it printed. */
export type Ending = Printed & { readonly isOutput?: boolean };

/** Yields the cells of a row for each step, when tracing, and returns the result. */
export type Evaluation = Generator<readonly string[], Ending, void>;

/** What a row shows of a register is cut short at this width. */
export const COLUMN_WIDTH = 36;
