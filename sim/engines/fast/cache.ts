/** The generated code for one circuit, which any number of runs can share. */
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { StateLayout } from "../state.js";
import { generateRegion } from "./compile.js";
import type { Entry } from "./flow.js";
import type { ReadyRegions } from "./ready.js";
import { Rows } from "./rows.js";
import { moduleOf } from "./wasm-bytes.js";

/**
 * Compiling a clock takes about as long as interpreting a thousand. So past a first allowance, which any
 * ordinary microprogram stays within, the generator takes no longer than the reference engine has.
 */
const [FIRST_ALLOWANCE, CYCLES_PER_NODE] = [10_000, 1000];

export interface Compiled {
  /** @internal Missing if the host would not take it. */
  readonly module?: WebAssembly.Module;
  readonly overrun: number;
  readonly table: readonly number[];
}

interface Code {
  readonly bytes?: Uint8Array;
  readonly overrun: number;
}

function compiled({ bytes, overrun }: Code, table: readonly number[]): Compiled {
  try {
    return { module: bytes && moduleOf("region", bytes), overrun, table };
  } catch (error) {
    // A page's policy may forbid WebAssembly.
    if (!(error instanceof RangeError || error instanceof WebAssembly.CompileError)) throw error;
    return { overrun: 0, table };
  }
}

export class RegionCache {
  /** The cycles that the reference engine has run for each region. */
  readonly #heat = new Map<number, number>();
  readonly #rows: Rows;
  readonly #layout: StateLayout;
  readonly #compiled = new Map<number, Compiled>();
  readonly #ready?: ReadyRegions;
  #allowance = FIRST_ALLOWANCE;

  constructor(circuit: Sequenced, layout: StateLayout, ready?: ReadyRegions) {
    this.#ready = ready;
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
    const isWorthIt = this.#allowance > 0 && (this.#heat.get(key) ?? 0) >= threshold;
    return isWorthIt || this.#compiled.has(key) || this.#ready?.has(key) === true;
  }

  /** The first program gets only its own rows of the table. If more are needed later, the region is made again with all. */
  get(key: number, entry: Entry): Compiled {
    const kept = this.#compiled.get(key);
    if (kept && entry.table.every((row) => kept.table.includes(row))) return kept;
    const { table } = kept ? this.#rows.circuit : entry;
    const made = compiled(
      this.#ready?.has(key) ? this.#ready.get(key, table) : this.#generate({ ...entry, table }),
      table,
    );
    this.#compiled.set(key, made);
    return made;
  }

  #generate(entry: Entry): Code {
    const { body, overrun, nodes } = generateRegion(this.#rows, this.#layout, entry);
    this.#allowance -= nodes;
    return { bytes: body?.bytes, overrun };
  }
}
