/** The pauses of a run, in bounded space however many there are. A pause is a run of clocks that are all the collector's. */
import type { Observer } from "../../sim/observer.js";
import type { Simulation } from "../../sim/simulation.js";
import { BusiestWindow } from "./utilisation.js";

/** 100, 1,000, 10,000 and so on, as far as a cycle can be counted. */
const WINDOWS: readonly number[] = Array.from({ length: 14 }, (_, power) => 100 * 10 ** power);
/** The log's clocks have 32 bits. */
const LONGEST_UNREAD: number = 2 ** 30;

export interface PauseSummary {
  readonly pauses: number;
  readonly medianPause: number;
  readonly longestPause: number;
  /** For each window that fits in the run, the mutator's smallest share of any stretch of that many cycles. */
  readonly mmu: readonly { readonly window: number; readonly utilisation: number }[];
}

export type OnPause = (start: number, end: number) => void;

/** Reads the test bench's log, and tells of each pause once it has ended. */
export class PauseReader implements Observer {
  due = LONGEST_UNREAD;
  readonly #simulation: Simulation;
  readonly #onPause: OnPause;
  /** The mutator's cycles and the collector's before the pause that is under way. The first is -1 if there is none. */
  #mutated = -1;
  #paused = 0;

  constructor(simulation: Simulation, onPause: OnPause) {
    this.#simulation = simulation;
    this.#onPause = onPause;
    simulation.state.set(simulation.bench.pauseLog.isOn, 1);
  }

  /** Of the pause that is under way, or else the present cycle. */
  get start(): number {
    return this.#mutated < 0 ? this.#simulation.cycle : this.#mutated + this.#paused;
  }

  look(): undefined {
    const { state, cycle, bench } = this.#simulation;
    const { log, length } = bench.pauseLog;
    const words = state.words(log);
    const { gcCycles } = state.counts;
    const mutatorCycles = cycle - gcCycles;
    for (let at = 0, end = 2 * state.get(length); at < end; at += 2) {
      const mutated = mutatorCycles - ((mutatorCycles - words.get(at)) >>> 0);
      if (mutated === this.#mutated) continue;
      const paused = gcCycles - ((gcCycles - words.get(at + 1)) >>> 0);
      this.#end(paused);
      this.#mutated = mutated;
      this.#paused = paused;
    }
    if (mutatorCycles > this.#mutated) this.#end(gcCycles);
    state.set(length, 0);
    this.due = cycle + LONGEST_UNREAD;
  }

  #end(paused: number): void {
    if (this.#mutated >= 0) this.#onPause(this.start, this.#mutated + paused);
    this.#mutated = -1;
  }
}

export class PauseRecorder {
  readonly reader: PauseReader;
  readonly #simulation: Simulation;
  readonly #windows = WINDOWS.map((length) => new BusiestWindow(length));
  /** How many pauses there have been of each length. */
  readonly #lengths = new Map<number, number>();
  readonly #onPause?: OnPause;

  constructor(simulation: Simulation, onPause?: OnPause) {
    this.#onPause = onPause;
    this.#simulation = simulation;
    this.reader = new PauseReader(simulation, (start, end) => this.#add(start, end));
  }

  /** A pause that is under way counts as far as it has gone. */
  summary(): PauseSummary {
    const { cycle } = this.#simulation;
    const { start } = this.reader;
    const lengths = [...this.#lengths];
    if (start < cycle) lengths.push([cycle - start, 1]);
    lengths.sort(([left], [right]) => left - right);
    const pauses = lengths.reduce((sum, [, count]) => sum + count, 0);
    let shorter = 0;
    const median = lengths.find(([, count]) => {
      shorter += count;
      return 2 * shorter >= pauses;
    });
    return {
      pauses,
      medianPause: median?.[0] ?? 0,
      longestPause: lengths.at(-1)?.[0] ?? 0,
      mmu: this.#windows
        .filter(({ length }) => length <= cycle)
        .map((window) => ({
          window: window.length,
          utilisation: (window.length - window.mostWith(start, cycle)) / window.length,
        })),
    };
  }

  #add(start: number, end: number): void {
    this.#lengths.set(end - start, (this.#lengths.get(end - start) ?? 0) + 1);
    for (const window of this.#windows) window.add(start, end);
    this.#onPause?.(start, end);
  }
}
