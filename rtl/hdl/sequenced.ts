/** A circuit that a control store steps through, with its counters and checks. This is all that an engine knows. */
import type { Circuit, Expr, Memory, Register } from "./expr.js";

export interface Sequenced<Counter extends string = string> extends Circuit {
  /** The address of the row that runs in this clock. */
  readonly mpc: Register;
  /** The rows that a computed jump leads to, most of the time. */
  readonly table: readonly number[];
  /** Registers, such as a return stack, whose values follow from the path through the rows. They are 0 in the table. */
  readonly context: readonly Register[];
  /** The same, but with so few values that code is made afresh for each. */
  readonly modes: readonly Register[];
  /** Rows where a long or rare job starts, which is not worth a copy in the code of each row that leads there. */
  readonly landmarks: ReadonlySet<number>;
  /** A number for each row. A piece of generated code stays in one zone, so a run can be stopped at any zone with no new code. */
  readonly zones: readonly number[];
  /** Memories that it only reads. One with no contents is for a run to fill. */
  readonly roms: readonly Memory[];
  /** Each gains 1 at a clock where its signal is high. An engine counts `cycles` by itself. */
  readonly counters: Readonly<Record<Counter, Expr>>;
  /** High when every check of this clock holds. A clock for which it is low does not happen. */
  readonly holds: Expr;
  /** High in a row where the circuit is at rest. */
  readonly halted: Expr;
}
