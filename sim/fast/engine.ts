/**
 * The fast engine: the circuit, specialised to its control store and compiled to WebAssembly, a region at a time.
 *
 *   flow.ts ─► structure.ts ─► region.ts, trace.ts ─► wasm.ts
 *   clocks     loops, joins    straight-line code     bytes
 *
 * One region holds the jump table and every instruction. The reference engine runs a region until it has proved
 * worth compiling. It also gets the last clocks before a limit or a fault, so a run can stop at any cycle.
 */
import type { Register } from "../../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../../rtl/test-bench.js";
import type { Engine, Stop } from "../reference.js";
import type { ChipState, StateLayout, Words } from "../state.js";
import { controlRegisters, type Known } from "./flow.js";
import { compileRegion } from "./region.js";
import { toWasm } from "./wasm.js";

/** Generated code counts in 32 bits, and V8 swaps in its optimised version only between calls. */
const MAX_BUDGET = 2 ** 22;
const JUMP_TABLE = -1;
const SLOTS = Object.fromEntries(COUNTERS.map((name, slot) => [name, slot])) as Record<Counter, number>;
/** The reference engine runs this many cycles in a fraction of the time that compiling a region takes. */
const WARM_UP = 4000;
/** Single steps must not make every row they start from look like a region worth compiling. */
const SHORT_HOP = 32;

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
  /** The cycles that the reference engine has run for each region. */
  readonly heat = new Map<number, number>();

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
  readonly #warmUp: number;
  readonly #tally: Words;
  readonly #opcodes: ReadonlySet<number>;
  /** All zero between instructions. */
  readonly #context: readonly Register[];
  readonly #linked = new Map<number, Linked>();

  constructor(bench: TestBench, state: ChipState, reference: Engine, cache: RegionCache, eager: boolean) {
    this.#bench = bench;
    this.#state = state;
    this.#reference = reference;
    this.#cache = cache;
    this.#warmUp = eager ? 0 : WARM_UP;
    this.#tally = state.words(state.layout.tally);
    this.#opcodes = new Set(bench.firmware.opcodes);
    this.#context = controlRegisters(bench).filter((register) => register !== bench.chip.control.mpc);
  }

  run(limit: number, pause: number = limit): Stop {
    const { counts } = this.#state;
    for (let isOverdue = false; ; ) {
      // Asked for no cycles, the reference engine only says whether the chip is at rest.
      const stop = this.#reference.run(counts.cycles);
      if (stop === "halted" || counts.cycles >= Math.min(limit, pause)) return stop;

      if (limit - counts.cycles < SHORT_HOP && this.#warmUp > 0) return this.#reference.run(limit);

      const key = this.#key();
      const heat = this.#cache.heat.get(key) ?? 0;
      const region: Linked | undefined =
        this.#linked.get(key) ?? (isOverdue || heat >= this.#warmUp ? this.#link(key) : undefined);
      const began = counts.cycles;
      if (region ? this.#runCompiled(region, limit, pause) : this.#interpret(limit)) return "violated";
      if (!region) this.#cache.heat.set(key, heat + counts.cycles - began);
      isOverdue = !region && counts.cycles - began >= WARM_UP;
    }
  }

  /** Returns true if a check fails. */
  #runCompiled({ run, overrun, isMain }: Linked, limit: number, pause: number): boolean {
    const { counts } = this.#state;
    // A pause in the middle of another region would need yet another to go on from there.
    const budget = Math.min(
      limit - overrun - counts.cycles,
      isMain ? pause - counts.cycles : MAX_BUDGET,
      MAX_BUDGET,
    );
    if (budget <= 0) return this.#reference.run(limit) === "violated";
    const checkFailed = run(budget);
    const tally = this.#tally;
    counts.cycles += tally.get(SLOTS.cycles);
    counts.gcCycles += tally.get(SLOTS.gcCycles);
    counts.markCycles += tally.get(SLOTS.markCycles);
    counts.instructions += tally.get(SLOTS.instructions);
    counts.collections += tally.get(SLOTS.collections);
    counts.cellsAllocated += tally.get(SLOTS.cellsAllocated);
    return checkFailed !== 0 && this.#reference.run(Math.min(limit, counts.cycles + overrun)) === "violated";
  }

  /** Runs the reference engine to where a region would end, or for `WARM_UP` cycles. Returns true if a check fails. */
  #interpret(limit: number): boolean {
    const [state, { resume }] = [this.#state, this.#bench];
    const [end, resumeAtStart] = [Math.min(limit, state.counts.cycles + WARM_UP), state.get(resume)];
    do {
      const stop = this.#reference.run(state.counts.cycles + 1);
      if (stop !== "paused") return stop === "violated";
    } while (state.counts.cycles < end && state.get(resume) === resumeAtStart && this.#key() !== JUMP_TABLE);
    return false;
  }

  /** Names the region that starts where the chip is now. */
  #key(): number {
    const [state, { chip, resume, sweeping }] = [this.#state, this.#bench];
    const address = state.get(chip.control.mpc);
    if (this.#opcodes.has(address) && this.#context.every((register) => state.get(register) === 0))
      return JUMP_TABLE;
    return (state.get(resume) * 2 + state.get(sweeping)) * 2 ** resume.width + address;
  }

  /** Only the main region may assume what is on the return stack. */
  #link(key: number): Linked {
    const [state, { chip, resume, sweeping }] = [this.#state, this.#bench];
    const isMain = key === JUMP_TABLE;
    const assumed = isMain ? this.#context : [chip.control.mpc, resume, sweeping];
    const { module, overrun } = this.#cache.get(
      key,
      new Map(assumed.map((register) => [register, state.get(register)])),
    );
    const { exports } = new WebAssembly.Instance(module, { chip: { state: state.storage } });
    const linked = { run: exports.run as Linked["run"], overrun, isMain };
    this.#linked.set(key, linked);
    this.#cache.heat.set(key, WARM_UP);
    return linked;
  }
}
