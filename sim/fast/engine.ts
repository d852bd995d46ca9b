/**
 * The fast engine: the circuit, specialised to its control store and compiled to WebAssembly, a region at a time.
 *
 *   rows.ts ─► flow.ts ─► structure.ts ─► region.ts, trace.ts ─► wasm.ts
 *   transfers  clocks     loops, joins    straight-line code     bytes
 *
 * One region holds the jump table and every instruction. The reference engine runs a region until it has proved
 * worth compiling. It also gets the last clocks before a limit or a fault, so a run can stop at any cycle.
 */
import type { Register } from "../../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../../rtl/test-bench.js";
import type { Engine, Stop } from "../reference.js";
import type { ChipState, Words } from "../state.js";
import type { RegionCache } from "./cache.js";
import { controlRegisters } from "./flow.js";

/** Generated code counts in 32 bits, and V8 swaps in its optimised version only between calls. */
const MAX_BUDGET = 2 ** 22;
const JUMP_TABLE = -1;
const SLOTS = Object.fromEntries(COUNTERS.map((name, slot) => [name, slot])) as Record<Counter, number>;
/** The reference engine runs this many cycles in a fraction of the time that compiling a region takes. */
const WARM_UP = 4000;
/** The end of an instruction, after a stop or a collection, is so short that compiling it pays much later. */
const REMNANT_FACTOR = 10;
/** Single steps must not make every row they start from look like a region worth compiling. */
const SHORT_HOP = 32;

interface Linked {
  readonly run: (minusBudget: number) => number;
  readonly isMain: boolean;
  readonly opcodes: ReadonlySet<number>;
  readonly overrun: number;
}

export interface FastOptions {
  /** The opcodes that the program is expected to use. */
  readonly expected: readonly number[];
  readonly eager: boolean;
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
  #expected: readonly number[];
  readonly #linked = new Map<number, Linked>();

  constructor(
    bench: TestBench,
    state: ChipState,
    reference: Engine,
    cache: RegionCache,
    { expected, eager }: FastOptions,
  ) {
    this.#expected = expected;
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
      if (key === JUMP_TABLE) this.#expect(this.#state.get(this.#bench.chip.control.mpc));
      const began = counts.cycles;
      const region: Linked | undefined = this.#linked.get(key) ?? this.#linkIfHot(key, isOverdue);
      if (region && this.#runCompiled(region, limit, pause)) return "violated";
      // A region that was cut short may have no clock for this opcode.
      if (counts.cycles === began && this.#interpret(key, limit)) return "violated";
      isOverdue = !region && counts.cycles - began >= WARM_UP;
    }
  }

  /** Code that the program makes as it runs may hold opcodes that the main region lacks. */
  #expect(opcode: number): void {
    if (this.#expected.includes(opcode) || this.#linked.get(JUMP_TABLE)?.opcodes.has(opcode)) return;
    this.#expected = [...this.#expected, opcode];
    this.#linked.delete(JUMP_TABLE);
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
    const checkFailed = run(-budget);
    const tally = this.#tally;
    counts.cycles += budget + (tally.get(SLOTS.cycles) | 0);
    counts.gcCycles += tally.get(SLOTS.gcCycles);
    counts.markCycles += tally.get(SLOTS.markCycles);
    counts.instructions += tally.get(SLOTS.instructions);
    counts.collections += tally.get(SLOTS.collections);
    counts.cellsAllocated += tally.get(SLOTS.cellsAllocated);
    return checkFailed !== 0 && this.#reference.run(Math.min(limit, counts.cycles + overrun)) === "violated";
  }

  /** Runs the reference engine to where a region would end, if that is soon. Returns true if a check fails. */
  #interpret(key: number, limit: number): boolean {
    const [state, { resume, chip, firmware }] = [this.#state, this.#bench];
    const [began, resumeAtStart] = [state.counts.cycles, state.get(resume)];
    let stop: Stop;
    for (const end = Math.min(limit, began + WARM_UP); ; ) {
      const test = firmware.rows[state.get(chip.control.mpc)]?.test;
      stop = this.#reference.run(state.counts.cycles + 1);
      if (stop !== "paused" || state.counts.cycles >= end || state.get(resume) !== resumeAtStart) break;
      if (test === "dispatch" || (resumeAtStart !== 0 && (test === "call" || test === "return"))) break;
    }
    this.#cache.at(resumeAtStart).warm(key, state.counts.cycles - began);
    return stop === "violated";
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
  #linkIfHot(key: number, isOverdue: boolean): Linked | undefined {
    const [state, { chip, resume, sweeping }] = [this.#state, this.#bench];
    const cache = this.#cache.at(state.get(resume));
    const isMain = key === JUMP_TABLE;
    const threshold = this.#warmUp * (isMain || state.get(resume) !== 0 ? 1 : REMNANT_FACTOR);
    if (!cache.offers(key, isOverdue ? 0 : threshold)) return undefined;
    const assumed = isMain ? this.#context : [chip.control.mpc, resume, sweeping];
    const known = new Map(assumed.map((register) => [register, state.get(register)]));
    const { module, overrun, opcodes } = cache.get(key, {
      known,
      opcodes: isMain ? this.#expected : [],
    });
    if (!module || !state.storage) return undefined;
    const { exports } = new WebAssembly.Instance(module, { chip: { state: state.storage } });
    const linked = { run: exports.run as Linked["run"], overrun, isMain, opcodes: new Set(opcodes) };
    this.#linked.set(key, linked);
    return linked;
  }
}
