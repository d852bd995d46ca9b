/** What a cell is to the collector, in one word. The lab's graph and its map both colour by it. */
import { collectorOf, FIXED_CELLS } from "../../sim/collector/liveness.js";
import type { HeapView } from "./heap-view.js";

export const FIELDS = ["car", "cdr"] as const;
export type FieldName = (typeof FIELDS)[number];

// biome-ignore format: a table
export const LOOKS = [
  "live", "garbage", "free", "reserved", "mailbox", "white", "grey", "black", "reversed", "moved",
] as const;
export type Look = (typeof LOOKS)[number];

/** Whether marks are being set by a collector that keeps no list of its grey cells. That is the phase in which it starts. */
function isMarkingUnlisted({ phase, now }: HeapView): boolean {
  const { rows } = now.loaded.bench.firmware;
  return !collectorOf(now).grey && rows.some((row) => row.collects && row.phase === phase);
}

/** Gives the look of the cell at any address. */
export function looksIn(view: HeapView): (address: number) => Look {
  const { settled, collecting } = view;
  const isMarking = collecting && isMarkingUnlisted(view);
  const leadsToWhite = (address: number): boolean =>
    FIELDS.some((field) => {
      const child = settled.follow(address, field);
      return child >= FIXED_CELLS.length && !view.isMarked(child) && !view.movement(child);
    });
  return (address) => {
    const use = view.useOf(address);
    const movement = collecting ? view.movement(address) : undefined;
    if (movement === "from") return "moved";
    if (!movement && use !== "live" && use !== "garbage") return use;
    if (view.isGrey(address)) return "grey";
    if (movement) return "black";
    if (!view.isMarked(address)) return collecting && use === "live" ? "white" : use;
    if (view.isReversed(address)) return "reversed";
    return isMarking && leadsToWhite(address) ? "grey" : "black";
  };
}

/** The field of a cell that the marker has turned round, if there is one. */
export function reversedField(view: HeapView, address: number): FieldName | undefined {
  if (!view.isReversed(address)) return undefined;
  return FIELDS.findLast((field) => view.now.follow(address, field) !== view.settled.follow(address, field));
}
