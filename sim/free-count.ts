/**
 * How many cells are free: what `forEachFree` finds, but soon enough to ask at each collection.
 * A set that may take in most of memory is counted by scanning words, and not by decoding cells.
 */
import { FIELD_BIT, MARK_BIT } from "../rtl/chip.js";
import type { CellSet } from "../rtl/collector.js";
import { collectorOf, forEachFree, forEachIn, isAboutToWrite, isStarting } from "./collector/liveness.js";
import { bytesPerWord } from "./engines/state.js";
import type { Heap } from "./heap.js";

/** The same 32 bits of each cell, which are `stride` apart. */
interface Lane {
  readonly halves: Int32Array;
  readonly stride: number;
}

/** Those of the last bank come first, the low bits before the high. The first holds the cdr, at its low end. */
function findLanes({ state, loaded }: Heap): Lane[] {
  return loaded.bench.core.port.banks.toReversed().flatMap((bank) => {
    const stride = bytesPerWord(bank) / 4;
    const halves = state.halvesOf(bank, stride * bank.size);
    return stride === 1
      ? [{ halves, stride }]
      : [halves, halves.subarray(1)].map((halves) => ({ halves, stride }));
  });
}

const knownLanes = new WeakMap<Heap, readonly Lane[]>();

function lanesOf(heap: Heap): readonly Lane[] {
  const lanes = knownLanes.get(heap) ?? findLanes(heap);
  knownLanes.set(heap, lanes);
  return lanes;
}

/** The first address before `end` at which the lane stops gaining `step` from one cell to the next, or else `end`. */
function endOfProgression({ halves, stride }: Lane, from: number, end: number, step: number): number {
  const last = end * stride;
  let at = from * stride;
  let word = halves[at] as number;
  // The usual case goes four at a time.
  if (stride === 1 && step === 1)
    for (; at + 4 < last; at += 4, word = (word + 4) | 0) {
      const first = (halves[at] as number) ^ word;
      const second = (halves[(at + 1) | 0] as number) ^ (word + 1);
      const third = (halves[(at + 2) | 0] as number) ^ (word + 2);
      const fourth = (halves[(at + 3) | 0] as number) ^ (word + 3);
      if (first | second | third | fourth) break;
    }
  for (; at < last && halves[at] === word; at += stride) word = (word + step) | 0;
  return at / stride;
}

/** A sweep leaves long runs of cells that each point to the next, and are otherwise alike. */
function listLength(heap: Heap, head: number): number {
  const lanes = lanesOf(heap);
  let length = 0;
  for (let address = head; address > 0 && length < heap.size; ) {
    let next = heap.follow(address, "cdr");
    if (next === address + 1) {
      const from = address;
      let end = heap.size - 1;
      for (const lane of lanes) end = endOfProgression(lane, from, end, lane === lanes[0] ? 1 : 0);
      next = Math.max(next, end);
      length += next - from - 1;
    }
    length++;
    address = next;
  }
  return Math.min(length, heap.size);
}

/** The highest address, from `from` down, at which the lane has any bit of the mask; or else -1. */
function nextWith({ halves, stride }: Lane, from: number, mask: number): number {
  let at = from * stride;
  while (at >= 0 && ((halves[at] as number) & mask) === 0) at -= stride;
  return at / stride;
}

/** The cells from `top` down that have no mark, as far as one that has both of the collector's bits. */
function unmarkedFrom(heap: Heap, top: number): number {
  const mark = heap.storage.marked(0);
  const isInLowHalf = mark < 2 ** 32;
  const mask = isInLowHalf ? mark | 0 : mark / 2 ** 32;
  const marks = lanesOf(heap)[isInLowHalf ? 0 : 1] as Lane;
  let count = 0;
  for (let address = top; address >= 0; ) {
    const marked = nextWith(marks, address, mask);
    count += address - marked;
    if (marked < 0 || heap.collectorBits(marked) === MARK_BIT + FIELD_BIT) break;
    address = marked - 1;
  }
  return count;
}

function countOf(heap: Heap, set: CellSet): number {
  if (set.kind === "list") return listLength(heap, heap.pointer(set.head));
  if (set.kind !== "unmarked") return forEachIn(heap, set);
  const top = heap.pointer(set.below);
  const isTaken = heap.collectorBits(top) < MARK_BIT && !isAboutToWrite(heap);
  return unmarkedFrom(heap, top) - Number(isTaken);
}

export function countFree(heap: Heap): number {
  if (isStarting(heap)) return forEachFree(heap);
  return collectorOf(heap).free.reduce((count, set) => count + countOf(heap, set), 0);
}
