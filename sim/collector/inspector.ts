/** `--verify-gc`: stops a run at each pause, and has it checked. */
import { grouped } from "../../base/wording.js";
import { type Expr, either } from "../../rtl/hdl/expr.js";
import type { Heap } from "../heap.js";
import type { Complaint, Observer } from "../observer.js";
import type { Simulation } from "../simulation.js";
import { anchorsOf, PauseCheck } from "./check.js";
import { CountCheck } from "./cycles.js";
import { brokenInvariant } from "./invariants.js";
import { misplacedTable } from "./tables.js";

/** In a heap up to this size every pause is checked. In a larger one a short pause may be let pass, to bound the cost. */
const SMALL_HEAP = 2048;

export class Inspector implements Observer {
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  readonly #check: PauseCheck;
  readonly #counts: CountCheck;
  readonly #isTidy: boolean;
  #inPause = false;
  /** The collection that is under way, and whether this pause is its last. */
  #open?: { readonly mostKept?: number; readonly allocated: number; isEnding: boolean };
  #pauseDue = 0;
  #invariantDue = 0;

  /** Without `isTidy`, garbage and marks that are left are let pass. */
  constructor(simulation: Simulation, isTidy = true) {
    this.#simulation = simulation;
    this.#heap = simulation.heap();
    this.#check = new PauseCheck(simulation);
    this.#counts = new CountCheck(simulation);
    this.#isTidy = isTidy;
  }

  get trap(): Expr {
    const { pausing, mutating, collectionStarts, collectionEnds, dispatched } = this.#simulation.bench.events;
    if (this.#inPause) return either(either(mutating, collectionStarts), collectionEnds);
    const atRest = either(pausing, this.#counts.trap);
    return either(atRest, this.#simulation.cycle >= this.#invariantCycle ? dispatched : undefined);
  }

  get due(): number | undefined {
    return this.#simulation.cycle < this.#invariantCycle ? this.#invariantCycle : undefined;
  }

  get isCollectionOpen(): boolean {
    return this.#open !== undefined;
  }

  look(): Complaint | undefined {
    const simulation = this.#simulation;
    const wasInPause = this.#inPause;
    const { collecting, cycle } = simulation;
    this.#inPause = collecting;
    if (collecting) return this.#lookInPause(!wasInPause);
    this.#counts.look();
    if (wasInPause) return this.#endPause();
    return cycle >= this.#invariantCycle && simulation.isHigh(simulation.bench.events.dispatched)
      ? this.#checkInvariant()
      : undefined;
  }

  get #invariantCycle(): number {
    const { hasBarrier, forwards, tables } = this.#simulation.microprogram.collector;
    return hasBarrier || forwards || tables ? this.#invariantDue : Number.POSITIVE_INFINITY;
  }

  #lookInPause(isFirst: boolean): Complaint | undefined {
    const simulation = this.#simulation;
    const { collectionStarts, collectionEnds } = simulation.bench.events;
    const isChecked = isFirst && (this.#heap.size <= SMALL_HEAP || simulation.cycle >= this.#pauseDue);
    const starts = simulation.isHigh(collectionStarts);
    if (isChecked || starts) this.#check.begin();
    if (starts) {
      // A trace that follows in the same pause would hide what the counts have missed.
      const missed = this.#open?.isEnding ? this.#checkCounts() : undefined;
      if (missed) return this.#named(missed, simulation.state.counts.collections - 1);
      const { collects, leavesCycles } = simulation.microprogram.rows[simulation.mpc] ?? {};
      const anchors = anchorsOf(this.#heap, collects?.space);
      this.#counts.begin(anchors, leavesCycles === true);
      const mostKept = leavesCycles ? undefined : this.#heap.trace(anchors, new Uint8Array(this.#heap.size));
      this.#open = { mostKept, allocated: simulation.state.counts.cellsAllocated, isEnding: !collectionEnds };
    }
    if (this.#open && collectionEnds && simulation.isHigh(collectionEnds)) this.#open.isEnding = true;
    return isChecked ? this.#checkInvariant() : undefined;
  }

  #endPause(): Complaint | undefined {
    const { cycle, state } = this.#simulation;
    const ended = this.#open?.isEnding ? this.#open : undefined;
    if (ended) this.#open = undefined;
    if (!ended && !this.#check.hasBegun) return undefined;
    this.#pauseDue = cycle + this.#heap.size;
    const mostKept = ended?.mostKept && ended.mostKept + state.counts.cellsAllocated - ended.allocated;
    const complaint =
      this.#checkTables() ??
      this.#check.end(this.#isTidy, mostKept) ??
      (ended ? this.#checkCounts() : undefined);
    return complaint && this.#named(complaint, state.counts.collections);
  }

  #named(complaint: Complaint, collection: number): Complaint {
    const subject = collection > 0 ? `collection ${grouped(collection)}` : "the collector";
    return { ...complaint, message: `${subject} is wrong: ${complaint.message}` };
  }

  #checkCounts(): Complaint | undefined {
    return this.#isTidy ? this.#counts.end() : undefined;
  }

  #checkTables(): Complaint | undefined {
    const message = misplacedTable(this.#heap);
    return message ? { message } : undefined;
  }

  #checkInvariant(): Complaint | undefined {
    this.#invariantDue = this.#simulation.cycle + this.#heap.size;
    const misplaced = this.#checkTables();
    if (misplaced) return this.#named(misplaced, 0);
    const problem = brokenInvariant(this.#heap);
    return problem ? { message: `the barrier's invariant is broken: ${problem}` } : undefined;
  }
}
