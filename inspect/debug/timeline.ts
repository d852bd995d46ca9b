/** A run that can go to any cycle. It keeps snapshots, and replays from the last one before. */
import type { Image } from "../../assembler/image/image.js";
import type { Expr } from "../../rtl/hdl/expr.js";
import type { Snapshot } from "../../sim/engines/state.js";
import { Machine, type RunOptions } from "../../sim/machine.js";
import type { ChipState } from "../../sim/simulation.js";
import type { Work } from "../../sim/work.js";
import { HeapView } from "../heap/heap-view.js";

const MOST_SNAPSHOTS = 128;
const SNAPSHOT_BYTES: number = 2 ** 28;
const FIRST_SPACING: number = 2 ** 16;
const RECENT: number = 2 ** 20;
const FIRST_LOOK_BACK: number = 2 ** 8;

/** Where to stop. The engines watch for `trap`, and `accepts` has the last word on each place that it is high. */
export interface Goal {
  readonly trap: Expr;
  accepts?(): boolean;
}

/** A cache is not in the snapshots, so it could not go back. */
export interface TimelineOptions extends Omit<RunOptions, "cache"> {
  /** @internal The room for snapshots. With less, going back takes longer. */
  readonly snapshotBytes?: number;
}

function mutatorCycles({ counts }: ChipState): number {
  return counts.cycles - counts.gcCycles;
}

export class Timeline {
  readonly machine: Machine;
  /** In order of time. When there are too many, every other one goes and the spacing doubles. */
  #snapshots: Snapshot[];
  /** For how many there is room, beside the first, which is small. */
  readonly #room: number;
  #spacing = FIRST_SPACING;
  /** A little before the last place gone back to, since one step back is usually followed by another. */
  #recent?: Snapshot;
  /** The start of the pause that was last looked into. */
  #settled?: ChipState;

  constructor(image: Image, options: TimelineOptions) {
    this.machine = new Machine(image, { ...options, cache: undefined });
    const { bytes } = this.machine.simulation.state.layout;
    this.#room = Math.min(MOST_SNAPSHOTS, Math.floor((options.snapshotBytes ?? SNAPSHOT_BYTES) / bytes));
    if (this.#room === 0) this.#spacing = Number.POSITIVE_INFINITY;
    this.machine.port?.keepHistory();
    this.#snapshots = [this.machine.simulation.state.snapshot()];
  }

  get cycle(): number {
    return this.machine.simulation.cycle;
  }

  /** Goes to that cycle, or to the end of the run if that comes first. */
  *goTo(cycle: number): Work<void> {
    const { state } = this.machine.simulation;
    const nearest = this.#nearest(cycle);
    const goesBack = cycle < this.cycle;
    if (goesBack || nearest.cycle > this.cycle) state.restore(nearest);
    if (goesBack && cycle - this.cycle > 2 * RECENT && this.#room > 4) {
      yield* this.#advance(cycle - RECENT);
      this.#recent = state.snapshot();
    }
    yield* this.#advance(cycle);
  }

  /** Goes to the next place after this one that meets the goal, and says whether there was one before `limit`. */
  *forward(goal: Goal, limit: number = Number.POSITIVE_INFINITY): Work<boolean> {
    for (let tries = 1; this.cycle < limit && this.machine.status === "running"; tries++) {
      this.machine.advance(this.cycle + 1);
      yield* this.#advance(limit, goal.trap);
      if (this.meets(goal)) return true;
      if (tries % 1000 === 0) yield;
    }
    return false;
  }

  /** Goes to the last place before this one that meets the goal, or else to the start. It looks ever further back. */
  *backward(goal: Goal): Work<boolean> {
    for (let end = this.cycle, span = FIRST_LOOK_BACK; end > 0; end -= span, span *= 2) {
      yield* this.goTo(Math.max(0, end - span));
      let found = this.meets(goal) ? this.cycle : undefined;
      while (yield* this.forward(goal, end - 1)) found = this.cycle;
      if (found === undefined) continue;
      yield* this.goTo(found);
      return true;
    }
    yield* this.goTo(0);
    return false;
  }

  /** The heap as it is now. It is good until the next move. */
  *view(): Work<HeapView> {
    const { simulation } = this.machine;
    const { state } = simulation;
    if (!simulation.collecting) return new HeapView(simulation.heap());
    if (!this.#settled || mutatorCycles(this.#settled) !== mutatorCycles(state)) {
      const spare = this.#settled ?? simulation.spare().state;
      this.#settled = undefined;
      spare.copyFrom(state);
      try {
        yield* this.#goToStartOfPause();
      } finally {
        state.swapWith(spare);
      }
      this.#settled = spare;
    }
    return new HeapView(simulation.heap(), simulation.heap(this.#settled), simulation.phase);
  }

  /** The pause starts where the mutator's cycles come to what they are now. Going on by as many as are missing cannot pass it. */
  *#goToStartOfPause(): Work<void> {
    const { state, bench } = this.machine.simulation;
    const end = this.cycle;
    const wanted = mutatorCycles(state);
    while (this.cycle > 0 && mutatorCycles(state) === wanted) state.restore(this.#nearest(this.cycle - 1));
    while (mutatorCycles(state) < wanted) {
      yield* this.#advance(end, bench.events.mutating);
      yield* this.#advance(this.cycle + wanted - mutatorCycles(state));
    }
  }

  /** The last snapshot that is not after the cycle. */
  #nearest(cycle: number): Snapshot {
    return [this.#snapshots.findLast((snapshot) => snapshot.cycle <= cycle), this.#recent]
      .flatMap((snapshot) => (snapshot && snapshot.cycle <= cycle ? [snapshot] : []))
      .reduce((best, snapshot) => (snapshot.cycle > best.cycle ? snapshot : best));
  }

  meets({ trap, accepts }: Goal): boolean {
    return this.machine.simulation.isHigh(trap) && (accepts?.() ?? true);
  }

  *#advance(limit: number, trap?: Expr): Work<void> {
    const { machine } = this;
    while (this.cycle < limit && machine.status === "running") {
      const due = (this.#snapshots.at(-1)?.cycle ?? 0) + this.#spacing;
      const pause = Math.min(this.cycle + machine.slice, Math.max(due, this.cycle + 1));
      const isTrapped = machine.advance(limit, pause, trap);
      if (this.cycle >= due) this.#remember();
      if (isTrapped) return;
      yield;
    }
  }

  #remember(): void {
    const { state } = this.machine.simulation;
    this.#snapshots.push(state.snapshot());
    if (this.#snapshots.length <= 1 + this.#room) return;
    this.#snapshots = this.#snapshots.filter((_, at) => at % 2 === 0);
    this.#spacing *= 2;
  }
}
