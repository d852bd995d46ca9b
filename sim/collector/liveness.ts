/** Which cells are live, free or garbage, found by looking at memory and not by asking the collector. */
import { FALSE_ADDRESS, NIL_ADDRESS, TRUE_ADDRESS } from "../../rtl/word.js";
import type { Heap } from "../heap.js";

export const MACHINE_REGISTERS = ["s", "e", "c", "d"] as const;
export const ROOT_REGISTERS = [...MACHINE_REGISTERS, "x1", "x2"] as const;
const RESERVED_CELLS: readonly number[] = [NIL_ADDRESS, TRUE_ADDRESS, FALSE_ADDRESS];

export const MARKED = 2;
/** Both of the collector's bits: where a lazy sweep must stop, because the program lies below, not yet marked. */
const FENCE = 3;

export function rootsOf(heap: Heap): number[] {
  return [...ROOT_REGISTERS.map((name) => heap.register(name)), ...RESERVED_CELLS];
}

/** Whether start-up is still taking the program from the mailbox. */
export function isStarting(heap: Heap): boolean {
  return heap.state.counts.instructions === 0 && heap.state.counts.collections === 0;
}

/** Calls `visit` for each cell that can be allocated before the next collection, and returns their number. */
export function forEachFree(heap: Heap, visit?: (address: number) => void): number {
  let count = 0;
  if (heap.loaded.bench.lazySweep && !isStarting(heap)) {
    const taken = heap.register("free");
    for (let address = taken; address >= 0; address--) {
      const bits = heap.collectorBits(address);
      if (bits === FENCE) break;
      if (bits === MARKED || address === taken) continue;
      visit?.(address);
      count++;
    }
    return count;
  }
  const first = isStarting(heap) ? heap.follow(heap.size - 1, "cdr") : heap.register("free");
  for (
    let address = first;
    address !== NIL_ADDRESS && count < heap.size;
    address = heap.follow(address, "cdr")
  ) {
    visit?.(address);
    count++;
  }
  return count;
}

export const USE = { garbage: 0, live: 1, free: 2, mailbox: 3 } as const;

/** A `USE` for each cell. */
export function usesOf(heap: Heap): Uint8Array {
  const uses = new Uint8Array(heap.size);
  const problem = isStarting(heap) ? [heap.follow(heap.size - 1, "car")] : [];
  heap.trace([...rootsOf(heap), ...problem], uses);
  forEachFree(heap, (address) => {
    uses[address] ||= USE.free;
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

/** X1 and X2 hold what is being built, which is often a longer S or D, so they do not count as other holders. */
export function retentionOf(heap: Heap): Retention[] {
  return ROOT_REGISTERS.map((name) => {
    const others = MACHINE_REGISTERS.filter((other) => other !== name).map((other) => heap.register(other));
    const [root, reached] = [[heap.register(name)], new Uint8Array(heap.size)];
    const reaches = heap.trace(root, reached);
    heap.trace([...others, ...RESERVED_CELLS], reached.fill(0));
    return { root: name.toUpperCase(), reaches, alone: heap.trace(root, reached) };
  });
}
