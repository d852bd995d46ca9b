/** What a cell is to the collector, in one word. The lab's graph and its map both colour by it. */
import { FIXED_CELLS, fromSpaceOf } from "../../sim/collector/liveness.js";
import { FIELDS, type FieldName, type HeapView } from "./heap-view.js";

// biome-ignore format: a table
export const LOOKS = [
  "live", "garbage", "free", "reserved", "mailbox", "white", "grey", "black", "reversed", "moved",
] as const;
export type Look = (typeof LOOKS)[number];

/** Whether marks are being set. That is in the phase in which a collection starts, unless that one only gives up another. */
function isMarking({ phase, now }: HeapView): boolean {
  return now.loaded.bench.firmware.rows.some((row) => row.collects && !row.ends && row.phase === phase);
}

export function leadsToWhite(view: HeapView, address: number): boolean {
  return FIELDS.some((field) => {
    const child = view.settled.follow(address, field);
    return child >= FIXED_CELLS.length && !view.isMarked(child) && !view.movement(child);
  });
}

/** Gives the look of the cell at any address. */
export function looksIn(view: HeapView): (address: number) => Look {
  const { collecting } = view;
  const areMarksBeingSet = collecting && isMarking(view);
  const [low, high] = fromSpaceOf(view.now);
  return (address) => {
    const use = view.useOf(address);
    const movement = collecting ? view.movement(address) : undefined;
    if (movement === "from") return "moved";
    const isInFromSpace = address >= low && address < high;
    if (isInFromSpace && view.isMarked(address)) return "moved";
    if (!movement && use !== "live" && use !== "garbage") return use;
    if (view.isGrey(address)) return "grey";
    if (movement) return "black";
    // While there is a from-space, all that is live outside it has been copied, or is new.
    if (high > low && use === "live") return isInFromSpace ? "white" : "black";
    if (!view.isMarked(address)) return collecting && use === "live" ? "white" : use;
    if (view.isReversed(address)) return "reversed";
    return areMarksBeingSet && leadsToWhite(view, address) ? "grey" : "black";
  };
}

/** What lies in a field, though it be the address that a cell has left. */
export function storedIn({ now }: HeapView, address: number, field: FieldName): number {
  return now.isAtom(address) ? now.follow(address, field) : now.stored[field](address);
}
