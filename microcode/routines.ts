/** Which rows belong to a routine, by its control alone. */
import type { Exits } from "../rtl/test-bench/firmware.js";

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
