/** Runs a program on the chip, and reports on it. */

import type { Image } from "../assembler/image.js";
import { type Diagnostic, refuse } from "../grammar/diagnostic.js";
import type { Expr } from "../rtl/expr.js";
import { NIL_ADDRESS } from "../rtl/word.js";
import { type Printed, printValue } from "../values/print.js";
import { printTyped, typedValueOf } from "../values/typed-value.js";
import { either, Inspector, type InspectorOptions } from "./collector/inspector.js";
import { Watchdog } from "./collector/watchdog.js";
import { diagnoseCycleLimit, diagnoseFault, diagnoseOutOfMemory, located } from "./diagnosis.js";
import { Simulation, type SimulationOptions } from "./simulation.js";

export interface RunOptions extends SimulationOptions, InspectorOptions {
  /** Stops the run at exactly this cycle, if it has not ended. */
  readonly maxCycles?: number;
}

export type Status = "running" | "done" | "fault" | "out-of-memory" | "cycle-limit";

export interface Report {
  readonly status: Status;
  /** The printed result, once the status is `done`. */
  readonly result: string | null;
  /** Present when the result is too long to print whole. */
  readonly resultTruncated?: true;
  readonly cycles: number;
  readonly mutatorCycles: number;
  readonly gcCycles: number;
  readonly instructions: number;
  readonly collections: number;
  readonly cellsAllocated: number;
  readonly error?: Diagnostic;
}

const DIAGNOSES: Partial<Record<Status, (simulation: Simulation) => Diagnostic>> = {
  fault: diagnoseFault,
  "out-of-memory": diagnoseOutOfMemory,
  "cycle-limit": diagnoseCycleLimit,
};

function printResult(simulation: Simulation): Printed {
  const heap = simulation.heap();
  const result = heap.valueAt(heap.follow(heap.size - 1, "cdr"));
  const type = simulation.image.resultType;
  return type ? printTyped(typedValueOf(result, type)) : printValue(result);
}

/** A run that can be taken a piece at a time. */
export class Machine {
  /** @internal */
  readonly simulation: Simulation;
  /** @internal The cycles that take some milliseconds. */
  readonly slice: number;
  readonly #maxCycles: number;
  readonly #inspector?: Inspector;
  readonly #watchdog?: Watchdog;

  /** Throws a `SecdError` for a bad option or argument, or a program that does not fit. */
  constructor(image: Image, options: RunOptions = {}) {
    const { maxCycles = Number.MAX_SAFE_INTEGER } = options;
    if (!Number.isSafeInteger(maxCycles) || maxCycles < 0)
      refuse(`the cycle limit must be a whole number, not ${maxCycles}`);
    this.#maxCycles = maxCycles;
    this.simulation = new Simulation(image, options);
    this.slice = 2 ** (!this.simulation.state.storage ? 17 : options.verifyGc || options.gcStress ? 20 : 23);
    if (options.verifyGc || options.gcStress) this.#inspector = new Inspector(this.simulation, options);
    if (!this.simulation.microprogram.trusted) this.#watchdog = new Watchdog(this.simulation);
  }

  get status(): Status {
    const { simulation } = this;
    const { mpc, microprogram } = simulation;
    if (this.#complaint) return "fault";
    if (mpc === microprogram.idle) return "done";
    if (microprogram.errors.includes(mpc))
      return simulation.heap().register("free") === NIL_ADDRESS ? "out-of-memory" : "fault";
    if (simulation.cycle >= this.#maxCycles) return "cycle-limit";
    return simulation.isHigh(simulation.bench.holds) ? "running" : "fault";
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
    const [{ simulation }, inspector, watchdog] = [this, this.#inspector, this.#watchdog];
    const end = Math.min(limit, this.#maxCycles);
    while (!this.#complaint) {
      inspector?.look();
      const stops = inspector ? either(inspector.trap, trap) : trap;
      const engine = stops ? simulation.engineUntil(stops) : simulation.engine;
      const stop = engine.run(end, Math.min(pause, watchdog?.due ?? pause));
      const isStressed = inspector?.look();
      watchdog?.look();
      if (stop === "paused" && simulation.cycle < Math.min(end, pause)) continue;
      if (stop !== "violated") return false;
      if (trap && simulation.isHigh(trap)) return true;
      if (!inspector || this.status !== "running") return false;
      if (isStressed) simulation.reference.step();
    }
    return false;
  }

  get #complaint(): string | undefined {
    return this.#inspector?.complaint ?? this.#watchdog?.complaint;
  }

  report(): Report {
    const { status, simulation } = this;
    const { cycles, gcCycles, instructions, collections, cellsAllocated } = simulation.state.counts;
    const printed = status === "done" ? printResult(simulation) : undefined;
    const complaint = this.#complaint;
    const error = complaint ? located(simulation, [complaint]) : DIAGNOSES[status]?.(simulation);
    return {
      status,
      result: printed?.text ?? null,
      ...(printed?.truncated && { resultTruncated: true }),
      cycles,
      mutatorCycles: cycles - gcCycles,
      gcCycles,
      instructions,
      collections,
      cellsAllocated,
      ...(error && { error }),
    };
  }
}

/** Runs a program to its end. A program that fails is reported, not thrown. */
export function run(image: Image, options: RunOptions = {}): Report {
  const machine = new Machine(image, options);
  machine.run();
  return machine.report();
}
