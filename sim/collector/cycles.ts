/**
 * A collection that `.leaves-cycles` must free all that counts can: each cell that nothing points to, then each that only those
 * pointed to, and so on. The counts here are made afresh from the heap, so the collector may keep its own in any form.
 */
import { counted } from "../../base/wording.js";
import type { Ref } from "../../rtl/chip.js";
import { MUTATOR } from "../../rtl/collector.js";
import { all, type Expr, some } from "../../rtl/hdl/expr.js";
import type { Cell } from "../../rtl/word.js";
import type { Heap } from "../heap.js";
import type { Complaint } from "../observer.js";
import type { Simulation } from "../simulation.js";
import { storeCell } from "../store.js";
import { cellName } from "./graphs.js";
import { forEachFree, forEachReserved } from "./liveness.js";

/** 1 for each cell that is live or garbage. */
function cellsInUse(heap: Heap): Uint8Array {
  const inUse = new Uint8Array(heap.size).fill(1, 0, -1);
  const exclude = (address: number): void => {
    inUse[address] = 0;
  };
  forEachFree(heap, exclude);
  forEachReserved(heap, exclude);
  return inUse;
}

/** Returns the new count, or undefined if `ref` is no cell. */
function change(counts: Int32Array, ref: Ref, by: number): number | undefined {
  if (ref < 0 || ref >= counts.length) return undefined;
  counts[ref] = (counts[ref] ?? 0) + by;
  return counts[ref];
}

function countFields(heap: Heap, address: number, counts: Int32Array): void {
  change(counts, heap.follow(address, "car"), 1);
  change(counts, heap.follow(address, "cdr"), 1);
}

/** The cells that the counts free, each after all that point to it. */
function cellsToFree(heap: Heap, inUse: Uint8Array, counts: Int32Array): number[] {
  const doomed: number[] = [];
  for (let address = 0; address < heap.size; address++)
    if (inUse[address] && counts[address] === 0) doomed.push(address);
  const release = (ref: Ref): void => {
    if (change(counts, ref, -1) === 0 && inUse[ref]) doomed.push(ref);
  };
  for (const address of doomed) {
    release(heap.follow(address, "car"));
    release(heap.follow(address, "cdr"));
  }
  return doomed;
}

/** Which counts may have stuck. That depends on the past, so it watches each change to a cell. */
class StuckCounts {
  /** High where the program writes. */
  readonly trap: Expr;
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  readonly #limit: number;
  /** For each cell, the pointers to it that have been overwritten since the last collection. */
  readonly #overwritten: Int32Array;
  /** By identity. */
  #stuck = new Set<number>();
  #barrierCycles = 0;

  constructor(simulation: Simulation, limit: number) {
    const { core, events } = simulation.bench;
    this.trap = all(events.mutating, some(...core.writes.map(({ enable }) => enable)));
    this.#simulation = simulation;
    this.#heap = simulation.heap();
    this.#limit = limit;
    this.#overwritten = new Int32Array(this.#heap.size);
  }

  /** The program's first write after a barrier is the change that it was called for. */
  look(): void {
    const simulation = this.#simulation;
    if (simulation.phase !== MUTATOR || !simulation.isHigh(this.trap)) return;
    const { barrierCycles } = simulation.state.counts;
    const address = simulation.reference.probe(simulation.bench.core.port.address);
    if (barrierCycles > this.#barrierCycles) countFields(this.#heap, address, this.#overwritten);
    this.#barrierCycles = barrierCycles;
  }

  /** Gives each count that may have stuck one more, so that it never comes to zero. */
  hold(inUse: Uint8Array, counts: Int32Array): void {
    const stuck = new Set<number>();
    for (let address = 0; address < counts.length; address++) {
      const identity = this.#heap.identityOf(address);
      const mostEver = (counts[address] ?? 0) + (this.#overwritten[address] ?? 0);
      if (!inUse[address] || (mostEver < this.#limit && !this.#stuck.has(identity))) continue;
      stuck.add(identity);
      change(counts, address, 1);
    }
    this.#stuck = stuck;
    this.#overwritten.fill(0);
  }

  /** A cell that is made where one was freed has a count of its own. */
  forget(inUse: Uint8Array): void {
    const kept = new Set<number>();
    for (let address = 0; address < inUse.length; address++) {
      const identity = this.#heap.identityOf(address);
      if (inUse[address] && this.#stuck.has(identity)) kept.add(identity);
    }
    this.#stuck = kept;
  }
}

export class CountCheck {
  readonly #heap: Heap;
  readonly #stuck?: StuckCounts;
  /** Of the collection that is under way, if it leaves cycles. */
  #open?: {
    readonly doomed: readonly { readonly address: number; readonly identity: number }[];
    readonly mostKept: number;
    readonly allocated: number;
  };

  constructor(simulation: Simulation) {
    const { sticksAt } = simulation.microprogram.collector;
    this.#heap = simulation.heap();
    this.#stuck = sticksAt === undefined ? undefined : new StuckCounts(simulation, sticksAt);
  }

  get trap(): Expr | undefined {
    return this.#stuck?.trap;
  }

  /** Call it wherever `trap` is high. */
  look(): void {
    this.#stuck?.look();
  }

  /** Call it as any collection starts. It may keep what `anchors` reach. */
  begin(anchors: readonly Ref[], leavesCycles: boolean): void {
    const heap = this.#heap;
    this.#open = undefined;
    if (!leavesCycles && !this.#stuck) return;
    const inUse = cellsInUse(heap);
    const counts = new Int32Array(heap.size);
    let used = 0;
    for (const anchor of anchors) change(counts, anchor, 1);
    for (let address = 0; address < heap.size; address++) {
      if (!inUse[address]) continue;
      used++;
      countFields(heap, address, counts);
    }
    this.#stuck?.hold(inUse, counts);
    if (!leavesCycles) return;
    const doomed = cellsToFree(heap, inUse, counts).map((address) => ({
      address,
      identity: heap.identityOf(address),
    }));
    this.#open = { doomed, mostKept: used - doomed.length, allocated: heap.state.counts.cellsAllocated };
  }

  /** Call it as any collection ends. */
  end(): Complaint | undefined {
    const heap = this.#heap;
    const open = this.#open;
    this.#open = undefined;
    if (!open && !this.#stuck) return undefined;
    const inUse = cellsInUse(heap);
    this.#stuck?.forget(inUse);
    if (!open) return undefined;
    const made = heap.state.counts.cellsAllocated - open.allocated;
    const excess = inUse.reduce((sum, used) => sum + used, 0) - made - open.mostKept;
    const stayed = open.doomed.filter(
      ({ address, identity }) => inUse[address] && heap.identityOf(address) === identity,
    );
    // If the program has run since, a cell that seems to have stayed may be a new one.
    const tooMany = made > 0 ? excess : Math.max(excess, stayed.length);
    if (tooMany <= 0) return undefined;
    const subject = stayed[0] ? cellName(stayed[0].address) : "a cell";
    const holder = this.#stuck ? "cycle or stuck count" : "cycle";
    return {
      message: `${subject} is unreachable, and no ${holder} holds it, but it is not free: ${counted(tooMany, "cell")} too many stayed`,
      notes: this.#stuck ? [] : ["if its count has stuck at N, declare `.sticks N`"],
    };
  }
}

/**
 * No count knows of the free cells that `takeAway` makes garbage of, so only a trace can be asked to find them.
 * Each is left pointing to itself, which says just that.
 */
export function hideFromCounts(heap: Heap, takeAway: () => void): void {
  const { firmware } = heap.loaded.bench;
  const wereFree: number[] = [];
  const stillFree = new Set<number>();
  if (firmware.rows.some((row) => row.leavesCycles)) forEachFree(heap, (address) => wereFree.push(address));
  takeAway();
  if (wereFree.length > 0) forEachFree(heap, (address) => stillFree.add(address));
  for (const address of wereFree) {
    if (stillFree.has(address)) continue;
    const loop: Cell = { tag: "pair", car: address, cdr: address };
    storeCell(heap, address, loop, () => loop);
  }
}
