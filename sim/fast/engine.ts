/**
 * The fast engine: the circuit, specialised to its control store and compiled to WebAssembly, a region at a time.
 *
 *   flow.ts ─► structure.ts ─► region.ts, trace.ts ─► wasm.ts
 *   clocks     loops, joins    straight-line code     bytes
 *
 * One region holds the jump table and every instruction. The others are made when control first gets to them.
 * The last clocks before a limit or a fault go to the reference engine, so a run can stop at any cycle.
 */
import type { Register } from "../../rtl/expr.js";
import { COUNTERS, type TestBench } from "../../rtl/test-bench.js";
import type { Engine, Stop } from "../reference.js";
import type { ChipState, StateLayout, Words } from "../state.js";
import { controlRegisters, type Known } from "./flow.js";
import { compileRegion } from "./region.js";
import { toWasm } from "./wasm.js";

/** Generated code counts in 32 bits, and V8 swaps in its optimised version only between calls. */
const MAX_BUDGET = 2 ** 22;
const JUMP_TABLE = -1;

interface Compiled {
  readonly module: WebAssembly.Module;
  readonly overrun: number;
}

interface Linked {
  readonly run: (budget: number) => number;
  readonly isMain: boolean;
  readonly overrun: number;
}

/** The generated code for one circuit, which any number of runs can share. */
export class RegionCache {
  readonly #bench: TestBench;
  readonly #layout: StateLayout;
  readonly #compiled = new Map<number, Compiled>();

  constructor(bench: TestBench, layout: StateLayout) {
    this.#bench = bench;
    this.#layout = layout;
  }

  get(key: number, entry: Known): Compiled {
    let compiled = this.#compiled.get(key);
    if (!compiled) {
      const { procedure, overrun } = compileRegion(this.#bench, this.#layout, entry);
      compiled = { module: new WebAssembly.Module(toWasm(procedure, this.#layout)), overrun };
      this.#compiled.set(key, compiled);
    }
    return compiled;
  }
}

export class FastEngine implements Engine {
  readonly #bench: TestBench;
  readonly #state: ChipState;
  readonly #reference: Engine;
  readonly #cache: RegionCache;
  readonly #tally: Words;
  /** All zero between instructions. */
  readonly #context: readonly Register[];
  readonly #linked = new Map<number, Linked>();

  constructor(bench: TestBench, state: ChipState, reference: Engine, cache: RegionCache) {
    this.#bench = bench;
    this.#state = state;
    this.#reference = reference;
    this.#cache = cache;
    this.#tally = state.words(state.layout.tally);
    this.#context = controlRegisters(bench).filter((register) => register !== bench.chip.control.mpc);
  }

  run(limit: number, pause: number = limit): Stop {
    const { counts } = this.#state;
    for (;;) {
      // Asked for no cycles, the reference engine only says whether the chip is at rest.
      const stop = this.#reference.run(counts.cycles);
      if (stop === "halted" || counts.cycles >= Math.min(limit, pause)) return stop;

      const { run, overrun, isMain } = this.#region();
      // A pause in the middle of another region would need yet another to go on from there.
      const end = Math.min(limit - overrun, isMain ? pause : limit);
      const budget = Math.min(end - counts.cycles, MAX_BUDGET);
      if (budget <= 0) return this.#reference.run(limit);
      const checkFailed = run(budget);
      for (const [slot, name] of COUNTERS.entries()) counts[name] += this.#tally.get(slot);
      if (checkFailed) return this.#reference.run(Math.min(limit, counts.cycles + overrun));
    }
  }

  /** The region that starts where the chip is now. Only the main one may assume what is on the return stack. */
  #region(): Linked {
    const state = this.#state;
    const { chip, firmware, resume } = this.#bench;
    const { mpc } = chip.control;
    const address = state.get(mpc);
    const isMain =
      firmware.opcodes.includes(address) && this.#context.every((register) => state.get(register) === 0);
    const key = isMain ? JUMP_TABLE : state.get(resume) * 2 ** mpc.width + address;

    let linked = this.#linked.get(key);
    if (!linked) {
      const assumed = isMain ? this.#context : [mpc, resume];
      const { module, overrun } = this.#cache.get(
        key,
        new Map(assumed.map((register) => [register, state.get(register)])),
      );
      const { exports } = new WebAssembly.Instance(module, { chip: { state: state.storage } });
      linked = { run: exports.run as Linked["run"], overrun, isMain };
      this.#linked.set(key, linked);
    }
    return linked;
  }
}
