/** What a write barrier is there to keep true while the program runs. Each returns what is wrong, if anything. */
import type { Ref } from "../../rtl/chip.js";
import type { Heap } from "../heap.js";
import { cellName } from "./graphs.js";
import { collectorOf, extentOf, forEachFree, forEachIn, MARK_BIT, rootsOf } from "./liveness.js";

const FIELDS = ["car", "cdr"] as const;

function findLive(heap: Heap, isWrong: (address: number) => boolean): number | undefined {
  let found: number | undefined;
  heap.trace(rootsOf(heap), new Uint8Array(heap.size), (address) => {
    if (found === undefined && isWrong(address)) found = address;
  });
  return found;
}

/** Each cell that points into a space which is collected alone must be remembered. */
function checkRemembered(heap: Heap): string | undefined {
  const { remembered, spaces } = collectorOf(heap);
  const name = heap.loaded.bench.firmware.rows.find((row) => row.collects?.space)?.collects?.space;
  const space = spaces.find((other) => other.name === name);
  if (!remembered || !space) return undefined;
  const [from, to] = extentOf(heap, space);
  const known = new Set<Ref>();
  forEachIn(heap, remembered, (entry) => known.add(heap.follow(entry, "cdr")));
  const isInside = (ref: Ref): boolean => ref >= from && ref < to;
  const missed = findLive(
    heap,
    (cell) =>
      !isInside(cell) && !known.has(cell) && FIELDS.some((field) => isInside(heap.follow(cell, field))),
  );
  return missed === undefined
    ? undefined
    : `${cellName(missed)} points into the space ${name}, but is not remembered`;
}

/** Each live cell that is still to be swept must be marked, or have a path to it from a grey cell, through cells that are not. */
function checkGrey(heap: Heap): string | undefined {
  const { grey, marks } = collectorOf(heap);
  // With no cell free the marker may have lost track, and must start afresh.
  if (!grey || !marks || forEachFree(heap) === 0) return undefined;
  const [from, to] = extentOf(heap, marks);
  const safe = new Uint8Array(heap.size);
  const greyFields: Ref[] = [];
  for (let address = 0; address < heap.size; address++)
    safe[address] = Number((heap.collectorBits(address) & MARK_BIT) !== 0);
  forEachIn(heap, grey, (entry) =>
    greyFields.push(...FIELDS.map((field) => heap.follow(heap.follow(entry, "car"), field))),
  );
  heap.trace(greyFields, safe);
  const missed = findLive(heap, (cell) => cell >= from && cell < to && !safe[cell]);
  return missed === undefined
    ? undefined
    : `${cellName(missed)} is reachable, but has no mark, and the marker will not come to it`;
}

export function brokenInvariant(heap: Heap): string | undefined {
  return checkRemembered(heap) ?? checkGrey(heap);
}
