/** One region, from the circuit to the bytes of a WebAssembly function, within bounds that hold for any microprogram. */
import type { StateLayout } from "../state.js";
import { type Entry, exploreRegion } from "./flow.js";
import { writeRegion } from "./region.js";
import type { Rows } from "./rows.js";
import { Structure } from "./structure.js";
import { toWasm } from "./wasm.js";
import type { Body } from "./wasm-bytes.js";

const MOST_NODES = { main: 3000, other: 500 } as const;
/** The writer recurses along a path. */
const LONGEST_PATH = 400;
/** V8 takes seconds to optimise a much larger function, and refuses one of 7 MB. */
const MOST_BYTES = 400_000;

export interface Generated {
  /** Missing if the region cannot be made. */
  readonly body?: Body;
  /** It never runs this many cycles past its budget. */
  readonly overrun: number;
  /** The clocks that were looked at to make it, as a measure of the work. */
  readonly nodes: number;
  /** Rows at which another region may have to go on: the heads of its loops, where it leads, and where its calls return to. */
  readonly resumes: readonly number[];
}

function resumesOf({ circuit: { mpc, context } }: Rows, structure: Structure): number[] {
  const heads = structure.order.filter((node) => structure.isLoopHead(node));
  const states = [
    ...heads.map(({ known }) => known),
    ...structure.order.flatMap(({ edges }) => edges.flatMap(({ to, after }) => (to ? [] : [after]))),
  ];
  return states.flatMap((known) => [mpc, ...context].flatMap((register) => known.get(register) || []));
}

/** A region that comes out too large is made again at half the size. */
export function generateRegion(rows: Rows, layout: StateLayout, entry: Entry): Generated {
  let nodes = 0;
  try {
    for (
      let most: number = entry.table.length > 0 ? MOST_NODES.main : MOST_NODES.other;
      most > 0;
      most >>= 1
    ) {
      const structure = new Structure(exploreRegion(rows, entry, most));
      const overrun = structure.longestPath();
      nodes += structure.order.length;
      const body = overrun <= LONGEST_PATH && toWasm(writeRegion(rows, layout, structure), layout);
      if (body && body.bytes.length <= MOST_BYTES)
        return { body, overrun, nodes, resumes: resumesOf(rows, structure) };
    }
  } catch (error) {
    // The caller may have left little stack.
    if (!(error instanceof RangeError)) throw error;
  }
  return { overrun: 0, nodes, resumes: [] };
}
