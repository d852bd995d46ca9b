/** A cache's counts in the views of a run. A run with no cache gets no rows and no cells. */
import { grouped, percentage } from "../../base/wording.js";
import type { CacheCounts } from "../../index.js";

export const CACHE_KEYS = ["accesses", "misses", "gcMisses"] as const;

/** For a table of names and figures. */
export function cacheRows(cache: CacheCounts | undefined): string[][] {
  if (!cache) return [];
  return [
    ["memory accesses", grouped(cache.accesses)],
    ["cache misses", grouped(cache.misses)],
    ["  the collector's", grouped(cache.gcMisses)],
    ["miss rate", percentage(cache.misses, cache.accesses)],
  ];
}

/** For the end of a row. */
export function missCells(cache: CacheCounts | undefined): string[] {
  return cache ? [grouped(cache.misses)] : [];
}
