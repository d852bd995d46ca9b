/** The generated code for one circuit, which any number of runs can share. */
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { StateLayout } from "../state.js";
import { type Compiled, compileRegion } from "./compile.js";
import type { Entry } from "./flow.js";
import { Rows } from "./rows.js";

/**
 * Compiling a clock takes about as long as interpreting a thousand. So past a first allowance, which any
 * ordinary microprogram stays within, the generator takes no longer than the reference engine has.
 */
const [FIRST_ALLOWANCE, CYCLES_PER_NODE] = [10_000, 1000];

export class RegionCache {
  /** The cycles that the reference engine has run for each region. */
  readonly #heat = new Map<number, number>();
  readonly #rows: Rows;
  readonly #layout: StateLayout;
  readonly #compiled = new Map<number, Compiled>();
  #allowance = FIRST_ALLOWANCE;

  constructor(circuit: Sequenced, layout: StateLayout) {
    this.#rows = new Rows(circuit);
    this.#layout = layout;
  }

  /** Records cycles that the reference engine ran in the region's place. */
  warm(key: number, cycles: number): void {
    this.#heat.set(key, (this.#heat.get(key) ?? 0) + cycles);
    this.#allowance += cycles / CYCLES_PER_NODE;
  }

  /** Whether the region is there, or has been interpreted for `threshold` cycles and can be afforded. */
  offers(key: number, threshold: number): boolean {
    return this.#compiled.has(key) || (this.#allowance > 0 && (this.#heat.get(key) ?? 0) >= threshold);
  }

  /** The first program gets only its own rows of the table. If more are needed later, the region is made again with all. */
  get(key: number, entry: Entry): Compiled {
    const kept = this.#compiled.get(key);
    if (kept && entry.table.every((row) => kept.table.includes(row))) return kept;
    const { table } = kept ? this.#rows.circuit : entry;
    const compiled = compileRegion(this.#rows, this.#layout, { ...entry, table });
    this.#allowance -= compiled.nodes;
    this.#compiled.set(key, compiled);
    return compiled;
  }
}
