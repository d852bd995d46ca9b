/** Runs the program ahead of the debugger, for the timeline and the profile. */
import { CollectionLog, type Image, Occupancy, Profiler, type RunOptions, type Work } from "../../index.js";
import type { Survey } from "../protocol.js";

/** An endless program is surveyed this far, or as far as the debugger has gone. */
const FIRST_HORIZON = 200_000_000;
const SLICE: number = 2 ** 22;

export class Surveyor {
  readonly #occupancy = new Occupancy();
  readonly #log: CollectionLog;
  readonly #profiler: Profiler;
  #cycles = 0;

  constructor(image: Image, options: RunOptions) {
    this.#log = new CollectionLog(image, {
      ...options,
      onCollection: (collection) => this.#occupancy.add(collection),
    });
    this.#profiler = new Profiler(image, options);
  }

  /** Returns nothing if there was nothing new to see. */
  *reach(cycle: number): Work<Survey | undefined> {
    const horizon = Math.max(cycle, FIRST_HORIZON);
    for (const machine of [this.#log, this.#profiler])
      while (machine.status === "running" && machine.simulation.cycle < horizon)
        yield void machine.run(SLICE);
    const { cycle: cycles } = this.#log.simulation;
    if (cycles === this.#cycles) return undefined;
    this.#cycles = cycles;
    const { opcodes, functions } = this.#profiler.profile();
    const [isWhole, summary] = [this.#log.status !== "running", this.#log.summary()];
    return {
      kind: "survey",
      cycles,
      isWhole,
      collections: this.#occupancy.collections,
      summary,
      profile: { opcodes, functions },
    };
  }
}
