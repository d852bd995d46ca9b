/**
 * The collector contract. A collector is a file of microcode that says what it is, and this is what it says.
 * The hardware needs none of it: it is for the test bench, the checks and the views.
 */
import type { Expr, Register, Update } from "./hdl/expr.js";

/** The two phases that are not a pause. A barrier's cycles are the mutator's, but are counted apart. */
export const [MUTATOR, BARRIER] = ["mutator", "barrier"] as const;

export function isPause(phase: string): boolean {
  return phase !== MUTATOR && phase !== BARRIER;
}

/** The routines of a collector that a chip may call by itself. It puts the program's row off, and runs it when they return. */
export const TRAPS = ["read-barrier", "barrier", "next-run"] as const;
export type Trap = (typeof TRAPS)[number];

/** What such a chip does for the collector in one of the program's rows. The microassembler adds it. */
export interface Guards {
  /** The address of each routine that the row may be put off for. */
  readonly traps?: Readonly<Partial<Record<Trap, number>>>;
  /** Its write leaves the cell's marks as they are. */
  readonly keepsMarks?: true;
}

/** What a row is to the collector. */
export interface Role {
  readonly phase: string;
  /** It takes a new cell, whose address is in this register. */
  readonly allocates?: string;
  /** It writes the copy of the cell whose address is in this register. */
  readonly moves?: string;
  /** A collection of this kind starts here. With a `space`, it frees only cells in that. */
  readonly collects?: { readonly kind: string; readonly space?: string };
  /** The collection that starts here may keep cyclic garbage, and what that reaches. */
  readonly leavesCycles?: true;
  /** A collection ends with this pause. Where no row says so, each ends with the pause that it starts in. */
  readonly ends?: true;
  /** It is in a `.lazy-sweep`, which is how a microprogram that declares nothing names one. */
  readonly sweeps?: true;
}

/** An address: a number, a register's name, or `num` for the mailbox's. */
export type Bound = number | string;

/** The addresses from one up to, but not including, another. */
export interface Range {
  readonly from: Bound;
  readonly to: Bound;
}

export type CellSet =
  /** Chained through their cdrs, down to address 0. */
  | { readonly kind: "list"; readonly head: string }
  /** A list like that, in which each cell is the first of a run of them. Its car is the address after the run's last. */
  | { readonly kind: "runs"; readonly head: string }
  | ({ readonly kind: "range" } & Range)
  /** Those with no mark below a register, down to a cell that has both of the collector's bits. */
  | { readonly kind: "unmarked"; readonly below: string };

/** The addresses that say where a set's cells are. */
export function boundsOf(set: CellSet): [Bound, ...Bound[]] {
  return set.kind === "range" ? [set.from, set.to] : ["head" in set ? set.head : set.below];
}

export interface Collector {
  readonly name: string;
  /** False where the adapter has guessed it. */
  readonly isDeclared: boolean;
  /** The phases of its pauses, in the order of the rows. */
  readonly phases: readonly string[];
  /** The cells that can be allocated before it next has to collect. There is no set if no collector was found. */
  readonly free: readonly CellSet[];
  /** If there are any, each cell in use is in one, and the rest of memory is its reserve. */
  readonly spaces: readonly (Range & { readonly name: string })[];
  /** Where cells may be marked while the program runs. */
  readonly marks?: Range;
  /** Where cells may have moved while the program runs. One that has is marked, and its cdr points to its copy. */
  readonly forwards?: Range;
  /** Cells whose cars are marked but still to be scanned. */
  readonly grey?: CellSet;
  /** Cells whose cdrs are the cells that may point into a space which is collected alone. */
  readonly remembered?: CellSet;
  /** Words that it keeps for itself. They are not cells, and its writes there are not the mutator's. */
  readonly tables?: readonly (Range & { readonly name: string })[];
  /** A count that comes to this stays there, so a collection that leaves cycles may keep its cell too. */
  readonly sticksAt?: number;
  /** How `--gc-stress` makes it work at each allocation, if not by taking the free cells away. */
  readonly stress?: { readonly register: string; readonly value: number };
  /** More registers that pictures should point with. */
  readonly pointers: readonly string[];
  readonly hasBarrier: boolean;
}

/** Whether it may hold facts about cells, such as their counts, which a write that it is not told of would make false. */
export function keepsRecords({ collector, rows }: { collector: Collector; rows: readonly Role[] }): boolean {
  return collector.tables !== undefined || rows.some((row) => row.leavesCycles);
}

/** What the test bench makes of all that. */
export interface CollectorSignals {
  /** High in each of `Collector.phases`. */
  readonly phases: ReadonlyMap<string, Expr>;
  readonly pausing: Expr;
  /** High in a row that decides whether the collector must work before an allocation. Few runs need it. */
  asking(): Expr;
  /** High in the clock before a collection's first, and in that first. */
  readonly aboutToCollect: Expr;
  readonly collectionStarts: Expr;
  /** The rows at which a pause may start. */
  readonly entries: readonly number[];
  /** Any registers that it takes to tell. */
  readonly modes: readonly Register[];
  readonly updates: readonly Update[];
}
