/** A run that keeps a record of its collections and its pauses. */
import type { Image } from "../../assembler/image/image.js";
import { type Expr, either } from "../../rtl/hdl/expr.js";
import { phaseCounter } from "../../rtl/test-bench/bench.js";
import { currentSite } from "../../sim/backtrace.js";
import { forEachReserved, isStarting } from "../../sim/collector/liveness.js";
import { countFree } from "../../sim/free-count.js";
import type { Heap } from "../../sim/heap.js";
import { Machine, type RunOptions } from "../../sim/machine.js";
import type { Observer } from "../../sim/observer.js";
import type { Simulation } from "../../sim/simulation.js";
import { type OnPause, PauseRecorder, type PauseSummary } from "./pauses.js";

export interface Collection {
  /** From 1. */
  readonly number: number;
  /** The cycle at which it began. */
  readonly cycle: number;
  /** The source line of the instruction that needed a cell. */
  readonly line: number | null;
  /** The cycles of the phase called `mark`, and of all the others. */
  readonly markCycles: number;
  readonly sweepCycles: number;
  /** The cells that it kept. Some collectors keep garbage for a while. */
  readonly live: number;
  readonly freed: number;
  /** `full`, unless the collector has several kinds. */
  readonly kind?: string;
  /** The cycles of each phase that it went through, by name. */
  readonly phases?: Readonly<Record<string, number>>;
  /** The cells that it copied, promoted or compacted. */
  readonly moved?: number;
  /** The cycle at which it ended. The program may have run in between. */
  readonly end?: number;
  /** The cells in use as it began. */
  readonly usedBefore?: number;
}

export interface CollectionSummary extends Partial<PauseSummary> {
  readonly heap: number;
  /** The cells in use at the start, and now. */
  readonly usedAtStart: number;
  readonly usedAtEnd: number;
  /** Of all cycles, from 0 to 1. */
  readonly share: number;
  readonly longestPause: number;
  readonly mostLive: number;
  /** The whole run's cycles in each phase. */
  readonly phases?: Readonly<Record<string, number>>;
  readonly moved?: number;
  /** The cells freed by each kind of collection that the collector declares. */
  readonly freedByKind?: Readonly<Record<string, number>>;
}

export interface CollectionLogOptions extends RunOptions {
  readonly onCollection?: (collection: Collection) => void;
  /** @internal */
  readonly onPause?: OnPause;
}

function usedIn(heap: Heap): number {
  return heap.size - 1 - countFree(heap) - (isStarting(heap) ? 0 : forEachReserved(heap));
}

function phaseCycles({ state, microprogram }: Simulation): Record<string, number> {
  return Object.fromEntries(
    microprogram.collector.phases.map((name) => [name, state.count(phaseCounter(name))]),
  );
}

interface Open
  extends Required<
    Pick<Collection, "number" | "cycle" | "line" | "kind" | "phases" | "moved" | "usedBefore">
  > {
  readonly allocated: number;
  isEnding: boolean;
}

class CollectionWatcher implements Observer {
  open?: Open;
  mostLive = 0;
  readonly freedByKind = new Map<string, number>();
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  readonly #onCollection?: (collection: Collection) => void;

  constructor(simulation: Simulation, onCollection?: (collection: Collection) => void) {
    this.#simulation = simulation;
    this.#heap = simulation.heap();
    this.#onCollection = onCollection;
    for (const { collects } of simulation.microprogram.rows)
      if (collects) this.freedByKind.set(collects.kind, 0);
  }

  get trap(): Expr {
    const { mutating, collectionStarts, collectionEnds } = this.#simulation.bench.events;
    return this.open?.isEnding
      ? either(mutating, collectionStarts)
      : either(collectionStarts, collectionEnds);
  }

  look(): undefined {
    const simulation = this.#simulation;
    const { collectionStarts, collectionEnds } = simulation.bench.events;
    const starts = simulation.isHigh(collectionStarts);
    const hasFailed = simulation.microprogram.errors.includes(simulation.mpc);
    if (this.open && (starts || hasFailed || (this.open.isEnding && !simulation.collecting)))
      this.#close(this.open);
    if (starts) this.#begin();
    if (this.open && (!collectionEnds || simulation.isHigh(collectionEnds))) this.open.isEnding = true;
  }

  #begin(): void {
    const simulation = this.#simulation;
    const heap = this.#heap;
    const { collections, cellsMoved, cellsAllocated } = simulation.state.counts;
    this.open = {
      number: collections,
      cycle: simulation.cycle,
      line: currentSite(heap)?.line ?? null,
      kind: simulation.microprogram.rows[simulation.mpc]?.collects?.kind ?? "full",
      phases: phaseCycles(simulation),
      moved: cellsMoved,
      usedBefore: usedIn(heap),
      allocated: cellsAllocated,
      isEnding: false,
    };
  }

  #close({ number, cycle, line, kind, usedBefore, ...before }: Open): void {
    const simulation = this.#simulation;
    const { cellsMoved, cellsAllocated } = simulation.state.counts;
    const spent = Object.entries(phaseCycles(simulation)).map(
      ([name, cycles]) => [name, cycles - (before.phases[name] ?? 0)] as const,
    );
    const phases = Object.fromEntries(spent.filter(([, cycles]) => cycles > 0));
    const markCycles = phases.mark ?? 0;
    const live = usedIn(this.#heap);
    this.open = undefined;
    this.mostLive = Math.max(this.mostLive, live);
    const freed = usedBefore + cellsAllocated - before.allocated - live;
    this.freedByKind.set(kind, (this.freedByKind.get(kind) ?? 0) + freed);
    this.#onCollection?.({
      number,
      cycle,
      line,
      markCycles,
      sweepCycles: spent.reduce((sum, [, cycles]) => sum + cycles, -markCycles),
      live,
      freed,
      kind,
      phases,
      moved: cellsMoved - before.moved,
      end: simulation.cycle,
      usedBefore,
    });
  }
}

export class CollectionLog extends Machine {
  readonly #collections: CollectionWatcher;
  readonly #pauses: PauseRecorder;
  readonly #usedAtStart: number;

  constructor(image: Image, options: CollectionLogOptions = {}) {
    super(image, options);
    this.#collections = new CollectionWatcher(this.simulation, options.onCollection);
    this.#pauses = new PauseRecorder(this.simulation, options.onPause);
    this.#usedAtStart = usedIn(this.simulation.heap());
    this.observe(this.#collections);
    this.observe(this.#pauses.reader);
  }

  summary(): CollectionSummary & PauseSummary {
    const { simulation } = this;
    const heap = simulation.heap();
    const { cycles, gcCycles, cellsMoved } = simulation.state.counts;
    const { open, mostLive, freedByKind } = this.#collections;
    return {
      heap: heap.size,
      usedAtStart: this.#usedAtStart,
      usedAtEnd: open && simulation.collecting ? open.usedBefore : usedIn(heap),
      share: gcCycles / (cycles || 1),
      mostLive,
      phases: phaseCycles(simulation),
      moved: cellsMoved,
      freedByKind: Object.fromEntries(freedByKind),
      ...this.#pauses.summary(),
    };
  }
}
