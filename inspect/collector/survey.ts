/** Looks at the live cells again and again during a run, between two instructions. */
import type { Image } from "../../assembler/image/image.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Instrument } from "../../rtl/test-bench/instruments.js";
import type { Tracker } from "../../rtl/test-bench/tracker.js";
import { rootsOf } from "../../sim/collector/liveness.js";
import { Machine, type RunOptions } from "../../sim/machine.js";

export class Survey {
  readonly machine: Machine;
  readonly tracker: Tracker;
  readonly #reached: Uint8Array;

  constructor(image: Image, options: RunOptions, instrument: Instrument) {
    this.machine = new Machine(image, { ...options, instruments: [instrument] });
    const { microprogram, bench } = this.machine.simulation;
    if (!microprogram.collector.isDeclared && microprogram.collector.free[0]?.kind !== "list")
      refuse(`${microprogram.name} does not declare where it allocates, so its cells cannot be followed`);
    this.tracker = bench.tracker as Tracker;
    this.#reached = new Uint8Array(bench.core.cells);
  }

  forEachLive(visit: (address: number) => void): void {
    const heap = this.machine.simulation.heap();
    heap.trace(rootsOf(heap), this.#reached.fill(0), visit);
  }
}
