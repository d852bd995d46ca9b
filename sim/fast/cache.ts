/** The generated code for one circuit, which any number of runs can share. */
import type { Expr } from "../../rtl/expr.js";
import type { TestBench } from "../../rtl/test-bench.js";
import type { StateLayout } from "../state.js";
import type { Entry } from "./flow.js";
import { isConstant } from "./fold.js";
import { compileRegion } from "./region.js";
import { Rows } from "./rows.js";
import { toWasm } from "./wasm.js";

export interface Compiled {
  readonly module: WebAssembly.Module;
  readonly overrun: number;
  readonly opcodes: readonly number[];
}

interface Trapped {
  readonly trap: Expr;
  readonly plain: RegionCache;
}

export class RegionCache {
  /** The cycles that the reference engine has run for each region. */
  readonly heat = new Map<number, number>();
  readonly #rows: Rows;
  readonly #layout: StateLayout;
  readonly #compiled = new Map<number, Compiled>();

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

  /** The first program gets only its own opcodes. If more are needed later, the region is made again with all. */
  get(key: number, entry: Entry): Compiled {
    const kept = this.#compiled.get(key);
    if (kept && entry.opcodes.every((opcode) => kept.opcodes.includes(opcode))) return kept;
    const { opcodes } = kept ? this.#rows.bench.firmware : entry;
    const { procedure, overrun } = compileRegion(this.#rows, this.#layout, { ...entry, opcodes });
    const compiled = { module: new WebAssembly.Module(toWasm(procedure, this.#layout)), overrun, opcodes };
    this.#compiled.set(key, compiled);
    return compiled;
  }
}
