/** The pauses of a run, in bounded space however many there are. A pause is a run of clocks that are all the collector's. */
import type { Expr } from "../../rtl/hdl/expr.js";
import type { PauseLogParts } from "../../rtl/test-bench/pause-log.js";
import type { Observer } from "../../sim/observer.js";
import type { Simulation } from "../../sim/simulation.js";
import { BusiestWindow } from "./utilisation.js";

/** 100, 1,000, 10,000 and so on, as far as a cycle can be counted. */
const WINDOWS: readonly number[] = Array.from({ length: 14 }, (_, power) => 100 * 10 ** power);
/** The log's clock has 32 bits. */
const LONGEST_UNREAD: number = 2 ** 30;

export interface PauseSummary {
  readonly pauses: number;
  readonly medianPause: number;
  readonly longestPause: number;
  /** For each window that fits in the run, the mutator's smallest share of any stretch of that many cycles. */
  readonly mmu: readonly { readonly window: number; readonly utilisation: number }[];
}

export type OnPause = (start: number, end: number) => void;

export class PauseRecorder implements Observer {
  readonly trap: Expr;
  due = LONGEST_UNREAD;
  readonly #simulation: Simulation;
  readonly #parts: PauseLogParts;
  readonly #windows = WINDOWS.map((length) => new BusiestWindow(length));
  /** How many pauses there have been of each length. */
  readonly #lengths = new Map<number, number>();
  /** Of the pause that is under way. */
  #start?: number;

  readonly #onPause?: OnPause;

  constructor(simulation: Simulation, onPause?: OnPause) {
    this.#onPause = onPause;
    this.#simulation = simulation;
    this.#parts = simulation.bench.pauseLog as PauseLogParts;
    this.trap = this.#parts.isFull;
  }

  look(): undefined {
    const { state, cycle } = this.#simulation;
    const log = state.words(this.#parts.log);
    const length = state.get(this.#parts.length);
    for (let at = 0; at < length; at++) {
      const edge = cycle - ((cycle - log.get(at)) >>> 0);
      if (this.#start !== undefined) this.#add(this.#start, edge);
      this.#start = this.#start === undefined ? edge : undefined;
    }
    state.set(this.#parts.length, 0);
    this.due = cycle + LONGEST_UNREAD;
  }

  /** A pause that is under way counts as far as it has gone. */
  summary(): PauseSummary {
    const { cycle } = this.#simulation;
    const [start = cycle, lengths] = [this.#start, [...this.#lengths]];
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
