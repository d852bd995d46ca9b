/** A cache's counts in the views of a run. A run with no cache gets no rows and no cells. */
import { grouped, percentage } from "../../base/wording.js";
import type { CacheCounts } from "../../index.js";

export const MISSES = "cache misses";

/** For a CSV file. */
export function cacheColumns(isCached: boolean): (keyof CacheCounts)[] {
  return isCached ? ["accesses", "misses", "gcMisses"] : [];
}

/** For a table of names and figures. */
export function cacheRows(cache: CacheCounts | undefined): string[][] {
  if (!cache) return [];
  return [
    ["memory accesses", grouped(cache.accesses)],
    [MISSES, grouped(cache.misses)],
    ["  the collector's", grouped(cache.gcMisses)],
    ["miss rate", percentage(cache.misses, cache.accesses)],
  ];
}

/** For the end of a row. */
export function missCells(cache: CacheCounts | undefined): string[] {
  return cache ? [grouped(cache.misses)] : [];
}
