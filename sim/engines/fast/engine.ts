/**
 * The fast engine: the circuit, specialised to its control store and compiled to WebAssembly, a region at a time.
 *
 *   rows.ts ─► flow.ts ─► structure.ts ─► region.ts, trace.ts ─► wasm.ts
 *   transfers  clocks     loops, joins    straight-line code     bytes
 *
 * The main region holds the table and all that it leads to, short of a landmark. The reference engine runs a region until it
 * has proved worth compiling. It also gets the last clocks before a limit or a fault, so a run can stop at any cycle.
 */
import type { Register } from "../../../rtl/hdl/expr.js";
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { Engine, Stop } from "../reference.js";
import { bytesPerWord, type State } from "../state.js";
import type { RegionCache } from "./cache.js";

/** Generated code counts in 32 bits, and V8 swaps in its optimised version only between calls. */
const MAX_BUDGET = 2 ** 22;
const MAIN = -1;
/** The reference engine runs this many cycles in a fraction of the time that compiling a region takes. */
const WARM_UP = 4000;
/** What is left of a routine, after a stop or a landmark's job, is so short that compiling it pays later. */
const REMNANT_FACTOR = 3;
/** Single steps must not make every row they start from look like a region worth compiling. */
const SHORT_HOP = 32;

interface Linked {
  readonly run: (minusBudget: number) => number;
  readonly overrun: number;
}

export interface FastOptions {
  /** The rows of the table that the run is expected to use. */
  readonly expected: readonly number[];
  readonly eager: boolean;
}

export class FastEngine implements Engine {
  readonly #circuit: Sequenced;
  readonly #state: State;
  readonly #reference: Engine;
  readonly #cache: RegionCache;
  readonly #warmUp: number;
  readonly #inTable: Uint8Array;
  /** Where the control registers are in `state.halves`. Going from region to region must be quick. */
  readonly #places: { readonly mpc: number; readonly modes: number[]; readonly context: number[] };
  #expected: readonly number[];
  readonly #linked = new Map<number, Linked>();

  constructor(
    circuit: Sequenced,
    state: State,
    reference: Engine,
    cache: RegionCache,
    { expected, eager }: FastOptions,
  ) {
    const { layout } = state;
    const placeOf = (register: Register): number =>
      (layout.offsetOf(layout.registerFile) + layout.slotOf(register) * bytesPerWord(layout.registerFile)) /
      4;
    this.#expected = expected;
    this.#circuit = circuit;
    this.#state = state;
    this.#reference = reference;
    this.#cache = cache;
    this.#warmUp = eager ? 0 : WARM_UP;
    this.#inTable = new Uint8Array(2 ** circuit.mpc.width);
    for (const row of circuit.table) this.#inTable[row] = 1;
    this.#places = {
      mpc: placeOf(circuit.mpc),
      modes: circuit.modes.map(placeOf),
      context: circuit.context.map(placeOf),
    };
  }

  run(limit: number, pause: number = limit): Stop {
    const [state, reference] = [this.#state, this.#reference];
    for (let isOverdue = false; ; ) {
      const began = state.cycle;
      // Asked for no cycles, the reference engine only says whether the circuit is at rest.
      if (began >= limit || began >= pause) return reference.run(began);
      if (limit - began < SHORT_HOP && this.#warmUp > 0) return reference.run(limit);

      const key = this.#key();
      const region = this.#linked.get(key);
      // A pause in the middle of another region would need yet another to go on from there.
      if (region && this.#runCompiled(region, limit, key === MAIN ? pause : limit)) return "violated";
      if (state.cycle > began) {
        isOverdue = false;
        continue;
      }
      if (reference.run(began) === "halted") return "halted";
      const isNewRow = key === MAIN && this.#expect(state.get(this.#circuit.mpc));
      if ((!region || isNewRow) && this.#linkIfHot(key, isOverdue)) continue;
      if (this.#interpret(key, limit)) return "violated";
      isOverdue = state.cycle - began >= WARM_UP;
    }
  }

  /** Returns true if the row is new. Code that a program makes as it runs may need rows that the main region lacks. */
  #expect(row: number): boolean {
    if (this.#expected.includes(row)) return false;
    this.#expected = [...this.#expected, row];
    return true;
  }

  /** Returns true if a check fails. */
  #runCompiled({ run, overrun }: Linked, limit: number, pause: number): boolean {
    const state = this.#state;
    const began = state.cycle;
    const budget = Math.min(limit - overrun - began, pause - began, MAX_BUDGET);
    if (budget <= 0) return this.#reference.run(limit) === "violated";
    state.tallies[0] = began + budget;
    return run(-budget) !== 0 && this.#reference.run(Math.min(limit, state.cycle + overrun)) === "violated";
  }

  /** Runs the reference engine to where another region starts, if that is soon. Returns true if a check fails. */
  #interpret(key: number, limit: number): boolean {
    const [state, { landmarks }] = [this.#state, this.#circuit];
    const began = state.cycle;
    let stop: Stop;
    for (const end = Math.min(limit, began + WARM_UP); ; ) {
      stop = this.#reference.run(state.cycle + 1);
      const address = state.halves[this.#places.mpc] ?? 0;
      if (stop !== "paused" || state.cycle >= end || this.#inTable[address] || landmarks.has(address)) break;
    }
    this.#cache.warm(key, state.cycle - began);
    return stop === "violated";
  }

  /** Names the region that starts where the circuit is now. */
  #key(): number {
    const { halves } = this.#state;
    const { mpc, modes, context } = this.#places;
    const address = halves[mpc] ?? 0;
    let mode = 0;
    for (let at = 0; at < modes.length; at++)
      mode = mode * (1 << (this.#circuit.modes[at]?.width ?? 0)) + (halves[modes[at] ?? 0] ?? 0);
    const isMain =
      mode === 0 && this.#inTable[address] === 1 && context.every((place) => halves[place] === 0);
    return isMain ? MAIN : mode * this.#inTable.length + address;
  }

  /** Returns true if the region is there now. Only the main one may assume its context, such as what is on the return stack. */
  #linkIfHot(key: number, isOverdue: boolean): boolean {
    const [state, { mpc, modes, context, landmarks }] = [this.#state, this.#circuit];
    const isMain = key === MAIN;
    const threshold = this.#warmUp * (isMain || landmarks.has(state.get(mpc)) ? 1 : REMNANT_FACTOR);
    if (!this.#cache.offers(key, isOverdue ? 0 : threshold)) return false;
    const known = new Map(
      [...modes, ...(isMain ? context : [mpc])].map((register) => [register, state.get(register)]),
    );
    const { module, overrun } = this.#cache.get(key, { known, table: isMain ? this.#expected : [] });
    if (!module || !state.storage) return false;
    const { exports } = new WebAssembly.Instance(module, { chip: { state: state.storage } });
    this.#linked.set(key, { run: exports.run as Linked["run"], overrun });
    return true;
  }
}
