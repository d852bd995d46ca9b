/** The generated code for one circuit, which any number of runs can share. */
import type { Expr } from "../../rtl/expr.js";
import type { TestBench } from "../../rtl/test-bench.js";
import type { StateLayout } from "../state.js";
import { type Compiled, compileRegion } from "./compile.js";
import type { Entry } from "./flow.js";
import { isConstant } from "./fold.js";
import { Rows } from "./rows.js";

/**
 * Compiling a clock takes about as long as interpreting a thousand. So past a first allowance, which any
 * ordinary microprogram stays within, the generator takes no longer than the reference engine has.
 */
const [FIRST_ALLOWANCE, CYCLES_PER_NODE] = [10_000, 1000];

interface Trapped {
  readonly trap: Expr;
  readonly plain: RegionCache;
}

export class RegionCache {
  /** The cycles that the reference engine has run for each region. */
  readonly #heat = new Map<number, number>();
  readonly #rows: Rows;
  readonly #layout: StateLayout;
  readonly #compiled = new Map<number, Compiled>();
  #allowance = FIRST_ALLOWANCE;

  readonly #trapped?: Trapped;
  readonly #delegates = new Map<number, RegionCache>();

  constructor(bench: TestBench, layout: StateLayout, trapped?: Trapped) {
    this.#rows = new Rows(bench);
    this.#layout = layout;
    this.#trapped = trapped;
  }

  /** The cache for regions with this value of `resume`. Where the trap cannot go high, the plain circuit's will do. */
  at(resume: number): RegionCache {
    if (!this.#trapped) return this;
    let cache = this.#delegates.get(resume);
    if (!cache) {
      const { bench, folder } = this.#rows;
      const rewrite = folder.rewriter(new Map([[bench.resume, folder.constant(resume, bench.resume.width)]]));
      cache = isConstant(rewrite(this.#trapped.trap), 0) ? this.#trapped.plain : this;
      this.#delegates.set(resume, cache);
    }
    return cache;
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

  /** The first program gets only its own opcodes. If more are needed later, the region is made again with all. */
  get(key: number, entry: Entry): Compiled {
    const kept = this.#compiled.get(key);
    if (kept && entry.opcodes.every((opcode) => kept.opcodes.includes(opcode))) return kept;
    const { opcodes } = kept ? this.#rows.bench.firmware : entry;
    const compiled = compileRegion(this.#rows, this.#layout, { ...entry, opcodes });
    this.#allowance -= compiled.nodes;
    this.#compiled.set(key, compiled);
    return compiled;
  }
}
