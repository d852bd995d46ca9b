/** A run that keeps a record of its collections. */
import type { Image } from "../../assembler/image.js";
import { currentSite } from "../backtrace.js";
import { Machine, type RunOptions, type Status } from "../machine.js";
import { forEachFree } from "./liveness.js";

export interface Collection {
  /** From 1. */
  readonly number: number;
  /** The cycle at which its pause began. */
  readonly cycle: number;
  /** The source line of the instruction that needed a cell. */
  readonly line: number | null;
  readonly markCycles: number;
  /** The rest of the pause. A lazy sweep is no part of a pause. */
  readonly sweepCycles: number;
  readonly live: number;
  readonly freed: number;
}

export interface CollectionSummary {
  readonly heap: number;
  /** The cells in use at the start, and now. */
  readonly usedAtStart: number;
  readonly usedAtEnd: number;
  /** Of all cycles, from 0 to 1. */
  readonly share: number;
  readonly longestPause: number;
  readonly mostLive: number;
}

export interface CollectionLogOptions extends RunOptions {
  readonly onCollection?: (collection: Collection) => void;
}

export class CollectionLog extends Machine {
  readonly #onCollection?: (collection: Collection) => void;
  readonly #usedAtStart: number;
  #longestPause = 0;
  #mostLive = 0;
  #open?: Pick<Collection, "cycle" | "line" | "markCycles">;

  constructor(image: Image, options: CollectionLogOptions = {}) {
    super(image, options);
    this.#onCollection = options.onCollection;
    this.#usedAtStart = this.#used();
  }

  override run(cycles: number = Number.POSITIVE_INFINITY): Status {
    const { simulation } = this;
    const { collecting, mutating } = simulation.bench.events;
    const pause = simulation.cycle + Math.ceil(cycles);
    while (simulation.cycle < pause && this.status === "running") {
      this.advance(Number.POSITIVE_INFINITY, pause, this.#open ? mutating : collecting);
      if (this.#open && !simulation.collecting) this.#close(this.#open);
      else if (!this.#open && simulation.collecting) {
        const line = currentSite(simulation.heap())?.line ?? null;
        this.#open = { cycle: simulation.cycle, line, markCycles: simulation.state.counts.markCycles };
      }
    }
    return this.status;
  }

  summary(): CollectionSummary {
    const { state, bench } = this.simulation;
    return {
      heap: bench.chip.cells,
      usedAtStart: this.#usedAtStart,
      usedAtEnd: this.#open ? bench.chip.cells - 1 : this.#used(),
      share: state.counts.gcCycles / (state.counts.cycles || 1),
      longestPause: this.#longestPause,
      mostLive: this.#mostLive,
    };
  }

  #used(): number {
    const heap = this.simulation.heap();
    return heap.size - 1 - forEachFree(heap);
  }

  #close({ cycle, line, markCycles: markedBefore }: Pick<Collection, "cycle" | "line" | "markCycles">): void {
    const { state, bench } = this.simulation;
    const [pause, live] = [state.counts.cycles - cycle, this.#used()];
    const markCycles = state.counts.markCycles - markedBefore;
    this.#open = undefined;
    this.#longestPause = Math.max(this.#longestPause, pause);
    this.#mostLive = Math.max(this.#mostLive, live);
    const [number, freed] = [state.counts.collections, bench.chip.cells - 1 - live];
    this.#onCollection?.({ number, cycle, line, markCycles, sweepCycles: pause - markCycles, live, freed });
  }
}
