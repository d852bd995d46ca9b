/** Steps through a collector's work a cell at a time. What a step did is found by comparing the heap before and after a clock. */
import { collectorOf, FIXED_CELLS } from "../../sim/collector/liveness.js";
import type { Work } from "../../sim/work.js";
import { FIELDS, type FieldName, type HeapView } from "../heap/heap-view.js";
import { storedIn } from "../heap/looks.js";
import type { Debugger } from "./debugger.js";

/** Addresses are as they are after the clock. */
export type Deed =
  | { readonly kind: "started" }
  | { readonly kind: "marked" | "unmarked"; readonly cell: number }
  | { readonly kind: "moved"; readonly cell: number; readonly from: number }
  /** A pointer to a cell that has moved is brought up to date. */
  | {
      readonly kind: "corrected";
      readonly cell: number;
      readonly field: FieldName;
      readonly from: number;
      readonly to: number;
    }
  /** `cell` is the first of them, and `last` the last. */
  | { readonly kind: "freed"; readonly cell: number; readonly last: number; readonly count: number }
  /** `count` cells of garbage are let go with it. */
  | { readonly kind: "ended"; readonly count: number }
  /** Any other write. It is no step by itself. */
  | { readonly kind: "wrote"; readonly cell: number };

export interface Act {
  readonly deed: Deed;
  /** The row of the control store that did it. */
  readonly row: number;
}

export interface CollectorStep {
  /** The one that makes it a step, and then any that finish that off. */
  readonly acts: readonly [Act, ...Act[]];
  /** The cycle after the last of them. */
  readonly cycle: number;
  /** The cycles that the program has had since the step before. */
  readonly programRan: number;
}

/** What is to be compared after the clock. Of the view, only the cells' uses stay good. */
interface Before {
  readonly view: HeapView;
  readonly row: number;
  readonly cell: number;
  readonly isWritten: boolean;
  readonly isMarked: boolean;
  readonly fields: readonly number[];
  /** The identities of the cells that those point to. It is 0 for a place that a cell has left. */
  readonly identities: readonly number[];
  readonly source?: number;
  readonly collections: number;
  readonly hasCollected: boolean;
}

/** A step takes no more than this many, so going back as far finds where it began. */
const MOST_ACTS = 3;

function note(run: Debugger, view: HeapView): Before {
  const { now, settled } = view;
  const { address: row, cell, written } = run.position(view).clock;
  const { moves } = run.microprogram.rows[row] ?? {};
  const isWritten = written !== undefined && cell < view.size;
  const fields = isWritten ? FIELDS.map((field) => storedIn(view, cell, field)) : [];
  const { collections } = now.state.counts;
  return {
    view,
    row,
    cell,
    isWritten,
    isMarked: isWritten && view.isMarked(cell),
    fields,
    identities: fields.map((ref) => now.identityOf(ref)),
    source: moves === undefined ? undefined : now.pointer(moves),
    collections,
    hasCollected: view.collecting && startedIn(view, settled.state.counts.collections),
  };
}

/** Whether a collection started in this pause. One is counted in the clock before its first, which may be the program's. */
function startedIn({ now, settled }: HeapView, atStart: number): boolean {
  const { firmware, mpc } = now.loaded.bench;
  const first = firmware.rows[settled.state.get(mpc)];
  return (
    now.state.counts.collections > atStart || first?.collects !== undefined || !collectorOf(now).isDeclared
  );
}

function freedBetween(before: HeapView, after: HeapView): Deed & { kind: "freed" } {
  let [cell, last, count] = [0, 0, 0];
  for (let address = 0; address < after.size; address++) {
    if (before.useOf(address) !== "garbage") continue;
    if (after.useOf(address) === "garbage" || after.useOf(address) === "live") continue;
    if (count++ === 0) cell = address;
    last = address;
  }
  return { kind: "freed", cell, last, count };
}

function deedAtPort({ cell, isMarked, fields, identities }: Before, after: HeapView): Deed {
  const { now } = after;
  const hasLeft = cell >= FIXED_CELLS.length && now.identityOf(cell) === 0;
  // The bits of a word that the collector keeps for itself are no marks.
  const isOwn = after.useOf(cell) === "reserved" && !after.movement(cell);
  if (hasLeft || isOwn) return { kind: "wrote", cell };
  if (after.isMarked(cell) !== isMarked) return { kind: isMarked ? "unmarked" : "marked", cell };
  for (const [at, field] of FIELDS.entries()) {
    const [from = 0, to] = [fields[at], storedIn(after, cell, field)];
    if (from >= FIXED_CELLS.length && identities[at] === 0 && to !== from && to >= 0 && !isMarked)
      return { kind: "corrected", cell, field, from, to };
  }
  return { kind: "wrote", cell };
}

function deedBetween(before: Before, after: HeapView): Deed | undefined {
  const { firmware, events } = after.now.loaded.bench;
  const { ends, collects } = firmware.rows[before.row] ?? {};
  if (after.now.state.counts.collections > before.collections) return { kind: "started" };
  if (before.source !== undefined) return { kind: "moved", cell: before.cell, from: before.source };
  const freed = freedBetween(before.view, after);
  const isOver = events.collectionEnds ? ends && !collects : before.hasCollected && !after.collecting;
  if (isOver) return { kind: "ended", count: freed.count };
  if (freed.count > 0) return freed;
  return before.isWritten ? deedAtPort(before, after) : undefined;
}

/**
 * A mark is finished off by turning a pointer round, a move by the forwarding pointer and the first pointer to the copy,
 * and a collection by letting its garbage go.
 */
function finishes({ deed: first }: Act, { deed }: Act, acts: number): boolean {
  if (first.kind === "marked") return acts === 1 && deed.kind === "wrote" && deed.cell === first.cell;
  if (first.kind === "ended") return deed.kind === "freed";
  if (first.kind !== "moved") return false;
  return deed.kind === "corrected"
    ? deed.to === first.cell
    : deed.kind === "wrote" && deed.cell === first.from;
}

export class CollectorStepper {
  readonly #run: Debugger;
  /** The number of its own breakpoint. */
  #own = 0;

  constructor(run: Debugger) {
    this.#run = run;
  }

  /** Goes to just after the next step. There is none if a breakpoint or the end comes first. */
  forward(): Work<CollectorStep | undefined> {
    return this.#watching(this.#next(Number.POSITIVE_INFINITY, true));
  }

  /** Goes to just after the last step that ends before this cycle, or else to the start. */
  backward(): Work<CollectorStep | undefined> {
    return this.#watching(this.#previous());
  }

  /** Passes the rest of this phase, and takes the step after it. */
  *toNextPhase(): Work<CollectorStep | undefined> {
    const isHeld = yield* this.#watching(this.#toBreakpoint(), "phase");
    return isHeld ? undefined : yield* this.forward();
  }

  /** Says whether it was another's. */
  *#toBreakpoint(): Work<boolean> {
    yield* this.#run.play(Number.POSITIVE_INFINITY);
    return this.#run.position(yield* this.#run.view()).breakpoints.some((other) => other !== this.#own);
  }

  *#watching<Result>(work: Work<Result>, each: "act" | "phase" = "act"): Work<Result> {
    this.#own = this.#run.addBreakpoint({ kind: "collection", each });
    try {
      return yield* work;
    } finally {
      this.#run.deleteBreakpoint(this.#own);
    }
  }

  *#previous(): Work<CollectorStep | undefined> {
    const run = this.#run;
    const origin = run.cycle;
    for (let tries = 2 * MOST_ACTS; ; tries *= 2) {
      for (let back = 0; back < tries && run.cycle > 0; back++) yield* run.step("breakpoint", "backward");
      const from = run.cycle;
      const steps: CollectorStep[] = [];
      for (let step = yield* this.#next(origin, false); step && step.cycle < origin; ) {
        steps.push(step);
        step = yield* this.#next(origin, false);
      }
      // The first may have been joined half way.
      const isSure = steps.length > 1 || from === 0;
      yield* run.goTo(isSure ? (steps.at(-1)?.cycle ?? 0) : from);
      if (isSure) return steps.at(-1);
    }
  }

  *#next(limit: number, heedsBreakpoints: boolean): Work<CollectorStep | undefined> {
    const run = this.#run;
    const { mutatorCycles } = run.report();
    let first: Act | undefined;
    while (!first || first.deed.kind === "wrote") {
      first = yield* this.#nextAct(limit, heedsBreakpoints);
      if (!first) return undefined;
    }
    const acts: [Act, ...Act[]] = [first];
    const programRan = run.report().mutatorCycles - mutatorCycles;
    let { cycle } = run;
    while (acts.length < MOST_ACTS && ["marked", "moved", "ended"].includes(first.deed.kind)) {
      const act = yield* this.#nextAct(Number.POSITIVE_INFINITY, heedsBreakpoints, true);
      if (!act || !finishes(first, act, acts.length)) break;
      acts.push(act);
      cycle = run.cycle;
    }
    yield* run.goTo(cycle);
    return { acts, cycle, programRan };
  }

  *#nextAct(limit: number, heedsBreakpoints: boolean, staysInPause = false): Work<Act | undefined> {
    const run = this.#run;
    for (const start = run.cycle; ; ) {
      const view = yield* run.view();
      const { status, breakpoints } = run.position(view);
      const isHeld =
        heedsBreakpoints && run.cycle > start && breakpoints.some((other) => other !== this.#own);
      if (status !== "running" || run.cycle >= limit || isHeld || (staysInPause && !view.collecting))
        return undefined;
      if (!breakpoints.includes(this.#own)) {
        yield* run.play(limit - run.cycle);
        continue;
      }
      const before = note(run, view);
      yield* run.goTo(run.cycle + 1);
      const deed = deedBetween(before, yield* run.view());
      if (deed) return { deed, row: before.row };
    }
  }
}
