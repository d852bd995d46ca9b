/** Something that stops a run now and then, to look at it. */
import type { Expr } from "../rtl/hdl/expr.js";

/** What the microprogram has done wrong. It ends the run as a fault. */
export interface Complaint {
  readonly message: string;
  readonly notes?: readonly string[];
  /** The row to blame. */
  readonly row?: number;
}

export interface Observer {
  /** High where it next wants to look. It must be the same object whenever it is the same signal. */
  readonly trap?: Expr;
  /** A cycle from which it wants to look, though a little later will do. */
  readonly due?: number;
  /** A cycle by which it must have looked. */
  readonly latest?: number;
  /** May be called at any cycle, but only once for each, and never again when a debugger has gone back. */
  look(): Complaint | undefined;
}
