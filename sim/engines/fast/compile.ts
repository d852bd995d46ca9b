/** One region, from the circuit to a WebAssembly module, within bounds that hold for any microprogram. */
import type { StateLayout } from "../state.js";
import { type Entry, exploreRegion } from "./flow.js";
import { writeRegion } from "./region.js";
import type { Rows } from "./rows.js";
import { Structure } from "./structure.js";
import { toWasm } from "./wasm.js";

const MOST_NODES = { main: 3000, other: 500 } as const;
/** The writer recurses along a path. */
const LONGEST_PATH = 400;
/** V8 takes seconds to optimise a much larger function, and refuses one of 7 MB. */
const MOST_BYTES = 400_000;

export interface Compiled {
  /** @internal Missing if the host would not take it. */
  readonly module?: WebAssembly.Module;
  /** It never runs this many cycles past its budget. */
  readonly overrun: number;
  readonly table: readonly number[];
  /** The clocks that were looked at to make it, as a measure of the work. */
  readonly nodes: number;
}

/** A region that comes out too large is made again at half the size. */
export function compileRegion(rows: Rows, layout: StateLayout, entry: Entry): Compiled {
  const { table } = entry;
  let nodes = 0;
  try {
    for (let most: number = table.length > 0 ? MOST_NODES.main : MOST_NODES.other; most > 0; most >>= 1) {
      const structure = new Structure(exploreRegion(rows, entry, most));
      const overrun = structure.longestPath();
      nodes += structure.order.length;
      const bytes = overrun <= LONGEST_PATH && toWasm(writeRegion(rows, layout, structure), layout);
      if (bytes && bytes.length <= MOST_BYTES)
        return { module: new WebAssembly.Module(bytes), overrun, table, nodes };
    }
  } catch (error) {
    // The caller may have left little stack, and a page's policy may forbid WebAssembly.
    if (!(error instanceof RangeError || error instanceof WebAssembly.CompileError)) throw error;
  }
  return { overrun: 0, table, nodes };
}
