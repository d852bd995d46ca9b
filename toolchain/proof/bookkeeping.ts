/**
 * An allocator that keeps tables may branch on what is in them, and each allocation would multiply the paths by those branches.
 * By the collector's contract every way through gives the same cell, so the proof takes the shortest, and assumes nothing from its tests.
 */
import type { Exit } from "../../rtl/chip.js";
import { isPause } from "../../rtl/collector.js";
import type { TestBench } from "../../rtl/test-bench/bench.js";

const NEVER: number = Number.POSITIVE_INFINITY;

/** For each of an allocator's rows that has a choice, the row to go on at. */
export function shortestWays(
  { exits, firmware }: TestBench,
  allocators: ReadonlySet<number>,
): Map<number, number> {
  const { tables, marks } = firmware.collector;
  // The ways differ if one of them gives a cell with a mark.
  if (!tables || marks) return new Map();
  const rows = [...allocators].filter((row) => !isPause(firmware.rows[row]?.phase ?? ""));
  const toReturn = new Map<number | undefined, number>();
  const from = (row: number | undefined): number => toReturn.get(row) ?? NEVER;
  const by = (exit: Exit): number =>
    exit.kind === "return" ? 0 : from(exit.to) + (exit.kind === "call" ? from(exit.back) : 0);
  const ways = new Map<number, number>();
  for (let isShorter = true; isShorter; ) {
    isShorter = false;
    for (const row of rows) {
      const choices = exits[row] ?? [];
      for (const exit of choices) {
        if (1 + by(exit) >= from(row)) continue;
        toReturn.set(row, 1 + by(exit));
        if (choices.length > 1 && exit.kind === "goto") ways.set(row, exit.to);
        isShorter = true;
      }
    }
  }
  return ways;
}
