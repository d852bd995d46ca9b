/**
 * A user's microprogram may corrupt the heap, and then never fault. So its heap is audited at the end,
 * and each time that the run has doubled in length, which costs next to nothing.
 */
import { counted, grouped } from "../../base/wording.js";
import type { Heap } from "../heap.js";
import type { Complaint, Observer } from "../observer.js";
import type { Simulation } from "../simulation.js";
import { forEachFree, MACHINE_REGISTERS, namedRoots } from "./liveness.js";

const FIRST_AUDIT: number = 2 ** 18;
/** An audit waits for a dispatch, in this many short hops. */
const [MOST_HOPS, HOP] = [300, 7];
/** No collector that ends needs more than this many cycles for each cell. */
export const COLLECTOR_PATIENCE = 2000;

/** What is known of a cell. A trace leaves the first. */
const [IN_USE, FREE] = [1, 2];

/** What is wrong with the heap between two instructions, if anything. */
export function auditHeap(heap: Heap): string | undefined {
  const reached = new Uint8Array(heap.size);
  const registers = namedRoots(heap).slice(0, MACHINE_REGISTERS.length);
  const roots = registers.flatMap(({ refs }) => refs);
  heap.trace(roots, reached);
  for (let address = 0; address < heap.size; address++) {
    const farthest = reached[address]
      ? Math.max(heap.follow(address, "car"), heap.follow(address, "cdr"))
      : 0;
    if (farthest >= heap.size)
      return `cell ${grouped(address)} points at ${grouped(farthest)}, past the end of memory`;
  }
  let problem: string | undefined;
  forEachFree(heap, (address) => {
    if (address >= heap.size)
      problem ??= `the free list leads to ${grouped(address)}, past the end of memory`;
    if (reached[address] === IN_USE) problem ??= `cell ${grouped(address)} is both free and in use`;
    if (reached[address] === FREE)
      problem ??= `cell ${grouped(address)} is free twice, so the free list has no end`;
    reached[address] = FREE;
  });
  return problem;
}

export class Watchdog implements Observer {
  due = FIRST_AUDIT;
  readonly #simulation: Simulation;
  #hops = 0;
  /** A pause is known by the mutator's cycles before it. */
  #pause = { after: -1, seenAt: 0 };

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  look(): Complaint | undefined {
    const simulation = this.#simulation;
    const { cycle, collecting, bench, mpc } = simulation;
    const hasEnded = mpc === bench.firmware.idle;
    if (cycle < this.due && !hasEnded) return undefined;
    const canAudit = hasEnded || simulation.isHigh(bench.events.dispatched);
    const isWaiting = !canAudit && !collecting && ++this.#hops % MOST_HOPS !== 0;
    this.due = isWaiting ? cycle + HOP : 2 * cycle;
    const problem = canAudit && auditHeap(simulation.heap());
    const complaint = problem
      ? `the microprogram has corrupted the heap: ${problem}`
      : collecting && this.#timeCollection();
    return complaint ? { message: complaint } : undefined;
  }

  #timeCollection(): string | undefined {
    const { cycle, state, bench } = this.#simulation;
    const [number, after] = [state.counts.collections, cycle - state.counts.gcCycles];
    if (this.#pause.after !== after) this.#pause = { after, seenAt: cycle };
    const elapsed = cycle - this.#pause.seenAt;
    if (elapsed <= COLLECTOR_PATIENCE * bench.core.cells) return undefined;
    return `collection ${grouped(number)} has not ended after ${counted(elapsed, "cycle")}: the collector or the heap is broken`;
  }
}
