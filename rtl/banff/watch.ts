/**
 * The watch: two comparators and a flag or two, with which the chip calls the collector in the middle of an instruction.
 * Each part is built only if the collector has its routine. The addresses from LOW up to HIGH are watched.
 *
 *   read-barrier   a cell has just arrived with a watched pointer in it
 *   barrier        the row would change a watched cell, whose address goes to W
 *   next-run       the row would take a new cell, but FREE has come to TOP
 */
import type { Trap } from "../collector.js";
import {
  all,
  binary,
  constant,
  type Expr,
  isBelow,
  LOW,
  mux,
  not,
  type Register,
  register,
  slice,
  some,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import { RESERVED_SYMBOLS } from "../word.js";
import type { ControlStore } from "./control-store.js";
import type { Operands, Registers } from "./registers.js";
import { isPointer } from "./word.js";

export interface Watch {
  /** High for a pointer to a watched cell. */
  isWatched(value: Expr): Expr;
  /** High when the row needs the routine first. Missing where the collector has none. */
  readonly calls: Readonly<Partial<Record<Trap, Expr>>>;
  /** High from when the read barrier is called until it returns. The fetch unit waits meanwhile. */
  readonly isRepairing?: Expr;
  /** They are 0 as an instruction starts. */
  readonly flags: readonly Register[];
  updates(reads: Expr, writes: Expr, deferred: Expr, callsBarrier: Expr | undefined): Update[];
}

export function watch(
  control: ControlStore,
  { named, present }: Registers,
  operands: Operands,
  address: Expr,
): Watch {
  const { width } = named.free;
  const low = present.includes("low") ? named.low : constant(RESERVED_SYMBOLS.length, width);
  const high = present.includes("high") ? named.high : slice(operands.num, 0, width);
  const isInRange = (value: Expr): Expr =>
    all(not(isBelow(slice(value, 0, width), low)), isBelow(slice(value, 0, width), high));
  const isWatched = (value: Expr): Expr => all(isPointer(value), isInRange(value));

  /** Low while the cell in hand is one that the program has read: until a write, or a row of the collector's. */
  const isBlind = register("blind", 1);
  /** High from when the barrier is called until its row has run. */
  const warned = register("warned", 1);
  const checksReads = control.guards("read-barrier");
  const checksWrite = control.guards("barrier");
  const checksRun = control.guards("next-run");
  // A read ahead of need may have been given an atom, and then what arrives means nothing.
  const isStale = all(isPointer(operands.at), some(isWatched(operands.car), isWatched(operands.cdr)));
  const meetsStale = checksReads && wire("meets_stale", all(checksReads, not(isBlind), isStale));
  return {
    isWatched,
    calls: {
      "read-barrier": meetsStale,
      barrier: checksWrite && wire("changes_watched", all(checksWrite, not(warned), isInRange(address))),
      "next-run": checksRun && wire("ends_run", all(checksRun, binary("eq", named.free, named.top))),
    },
    isRepairing: meetsStale && some(meetsStale, not(checksReads)),
    flags: [...(checksReads ? [isBlind] : []), ...(checksWrite ? [warned] : [])],
    updates(reads, writes, deferred, callsBarrier = LOW) {
      const updates: Update[] = [];
      const hasCell = some(reads, all(not(isBlind), not(writes)));
      if (checksReads) updates.push(update(isBlind, not(all(checksReads, hasCell))));
      if (checksWrite)
        updates.push(update(warned, mux(all(checksWrite, not(deferred)), LOW, some(warned, callsBarrier))));
      return updates;
    },
  };
}
