/** What a barrier is there to keep true while the program runs. Each returns what is wrong, if anything. */
import { MARK_BIT, type Ref } from "../../rtl/chip.js";
import type { Heap } from "../heap.js";
import { cellName } from "./graphs.js";
import { collectorOf, extentOf, forEachFree, forEachIn, fromSpaceOf, rootsOf } from "./liveness.js";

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
  if (!remembered) return undefined;
  const name = heap.loaded.bench.firmware.rows.find((row) => row.collects?.space)?.collects?.space;
  const space = spaces.find((other) => other.name === name);
  if (!space) return undefined;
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

/** No root may point into from-space, and only there may a pointer lead to a cell that has moved. `place` is a root or a cell. */
export function findStale(heap: Heap): { place: string | number; problem: string } | undefined {
  if (!collectorOf(heap).forwards) return undefined;
  const [from, to] = fromSpaceOf(heap);
  const isInside = (ref: Ref): boolean => ref >= from && ref < to;
  const root = heap.loaded.bench.chip.roots.find((name) => isInside(heap.register(name)));
  if (root) {
    const problem = `${root.toUpperCase()} points to ${cellName(heap.register(root))}, where cells are still being moved`;
    return { place: root, problem };
  }
  const strayField = (cell: number): "car" | "cdr" | undefined =>
    FIELDS.find((field) => {
      const [stored, current] = [heap.stored[field](cell), heap.follow(cell, field)];
      return !heap.isAtom(cell) && stored !== current && (!isInside(stored) || isInside(current));
    });
  const cell = findLive(heap, (address) => strayField(address) !== undefined);
  const field = cell !== undefined && strayField(cell);
  if (!field) return undefined;
  const left = cellName(heap.stored[field](cell));
  return {
    place: cell,
    problem: `the ${field} of ${cellName(cell)} still points to ${left}, and the read barrier will not lead it to the copy`,
  };
}

export function brokenInvariant(heap: Heap): string | undefined {
  return checkRemembered(heap) ?? checkGrey(heap) ?? findStale(heap)?.problem;
}
