/**
 * The part of the chip contract that says what a well-formed state is: how registers and cells stand for S, E, C and D.
 * A proof assumes all this at one dispatch, and shows it at the next.
 *
 * A value is as wide as the register `s`. On every chip the top two bits of a cell's last word are the collector's, the mark first.
 */
import type { Expr, Register, Update } from "./hdl/expr.js";

export interface Encoding {
  /** Low for an atom that needs no cell. */
  hasCell(value: Expr): Expr;
  /** The value that points to a pair at this address. */
  pairAt(address: Expr): Expr;
  /** What holds of any value, whatever is in memory. */
  isValue(value: Expr): Expr;
  /** What holds of a value and its cell, if it has one. `mayBeForced` allows for a recipe that has been overwritten. */
  fitsCell(value: Expr, mayBeForced: boolean): Expr;
  /** High if the collector takes the car and cdr of this value's cell for values. */
  isScanned(value: Expr): Expr;
  /** What the chip's `top` holds when the stack is empty. */
  readonly emptyTop?: Expr;
  /** At a dispatch it holds the code from the opcode on. */
  readonly here: Register;
  /** What the fetch leaves in registers for a routine's first row. */
  readonly fetched: readonly Update[];
  /** An instruction must leave these alone, if the collector uses them. */
  readonly collectorRegisters: readonly string[];
  /** Beside the roots, what outlasts an allocation, and on what condition. */
  readonly outlastAllocation: readonly { readonly register: Register; readonly when: Expr }[];
  readonly lostInBarrier: readonly Register[];
  /** If the hardware takes cells by itself: what a dispatch makes sure of, and what must hold as it takes one. */
  readonly room?: { readonly atDispatch: Expr; readonly forOne: Expr };
  readonly slowUnit?: SlowUnit;
  readonly between: Between;
}

/**
 * A fetch can go many ways. A proof follows those once, and not again after each instruction. For that it needs to know
 * the state between two instructions: C is on the next opcode, and the chip may have a copy of that cell in hand.
 */
export interface Between {
  /** The rows that may be reached in such a state, and what else holds there. The proof shows both, and that each leads on to a dispatch. */
  readonly rows: ReadonlyMap<number, Expr>;
  /** The ways to have that cell in hand, each like `fetched`. */
  readonly copies: readonly (readonly Update[])[];
}

/** A unit whose own loop is beyond a solver. A proof that uses it says that it rests on the assumption. */
export interface SlowUnit {
  readonly assumption: string;
  readonly registers: readonly Register[];
  readonly starts: Expr;
  /** High in each clock that brings it nearer to its answer. */
  readonly works: Expr;
  /** What is known of its registers until it is done, and afterwards. Both are read in the clock that starts it. */
  readonly busy: readonly Update[];
  readonly done: readonly Update[];
}
