/** Regions that are made before any run, and kept as text. */
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { StateLayout } from "../state.js";
import { type Generated, generateRegion } from "./compile.js";
import { MAIN } from "./flow.js";
import { Rows } from "./rows.js";
import { type Ends, filled, fillingsFor, type Hole, templateOf } from "./template.js";

interface Packed {
  readonly widths: Ends;
  readonly holes: Hole[];
  readonly regions: Record<number, [template: string, overrun: number]>;
}

/** The main region with the whole table, and every region that a run can come to from the row `start`. The circuit has no modes. */
export function reachableRegions(
  circuit: Sequenced,
  layout: StateLayout,
  start: number,
): Map<number, Generated> {
  const { mpc, context, table } = circuit;
  const rows = new Rows(circuit);
  const regions = new Map<number, Generated>();
  const keys = new Set([MAIN, start]);
  for (const key of keys) {
    const entry =
      key === MAIN
        ? { known: new Map(context.map((register) => [register, 0])), table }
        : { known: new Map([[mpc, key]]), table: [] };
    const region = generateRegion(rows, layout, entry);
    regions.set(key, region);
    for (const row of region.resumes) if (!rows.at(row, []).halted) keys.add(row);
  }
  return regions;
}

/** For a family of circuits. A region that has no template is left for a run to make. */
export function packRegions(widths: Ends, regionsAt: (width: number) => Map<number, Generated>): string {
  const [narrowest, widest = narrowest] = [...new Set(widths)].map(regionsAt);
  const packed: Packed = { widths, holes: [], regions: {} };
  for (const [key, { body, overrun }] of narrowest ?? []) {
    const wide = widest?.get(key)?.body;
    const template = body && wide && templateOf(body, wide, widths, packed.holes);
    if (template) packed.regions[key] = [template, overrun];
  }
  return JSON.stringify(packed);
}

export class ReadyRegions {
  readonly #regions: Packed["regions"];
  readonly #fillings: ReadonlyMap<string, string>;

  /** Those of the family's circuit that has this width. */
  constructor(packed: string, width: number) {
    const { widths, holes, regions }: Packed = JSON.parse(packed);
    this.#regions = regions;
    this.#fillings = fillingsFor(holes, widths, width);
  }

  has(key: number): boolean {
    return key in this.#regions;
  }

  /** With only these rows of the table. */
  get(key: number, table: readonly number[]): { bytes: Uint8Array; overrun: number } {
    const [template = "", overrun = 0] = this.#regions[key] ?? [];
    return { bytes: filled(template, this.#fillings, table), overrun };
  }
}
