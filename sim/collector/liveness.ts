/** Which cells are live, free or garbage. The first is found by looking at memory, and the second from what the collector declares. */
import { FIELD_BIT, MARK_BIT, type Ref } from "../../rtl/chip.js";
import type { Bound, CellSet, Collector, Range } from "../../rtl/collector.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import type { Heap } from "../heap.js";

export const MACHINE_REGISTERS = ["s", "e", "c", "d"] as const;
export const FIXED_CELLS: readonly number[] = RESERVED_SYMBOLS.map((_, address) => address);

/** Where a lazy sweep must stop, because the program lies below, not yet marked. */
const FENCE: number = FIELD_BIT + MARK_BIT;

type Visit = (address: number) => void;

export function collectorOf(heap: Heap): Collector {
  return heap.loaded.bench.firmware.collector;
}

export interface Root {
  readonly name: string;
  readonly refs: readonly Ref[];
}

/** S, E, C and D, and then the chip's other roots. A register that holds the top of the stack is part of S. */
export function namedRoots(heap: Heap): Root[] {
  const { roots, top } = heap.loaded.bench.chip;
  return roots
    .filter((name) => name !== top)
    .map((name) => ({
      name: name.toUpperCase(),
      refs: [...(name === "s" && top ? [top] : []), name].map((register) => heap.register(register)),
    }));
}

export function rootsOf(heap: Heap): Ref[] {
  return [...heap.loaded.bench.chip.roots.map((name) => heap.register(name)), ...FIXED_CELLS];
}

/** Whether start-up is still taking the program from the mailbox. */
export function isStarting({ state: { counts } }: Heap): boolean {
  return counts.instructions === 0 && counts.collections === 0;
}

export function addressOf(heap: Heap, bound: Bound): number {
  return Math.min(
    heap.size - 1,
    typeof bound === "number" ? bound : bound === "num" ? heap.size : heap.pointer(bound),
  );
}

export function extentOf(heap: Heap, { from, to }: Range): [from: number, to: number] {
  return [addressOf(heap, from), addressOf(heap, to)];
}

/** A lazy sweep stops on the cell that it will give, and that is free until it is written. */
export function isAboutToWrite({ loaded: { bench }, state }: Heap): boolean {
  const row = bench.firmware.rows[state.get(bench.mpc)];
  return row !== undefined && bench.chip.format.portUse(row).writes;
}

/** Calls `visit` for each cell of the set, and returns their number. A list that goes round is followed as far as memory is long. */
export function forEachIn(heap: Heap, set: CellSet | undefined, visit?: Visit): number {
  let count = 0;
  if (set?.kind === "range") {
    const [from, to] = extentOf(heap, set);
    for (let address = from; visit && address < to; address++) visit(address);
    return Math.max(0, to - from);
  }
  if (set?.kind === "list")
    for (
      let address = heap.pointer(set.head);
      address > 0 && count < heap.size;
      address = heap.follow(address, "cdr"), count++
    )
      visit?.(address);
  if (set?.kind === "runs")
    for (let from = heap.pointer(set.head); from > 0 && count < heap.size; from = heap.follow(from, "cdr")) {
      const to = Math.min(heap.size, heap.follow(from, "car"));
      // A run has its first cell, whatever that says, so that a ring of them ends.
      for (let address = from; visit && address < Math.max(to, from + 1); address++) visit(address);
      count += Math.max(1, to - from);
    }
  if (set?.kind === "unmarked") {
    const top = heap.pointer(set.below);
    const taken = isAboutToWrite(heap) ? -1 : top;
    for (let address = top; address >= 0 && heap.collectorBits(address) !== FENCE; address--) {
      if (address === taken || heap.collectorBits(address) === MARK_BIT) continue;
      visit?.(address);
      count++;
    }
  }
  return count;
}

export function forEachDeclaredFree(heap: Heap, visit?: Visit): number {
  return collectorOf(heap).free.reduce((count, set) => count + forEachIn(heap, set, visit), 0);
}

/** Where cells may have moved while the program runs. It is empty between collections. */
export function fromSpaceOf(heap: Heap): [from: number, to: number] {
  const { forwards } = collectorOf(heap);
  const [from, to] = forwards ? extentOf(heap, forwards) : [0, 0];
  return [from, Math.max(from, to)];
}

/** The cells that can be allocated before the next collection. */
export function forEachFree(heap: Heap, visit?: Visit): number {
  if (!isStarting(heap)) return forEachDeclaredFree(heap, visit);
  return forEachIn(heap, { kind: "range", from: heap.follow(heap.size - 1, "car") + 1, to: "num" }, visit);
}

/** The cells that the collector keeps for itself: those in none of its spaces, and those of its own lists and tables. */
export function forEachReserved(heap: Heap, visit?: Visit): number {
  const { spaces, grey, remembered, tables = [] } = collectorOf(heap);
  const extents = spaces.map((space) => extentOf(heap, space)).sort(([left], [right]) => left - right);
  let [count, from] = [0, FIXED_CELLS.length];
  for (const [start, end] of spaces.length > 0 ? [...extents, [heap.size - 1, 0] as const] : []) {
    count += forEachIn(heap, { kind: "range", from, to: start }, visit);
    from = Math.max(from, start, end);
  }
  const isInSpace = (address: number): boolean =>
    spaces.length === 0 || extents.some(([start, end]) => address >= start && address < end);
  for (const [start, end] of tables.map((table) => extentOf(heap, table)))
    for (const [low, high] of spaces.length > 0 ? extents : [[start, end] as const])
      count += forEachIn(heap, { kind: "range", from: Math.max(start, low), to: Math.min(end, high) }, visit);
  for (const own of [grey, remembered])
    forEachIn(heap, own, (address) => {
      if (isInSpace(address)) visit?.(address);
      count += Number(isInSpace(address));
    });
  return count;
}

export const USE = { garbage: 0, live: 1, free: 2, mailbox: 3, reserved: 4 } as const;

/** A `USE` for each cell. */
export function usesOf(heap: Heap): Uint8Array {
  const uses = new Uint8Array(heap.size);
  const problem = isStarting(heap) ? [heap.follow(heap.size - 1, "car")] : [];
  heap.trace([...rootsOf(heap), ...problem], uses);
  forEachFree(heap, (address) => {
    uses[address] ||= USE.free;
  });
  if (!isStarting(heap))
    forEachReserved(heap, (address) => {
      uses[address] ||= USE.reserved;
    });
  uses[heap.size - 1] = USE.mailbox;
  return uses;
}

export interface Retention {
  readonly root: string;
  readonly reaches: number;
  /** The cells that no other of S, E, C and D reaches. */
  readonly alone: number;
}

/** A chip's other roots hold what is being built, which is often a longer S or D, so they do not count as other holders. */
export function retentionOf(heap: Heap): Retention[] {
  const roots = namedRoots(heap);
  const reached = new Uint8Array(heap.size);
  return roots.map(({ name, refs }) => {
    const others = roots
      .slice(0, MACHINE_REGISTERS.length)
      .flatMap((other) => (other.name === name ? [] : other.refs));
    const reaches = heap.trace(refs, reached.fill(0));
    heap.trace([...others, ...FIXED_CELLS], reached.fill(0));
    return { root: name, reaches, alone: heap.trace(refs, reached) };
  });
}
