/** Which rows belong to a routine, and which to the collector. */
import type { Span } from "../grammar/source.js";
import type { Exits } from "../rtl/test-bench/firmware.js";
import type { Microprogram } from "./microprogram.js";

/** The rows of some routines, and of those that they call. */
export function rowsReachedFrom(exits: Exits, entries: Iterable<number>): Set<number> {
  const rows = new Set(entries);
  for (const row of rows)
    for (const exit of exits[row] ?? []) {
      if (exit.to !== undefined) rows.add(exit.to);
      if (exit.kind === "call") rows.add(exit.back);
    }
  return rows;
}

/** The rows that were written in a collector's file. None are known in a ROM table, or in what the build has assembled. */
export function collectorsRows({ gathered, spans = [] }: Microprogram): Set<number> {
  const own = new Set<Span | undefined>(
    gathered?.statements.flatMap((row) => (row.kind === "row" && row.collectorDepth > 0 ? row.first : [])),
  );
  return new Set(spans.flatMap((span, row) => (own.has(span) ? row : [])));
}
