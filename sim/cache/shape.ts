/** The shapes that a cache can have. */
import { counted, grouped } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { MAX_ADDRESS_BITS } from "../../rtl/word.js";

/** Each is a power of two. */
export interface CacheShape {
  readonly cells: number;
  /** The cells in a line: 4 unless given. */
  readonly line?: number;
  /** The lines in a set: 1 unless given. */
  readonly ways?: number;
}

const MOST_CELLS: number = 2 ** MAX_ADDRESS_BITS;

/** Throws a `SecdError`, with the reason, if there can be no such cache. */
export function checkedShape({ cells, line = 4, ways = 1 }: CacheShape): Required<CacheShape> {
  for (const [name, value] of Object.entries({ cells, "cells in a line": line, ways }))
    if (!Number.isSafeInteger(value) || value < 1 || 2 ** Math.round(Math.log2(value)) !== value)
      refuse(`a cache's number of ${name} must be a power of two, not ${value}`);
  if (cells > MOST_CELLS)
    refuse(
      `a cache has at most ${grouped(MOST_CELLS)} cells, as the largest heap does, not ${grouped(cells)}`,
    );
  if (line * ways > cells)
    refuse(
      `a cache of ${counted(cells, "cell")} has no room for one set, which is ${counted(ways, "line")} of ${counted(line, "cell")}`,
    );
  return { cells, line, ways };
}
