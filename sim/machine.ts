/** Runs a program on the chip, and reports on it. */

import { type Image, usesTerminal } from "../assembler/image/image.js";
import { type Diagnostic, refuse } from "../grammar/diagnostic.js";
import { type Expr, either } from "../rtl/hdl/expr.js";
import { type Printed, printValue } from "../values/print.js";
import { printTyped, typedValueOf } from "../values/typed-value.js";
import { Cache, type CacheCounts } from "./cache/cache.js";
import { type CacheShape, checkedShape } from "./cache/shape.js";
import { Inspector } from "./collector/inspector.js";
import { forEachDeclaredFree } from "./collector/liveness.js";
import { stress } from "./collector/stress.js";
import { Watchdog } from "./collector/watchdog.js";
import {
  diagnoseComplaint,
  diagnoseCycleLimit,
  diagnoseFault,
  diagnoseOutOfMemory,
  located,
} from "./diagnosis.js";
import type { Complaint, Observer } from "./observer.js";
import { Simulation, type SimulationOptions } from "./simulation.js";
import { Port } from "./terminal/port.js";
import { Terminal, type TerminalOptions } from "./terminal/terminal.js";

export interface RunOptions extends SimulationOptions, TerminalOptions {
  /** Stops the run at exactly this cycle, if it has not ended. */
  readonly maxCycles?: number;
  /** Checks each collection against an independent trace of the heap. A wrong one ends the run as a fault. */
  readonly verifyGc?: boolean;
  /** Makes every allocation collect first. */
  readonly gcStress?: boolean;
  /** Counts the misses of such a cache beside the memory port. No count of cycles changes. */
  readonly cache?: CacheShape;
}

/** After a failure, a user's collector is checked for this many collections. */
const MOST_RECHECKED = 1000;

/** The cycles that take some milliseconds, so that a run in slices soon hears Ctrl-C or a click. Each way of running has its speed. */
const SLICES = {
  reference: 2 ** 17,
  /** The fast engine, when it is stopped at each collection or allocation. */
  checked: 2 ** 20,
  fast: 2 ** 23,
} as const;

export type Status = "running" | "done" | "fault" | "out-of-memory" | "cycle-limit";

export interface Report {
  readonly status: Status;
  /** The printed result, once the status is `done`. */
  readonly result: string | null;
  /** Present when the result is too long to print whole. */
  readonly resultTruncated?: true;
  /** What an Oxford program has printed, in place of a result. */
  readonly output?: string;
  readonly cycles: number;
  readonly mutatorCycles: number;
  readonly gcCycles: number;
  /** The part of the mutator's cycles that is the write barrier's, under a collector that has one. */
  readonly barrierCycles?: number;
  readonly instructions: number;
  readonly collections: number;
  readonly cellsAllocated: number;
  /** Present if the run has a cache. */
  readonly cache?: CacheCounts;
  readonly error?: Diagnostic;
}

const DIAGNOSES: Partial<Record<Status, (simulation: Simulation) => Diagnostic>> = {
  fault: diagnoseFault,
  "out-of-memory": diagnoseOutOfMemory,
  "cycle-limit": diagnoseCycleLimit,
};

export function printResult(simulation: Simulation): Printed {
  const heap = simulation.heap();
  const result = heap.valueAt(heap.follow(heap.size - 1, "cdr"));
  const type = simulation.image.resultType;
  return type ? printTyped(typedValueOf(result, type, simulation.image.data)) : printValue(result);
}

function union(first: Expr | undefined, second: Expr | undefined): Expr | undefined {
  return first ? either(first, second) : second;
}

/** A run that can be taken a piece at a time. */
export class Machine {
  /** @internal */
  readonly simulation: Simulation;
  /** @internal The cycles that take some milliseconds. */
  readonly slice: number;
  /** @internal */
  readonly port?: Port;
  /** @internal */
  readonly cache?: Cache;
  readonly #maxCycles: number;
  readonly #options: RunOptions;
  readonly #observers: Observer[] = [];
  /** The latest cycle that they have looked at. A debugger may go back from there. */
  #lookedAt = -1;
  #found?: { readonly complaint: Complaint; readonly cycle: number };
  #recheck?: { readonly error?: Diagnostic };

  /** Throws a `SecdError` for a bad option or argument, or a program that does not fit. */
  constructor(image: Image, options: RunOptions = {}) {
    const { maxCycles = Number.MAX_SAFE_INTEGER, verifyGc, gcStress, instruments = [] } = options;
    if (!Number.isSafeInteger(maxCycles) || maxCycles < 0)
      refuse(`the cycle limit must be a whole number, not ${maxCycles}`);
    this.#maxCycles = maxCycles;
    this.#options = options;
    const cache = options.cache && checkedShape(options.cache);
    this.simulation = new Simulation(image, {
      ...options,
      instruments: instruments.concat(gcStress ? "stress" : [], cache ? "cache" : []),
    });
    const hasWasm = this.simulation.state.storage !== undefined;
    const isChecked = verifyGc || gcStress;
    this.slice = !hasWasm ? SLICES.reference : isChecked ? SLICES.checked : SLICES.fast;
    if (usesTerminal(image)) this.port = new Port(this.simulation, new Terminal(image, options));
    this.cache = cache && new Cache(this.simulation, cache);
    if (this.cache) this.observe(this.cache);
    if (verifyGc) this.observe(new Inspector(this.simulation));
    if (!this.simulation.microprogram.trusted) this.observe(new Watchdog(this.simulation));
  }

  get status(): Status {
    const { simulation } = this;
    const { mpc, microprogram } = simulation;
    if (this.#complaint) return "fault";
    if (mpc === microprogram.idle) return "done";
    const terminal = this.#stoppedTerminal;
    if (terminal) return terminal.fault ? "fault" : terminal.isExhausted ? "done" : "running";
    // The microprogram has one way to give up, so only the free cells tell why it did.
    if (microprogram.errors.includes(mpc))
      return forEachDeclaredFree(simulation.heap()) <= simulation.bench.chip.headroom
        ? "out-of-memory"
        : "fault";
    if (simulation.cycle >= this.#maxCycles) return "cycle-limit";
    return simulation.isHigh(simulation.bench.holds) ? "running" : "fault";
  }

  /** Whether an `interactive` run can go no further until it is given input. */
  get wantsInput(): boolean {
    return this.#stoppedTerminal !== undefined && this.status === "running";
  }

  /** Adds to the input of an `interactive` run or, with no text, ends it. */
  give(text?: string): void {
    this.port?.terminal.input.add(text);
  }

  /** @internal */
  observe(observer: Observer): void {
    this.#observers.push(observer);
  }

  /** Runs to the end, or for about `cycles` more cycles: it may go on a little, to a convenient place. */
  run(cycles: number = Number.POSITIVE_INFINITY): Status {
    this.advance(Number.POSITIVE_INFINITY, this.simulation.cycle + Math.ceil(cycles));
    return this.status;
  }

  /**
   * @internal Runs to the cycle `limit` exactly, or to some cycle from `pause` on.
   * Returns true if it stops before then, or has not moved, because `trap` is high.
   */
  advance(limit: number, pause: number = limit, trap?: Expr): boolean {
    const { simulation } = this;
    const end = Math.min(limit, this.#maxCycles);
    while (!this.#complaint) {
      const stops = [this.#ownTrap, trap].reduce(union);
      const engine = stops ? simulation.engineUntil(stops) : simulation.engine;
      const stopped = this.#isReplaying
        ? engine.run(Math.min(end, this.#lookedAt), pause)
        : engine.run(Math.min(end, this.#soonest("latest")), Math.min(pause, this.#soonest("due")));
      // Nobody sees the chip wait, unless it must go on waiting.
      const stop = stopped === "halted" && this.port?.serve() ? "paused" : stopped;
      this.#look();
      if (stop === "paused" && simulation.cycle < Math.min(end, pause)) continue;
      if (stop !== "violated") return false;
      if (trap && simulation.isHigh(trap)) return true;
      // The observers have had their look, and their trap stays high until a clock has passed.
      const own = this.#ownTrap;
      const { cycle } = simulation;
      if (own && !this.#complaint && simulation.isHigh(own)) simulation.reference.run(cycle + 1);
      if (simulation.cycle === cycle && this.status !== "running") return false;
    }
    return false;
  }

  report(): Report {
    const { status, simulation } = this;
    const { cycles, gcCycles, barrierCycles, instructions, collections, cellsAllocated } =
      simulation.state.counts;
    const terminal = this.port?.terminal;
    const printed = status === "done" && !terminal ? printResult(simulation) : undefined;
    const error = this.#diagnose(status);
    return {
      status,
      result: printed?.text ?? null,
      ...((printed?.truncated || terminal?.isTruncated) && { resultTruncated: true }),
      ...(terminal?.output !== undefined && { output: terminal.output }),
      cycles,
      mutatorCycles: cycles - gcCycles,
      gcCycles,
      ...(simulation.microprogram.collector.hasBarrier && { barrierCycles }),
      instructions,
      collections,
      cellsAllocated,
      ...(this.cache && { cache: this.cache.counts() }),
      ...(error && { error }),
    };
  }

  /** The terminal, if the chip is waiting for it. */
  get #stoppedTerminal(): Terminal | undefined {
    return this.port?.request && this.port.terminal;
  }

  get #isReplaying(): boolean {
    return this.#observers.length > 0 && this.simulation.cycle < this.#lookedAt;
  }

  get #ownTrap(): Expr | undefined {
    const traps = this.#isReplaying ? [] : this.#observers.map(({ trap }) => trap);
    return traps.reduce(union, this.simulation.bench.firstAsking);
  }

  #soonest(wish: "due" | "latest"): number {
    return Math.min(...this.#observers.map((observer) => observer[wish] ?? Number.POSITIVE_INFINITY));
  }

  get #complaint(): Complaint | undefined {
    return this.#found && this.simulation.cycle >= this.#found.cycle ? this.#found.complaint : undefined;
  }

  #look(): void {
    const { simulation } = this;
    const { cycle, bench } = simulation;
    for (const observer of cycle > this.#lookedAt ? this.#observers : []) {
      const complaint = observer.look();
      if (complaint) this.#found ??= { complaint, cycle };
    }
    this.#lookedAt = Math.max(this.#lookedAt, cycle);
    if (bench.firstAsking && simulation.isHigh(bench.firstAsking)) stress(simulation.heap());
  }

  #diagnose(status: Status): Diagnostic | undefined {
    const { simulation } = this;
    const complaint = this.#complaint;
    const refusal = this.#stoppedTerminal?.fault;
    if (refusal) return located(simulation, refusal);
    const isDoubtful =
      !simulation.microprogram.trusted && !this.#options.verifyGc && simulation.state.counts.collections > 0;
    if (isDoubtful && (status === "fault" || status === "out-of-memory"))
      this.#recheck ??= { error: this.#recheckCollector() };
    const error = status === "running" ? undefined : this.#recheck?.error;
    return error ?? (complaint ? diagnoseComplaint(simulation, complaint) : DIAGNOSES[status]?.(simulation));
  }

  /** A program is not blamed for what a user's collector did to it. So this runs it again, and checks each collection. */
  #recheckCollector(): Diagnostic | undefined {
    const { image, cycle } = this.simulation;
    const again = new Machine(image, {
      ...this.#options,
      maxCycles: cycle,
      instruments: [],
      cache: undefined,
      onWarning: undefined,
      onOutput: undefined,
      onInput: undefined,
      interactive: false,
    });
    again.#observers.splice(0, Number.POSITIVE_INFINITY, new Inspector(again.simulation, false));
    while (
      again.run(again.slice) === "running" &&
      again.simulation.state.counts.collections < MOST_RECHECKED
    );
    return again.#complaint && diagnoseComplaint(again.simulation, again.#complaint);
  }
}

/** Runs a program to its end. A program that fails is reported, not thrown. */
export function run(image: Image, options: RunOptions = {}): Report {
  const machine = new Machine(image, options);
  machine.run();
  return machine.report();
}
