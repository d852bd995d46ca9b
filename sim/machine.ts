/** Runs a program on the chip, and reports on it. */

import type { Image } from "../assembler/image.js";
import { type Diagnostic, refuse } from "../grammar/diagnostic.js";
import { type Printed, printValue } from "../values/print.js";
import { printTyped, typedValueOf } from "../values/typed-value.js";
import { diagnoseCycleLimit, diagnoseFault, diagnoseOutOfMemory } from "./diagnosis.js";
import { Simulation, type SimulationOptions } from "./simulation.js";

export interface RunOptions extends SimulationOptions {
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
  readonly #simulation: Simulation;
  readonly #maxCycles: number;
  #status: Status = "running";

  /** Throws a `SecdError` for a bad option or argument, or a program that does not fit. */
  constructor(image: Image, options: RunOptions = {}) {
    const { maxCycles = Number.MAX_SAFE_INTEGER } = options;
    if (!Number.isSafeInteger(maxCycles) || maxCycles < 0)
      refuse(`the cycle limit must be a whole number, not ${maxCycles}`);
    this.#maxCycles = maxCycles;
    this.#simulation = new Simulation(image, options);
  }

  /** Runs to the end, or for about `cycles` more cycles: it may go on a little, to a convenient place. */
  run(cycles: number = Number.POSITIVE_INFINITY): Status {
    if (this.#status !== "running") return this.#status;
    const { engine, state, microprogram } = this.#simulation;
    const stop = engine.run(this.#maxCycles, state.counts.cycles + Math.ceil(cycles));
    if (stop === "violated") this.#status = "fault";
    else if (stop === "halted")
      this.#status = this.#simulation.mpc === microprogram.idle ? "done" : "out-of-memory";
    else if (state.counts.cycles >= this.#maxCycles) this.#status = "cycle-limit";
    return this.#status;
  }

  report(): Report {
    const status = this.#status;
    const { cycles, gcCycles, instructions, collections, cellsAllocated } = this.#simulation.state.counts;
    const printed = status === "done" ? printResult(this.#simulation) : undefined;
    const error = DIAGNOSES[status]?.(this.#simulation);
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
