/**
 * The simulator counts as a pause what a collector declares to be one, so a collector could meet any limit by saying `.phase mutator`.
 * This looks at the chip now and then, and finds the long stays in the collector's rows, whatever they are called.
 */
import { collectorsRows } from "../../microcode/routines.js";
import type { Observer } from "../../sim/observer.js";
import type { Simulation } from "../../sim/simulation.js";

/** An allocation or a barrier is the mutator's work, and takes far fewer cycles than this. */
const MOST_MUTATOR_CYCLES = 100;
const LOOKS_PER_LIMIT = 8;
/** Looking more often would slow the run too much. */
const LEAST_INTERVAL = 200;

interface Look {
  readonly cycles: number;
  readonly mutatorCycles: number;
  /** Grows with each instruction and each allocation. */
  readonly progress: number;
}

export class UndeclaredPauses implements Observer {
  /** The longest lasted at least this many cycles. */
  longest = 0;
  due = 0;
  readonly #simulation: Simulation;
  readonly #interval: number;
  readonly #collectorRows: ReadonlySet<number>;
  /** The first look of the present stay. */
  #first?: Look;

  constructor(simulation: Simulation, limit: number) {
    this.#simulation = simulation;
    this.#interval = Math.max(LEAST_INTERVAL, Math.floor(limit / LOOKS_PER_LIMIT));
    this.#collectorRows = collectorsRows(simulation.microprogram);
  }

  look(): undefined {
    const { mpc, state } = this.#simulation;
    const { cycles, gcCycles, instructions, cellsAllocated } = state.counts;
    const now = { cycles, mutatorCycles: cycles - gcCycles, progress: instructions + cellsAllocated };
    this.due = cycles + this.#interval;
    // Start-up may prepare the heap at its leisure.
    if (instructions === 0 || !this.#collectorRows.has(mpc)) this.#first = undefined;
    else if (this.#first?.progress !== now.progress) this.#first = now;
    else if (now.mutatorCycles - this.#first.mutatorCycles > MOST_MUTATOR_CYCLES)
      this.longest = Math.max(this.longest, cycles - this.#first.cycles);
  }
}
