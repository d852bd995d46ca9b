/**
 * The fast engine: the circuit, specialised to its control store and compiled to WebAssembly, a region at a time.
 *
 *   rows.ts ─► flow.ts ─► structure.ts ─► region.ts, trace.ts ─► wasm.ts
 *   transfers  clocks     loops, joins    straight-line code     bytes, which relay.ts runs
 *
 * For the usual circuits the build has done that already (ready.ts).
 * The main region holds the table and all that it leads to, short of a landmark. The reference engine runs a region until it
 * has proved worth compiling. It also gets the last clocks before a limit or a fault, so a run can stop at any cycle.
 */
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { Engine, Stop } from "../reference.js";
import { bytesPerWord, type State } from "../state.js";
import type { RegionCache } from "./cache.js";
import { MAIN } from "./flow.js";
import { type Region, Relay } from "./relay.js";

/** Generated code counts in 32 bits, and V8 swaps in its optimised version only between calls. */
const MAX_BUDGET = 2 ** 22;
/** The reference engine runs this many cycles in a fraction of the time that compiling a region takes. */
const WARM_UP = 4000;
/** What is left of a routine, after a stop or a landmark's job, is so short that compiling it pays later. */
const REMNANT_FACTOR = 3;
/** Leaving generated code and coming back takes as long as this many cycles of the reference engine. */
const DETOUR = 30;
/** Single steps must not make every row they start from look like a region worth compiling. */
const SHORT_HOP = 32;

const instances = new WeakMap<WebAssembly.Memory, WeakMap<WebAssembly.Module, Region>>();

/** Engines that differ only in their closed zones have the same modules, so a state needs one instance of each. */
function regionOf(module: WebAssembly.Module, state: WebAssembly.Memory): Region {
  const known = instances.get(state) ?? new WeakMap<WebAssembly.Module, Region>();
  const region =
    known.get(module) ?? (new WebAssembly.Instance(module, { chip: { state } }).exports.run as Region);
  instances.set(state, known.set(module, region));
  return region;
}

export interface FastOptions {
  /** The rows of the table that the run is expected to use. */
  readonly expected: readonly number[];
  readonly eager: boolean;
  /** Zones in which the reference engine finds a check failed, though the regions were made without that check. */
  readonly closed: ReadonlySet<number>;
}

export class FastEngine implements Engine {
  readonly #circuit: Sequenced;
  readonly #state: State;
  readonly #reference: Engine;
  readonly #cache: RegionCache;
  readonly #closed: ReadonlySet<number>;
  readonly #warmUp: number;
  readonly #inTable: Uint8Array;
  readonly #linked = new Map<number, Region>();
  #expected: readonly number[];
  #relay?: Relay;
  /** No linked region runs this many cycles past its budget. */
  #overrun = 0;

  constructor(
    circuit: Sequenced,
    state: State,
    reference: Engine,
    cache: RegionCache,
    { expected, eager, closed }: FastOptions,
  ) {
    this.#expected = expected;
    this.#closed = closed;
    this.#circuit = circuit;
    this.#state = state;
    this.#reference = reference;
    this.#cache = cache;
    this.#warmUp = eager ? 0 : WARM_UP;
    this.#inTable = new Uint8Array(2 ** circuit.mpc.width);
    for (const row of circuit.table) this.#inTable[row] = 1;
  }

  run(limit: number, pause: number = limit): Stop {
    const [state, reference] = [this.#state, this.#reference];
    for (let isOverdue = false; ; ) {
      const began = state.cycle;
      // Asked for no cycles, the reference engine only says whether the circuit is at rest.
      const stop = reference.run(began);
      if (stop === "halted" || began >= Math.min(limit, pause)) return stop;
      if (this.#closed.has(this.#zone)) return "violated";
      if (limit - began < SHORT_HOP && this.#warmUp > 0) return reference.run(limit);

      const key = this.#key();
      const region = this.#linked.get(key);
      if (region && this.#runCompiled(region, limit, pause)) return "violated";
      if (state.cycle > began) {
        isOverdue = false;
        continue;
      }
      const isNewRow = key === MAIN && this.#expect(state.get(this.#circuit.mpc));
      if ((!region || isNewRow) && this.#linkIfHot(key, isOverdue)) continue;
      if (this.#interpret(key, limit)) return "violated";
      isOverdue = state.cycle - began >= WARM_UP;
    }
  }

  get #zone(): number {
    return this.#circuit.zones[this.#state.get(this.#circuit.mpc)] ?? -1;
  }

  /** Returns true if the row is new. Code that a program makes as it runs may need rows that the main region lacks. */
  #expect(row: number): boolean {
    if (this.#expected.includes(row)) return false;
    this.#expected = [...this.#expected, row];
    return true;
  }

  /** Runs the region, and those that follow it. Returns true if a check fails. */
  #runCompiled(region: Region, limit: number, pause: number): boolean {
    const state = this.#state;
    const relay = this.#relay as Relay;
    const began = state.cycle;
    const most = Math.min(limit - this.#overrun - began, 2 * MAX_BUDGET);
    if (most <= 0) return this.#reference.run(limit) === "violated";
    // Only the main region stops for a pause. In the middle of another, it would take yet another to go on.
    const budget = Math.min(pause - began, MAX_BUDGET, most);
    relay.put(state.get(this.#circuit.mpc), region);
    const result = relay.run(-budget, most - budget);
    state.tallies[0] = began + budget + (result >> 1);
    return (
      (result & 1) === 1 && this.#reference.run(Math.min(limit, state.cycle + this.#overrun)) === "violated"
    );
  }

  /** Runs the reference engine to where another region starts, if that is soon. Returns true if a check fails. */
  #interpret(key: number, limit: number): boolean {
    const state = this.#state;
    const { landmarks, mpc } = this.#circuit;
    const began = state.cycle;
    const zone = this.#zone;
    let stop: Stop;
    for (const end = Math.min(limit, began + WARM_UP); ; ) {
      stop = this.#reference.run(state.cycle + 1);
      const address = state.get(mpc);
      const startsRegion = this.#inTable[address] || landmarks.has(address) || this.#zone !== zone;
      if (stop !== "paused" || state.cycle >= end || startsRegion) break;
    }
    this.#cache.warm(key, state.cycle - began + (key === MAIN ? 0 : DETOUR));
    return stop === "violated";
  }

  /** Names the region that starts where the circuit is now. */
  #key(): number {
    const state = this.#state;
    const { mpc, modes, context } = this.#circuit;
    let mode = 0;
    let isMain = this.#inTable[state.get(mpc)] === 1;
    for (const register of modes) mode = mode * 2 ** register.width + state.get(register);
    for (const register of context) isMain &&= state.get(register) === 0;
    return isMain && mode === 0 ? MAIN : mode * this.#inTable.length + state.get(mpc);
  }

  /** Returns true if the region is there now. Only the main one may assume its context, such as what is on the return stack. */
  #linkIfHot(key: number, isOverdue: boolean): boolean {
    const state = this.#state;
    const { mpc, modes, context, landmarks, table } = this.#circuit;
    const isMain = key === MAIN;
    const threshold = this.#warmUp * (isMain || landmarks.has(state.get(mpc)) ? 1 : REMNANT_FACTOR);
    if (!this.#cache.offers(key, isOverdue ? 0 : threshold)) return false;
    const known = new Map(
      [...modes, ...(isMain ? context : [mpc])].map((register) => [register, state.get(register)]),
    );
    const { module, overrun } = this.#cache.get(key, { known, table: isMain ? this.#expected : [] });
    if (!module || !state.storage) return false;

    const { layout, storage } = state;
    const mpcOffset =
      layout.offsetOf(layout.registerFile) + layout.slotOf(mpc) * bytesPerWord(layout.registerFile);
    const region = regionOf(module, storage);
    this.#relay ??= new Relay(storage, this.#inTable.length, mpcOffset, Math.max(0, ...table));
    for (const row of isMain ? this.#expected : []) this.#relay.put(row, region);
    this.#linked.set(key, region);
    this.#overrun = Math.max(this.#overrun, overrun);
    return true;
  }
}
