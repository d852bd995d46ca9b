/** A collector's tables are its own: no word of one is a cell, whether live or free. */
import { grouped } from "../../base/wording.js";
import type { Heap } from "../heap.js";
import { cellName } from "./graphs.js";
import { collectorOf, extentOf, forEachFree, rootsOf } from "./liveness.js";

/** What is wrong with where the tables lie, if anything. */
export function misplacedTable(heap: Heap): string | undefined {
  const { tables = [] } = collectorOf(heap);
  if (tables.length === 0) return undefined;
  const extents = tables.map((table) => {
    const [from, to] = extentOf(heap, table);
    return { name: table.name, from, to };
  });
  for (const [at, { name, from, to }] of extents.entries()) {
    if (to < from) return `the table ${name} ends at ${grouped(to)}, below its start at ${grouped(from)}`;
    const other = extents.slice(0, at).find((each) => Math.max(from, each.from) < Math.min(to, each.to));
    if (other) return `the table ${name} overlaps the table ${other.name}`;
  }
  let problem: string | undefined;
  const refuseAs = (use: string) => (address: number) => {
    for (const { name, from, to } of extents)
      if (address >= from && address < to)
        problem ??= `${cellName(address)} is ${use}, but lies in the table ${name}`;
  };
  heap.trace(rootsOf(heap), new Uint8Array(heap.size), refuseAs("reachable"));
  forEachFree(heap, refuseAs("free"));
  return problem;
}
