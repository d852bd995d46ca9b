/** Runs the collector's microcode on heaps that are made for the purpose, and checks what it does to each. */

import { assemble } from "../../assembler/assemble.js";
import { cellsToLoad } from "../../assembler/image/load.js";
import { describeCell } from "../../assembler/print/listing.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { rowName } from "../../microcode/print.js";
import type { Chip } from "../../rtl/chip.js";
import { chipNamed } from "../../rtl/chips.js";
import { keepsRecords } from "../../rtl/collector.js";
import type { Register } from "../../rtl/hdl/expr.js";
import { MADE } from "../../rtl/test-bench/tracker.js";
import { type Cell, NIL_ADDRESS } from "../../rtl/word.js";
import { Inspector } from "../../sim/collector/inspector.js";
import { FIXED_CELLS } from "../../sim/collector/liveness.js";
import { stress } from "../../sim/collector/stress.js";
import { COLLECTOR_PATIENCE } from "../../sim/collector/watchdog.js";
import type { Heap } from "../../sim/heap.js";
import { type ChipState, Simulation } from "../../sim/simulation.js";
import { storeCell } from "../../sim/store.js";

const FIRST: number = FIXED_CELLS.length;
/** A collector that cannot allocate the cells in this many times the room is not tried in a tight heap. */
const MOST_ROOM = 8;

/** A chip that overlaps its fetch asks for room as it dispatches, so C must stay on code. */
function rootsToSet({ roots, overlapsFetch }: Chip): string[] {
  return roots.filter((name) => name !== "c" || !overlapsFetch);
}

/** Runs until the program, with `count` cells made, asks for one more. Returns whether it has come to that. */
function runToAsking(simulation: Simulation, count: number): boolean {
  const { state, reference, bench } = simulation;
  const isReady = (): boolean =>
    state.counts.cellsAllocated >= count &&
    state.counts.instructions > 0 &&
    simulation.isHigh(bench.events.asking);
  while (
    !isReady() &&
    !simulation.collecting &&
    state.cycle < COLLECTOR_PATIENCE * bench.core.cells &&
    reference.run(state.cycle + 1) === "paused"
  );
  return isReady();
}

/** The cells of the list of arguments, in memory as it was loaded. */
function argumentList(heap: Heap): number[] {
  const stack = heap.follow(heap.follow(heap.size - 1, "car"), "cdr");
  const list: number[] = [];
  for (let cell = heap.follow(stack, "car"); !heap.isAtom(cell); cell = heap.follow(cell, "cdr"))
    list.push(cell);
  return list;
}

/**
 * A program allocates some cells, wherever the collector puts them, and is stopped as it asks for one more. Each heap is then
 * written over those cells. In a heap, 0, 1 and 2 stand for NIL, T and F, and the numbers from 3 up for its own cells.
 *
 * That would go behind the back of a collector that keeps records of its cells. For such a one, each heap is loaded
 * as the program's arguments, and start-up finds it there.
 */
export class CollectorRig {
  /** Every kind of cell, with every pointer. The atoms have bits set that would point somewhere in a pair. */
  readonly kinds: readonly Cell[];
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  readonly #ready: ChipState;
  /** If each heap is loaded: the state before start-up, and the cells that hold the heap's own until the roots are set. */
  readonly #loading?: { readonly state: ChipState; readonly holders: readonly number[] };
  /** A second collection finds nothing more for counts to free, so it comes to the trace. */
  readonly #rounds: number;
  readonly #addresses: readonly number[];
  #inspector: Inspector;

  /** In the least memory that holds `count` cells, and in a roomy one. A collector may act differently in each. */
  static rigsFor(microcode: Microprogram, count: number): CollectorRig[] {
    const [loaded, made] = keepsRecords(microcode) ? [count, 0] : [0, count];
    const image = assemble("LDC 0 ".repeat(made + 2), { args: new Array(loaded).fill("(NIL)") });
    const least = cellsToLoad(image) + made;
    const rigIn = (heap: number): CollectorRig | undefined => {
      const simulation = new Simulation(image, { microcode, heap, eager: true, instruments: ["serials"] });
      const blank = simulation.spare().state;
      blank.copyFrom(simulation.state);
      return runToAsking(simulation, made) ? new CollectorRig(simulation, made, blank) : undefined;
    };
    for (let heap = least; heap <= MOST_ROOM * least; heap += 1 + (heap >> 3)) {
      const tight = rigIn(heap);
      if (tight) return [tight, rigIn(3 * heap) ?? []].flat();
    }
    return [];
  }

  private constructor(simulation: Simulation, count: number, blank: ChipState) {
    const heap = simulation.heap();
    const everywhere = Array.from({ length: heap.size }, (_, address) => address);
    const made = Array.from({ length: count }, (_, serial) =>
      everywhere.findIndex((address) => heap.identityOf(address) === MADE + serial),
    );
    const atStart = simulation.heap(blank);
    const holders = argumentList(atStart);
    this.#addresses = [...FIXED_CELLS, ...made, ...holders.map((cell) => atStart.follow(cell, "car"))];
    this.#loading = holders.length > 0 ? { state: blank, holders } : undefined;
    this.#rounds = simulation.microprogram.rows.some((row) => row.leavesCycles) ? 2 : 1;
    const numbers = [...this.#addresses.keys()];
    const withFields = (tag: "pair" | "capsule"): Cell[] =>
      numbers.flatMap((car) => numbers.map((cdr) => ({ tag, car, cdr })));
    this.kinds = [
      { tag: "number", value: -1 },
      { tag: "symbol", value: FIRST },
      ...withFields("pair"),
      ...withFields("capsule"),
    ];
    this.#simulation = simulation;
    this.#heap = heap;
    this.#inspector = new Inspector(simulation);
    this.#ready = simulation.spare().state;
    this.#ready.copyFrom(simulation.state);
  }

  /** `roots` go to the chip's roots, in order. Returns what went wrong, if anything. */
  collect(cells: readonly Cell[], roots: readonly number[]): string | undefined {
    let complaint = this.#write(cells, roots);
    for (let round = 0; round < this.#rounds; round++) complaint ??= this.#runCollection();
    if (!complaint) return undefined;
    this.#inspector = new Inspector(this.#simulation);
    return `${complaint}, in the heap ${this.#describe(cells, roots)}`;
  }

  #placed(cell: Cell): Cell {
    return "car" in cell
      ? { tag: cell.tag, car: this.#addresses[cell.car] ?? 0, cdr: this.#addresses[cell.cdr] ?? 0 }
      : cell;
  }

  /** Returns what went wrong, if anything. */
  #write(cells: readonly Cell[], roots: readonly number[]): string | undefined {
    const { state, bench } = this.#simulation;
    const { storage } = this.#heap;
    const addresses = this.#addresses;
    const cellAt = (address: number): Cell =>
      cells[addresses.indexOf(address) - FIRST] ?? { tag: "symbol", value: address };
    state.copyFrom(this.#loading?.state ?? this.#ready);
    for (const [at, cell] of cells.entries())
      storeCell(this.#heap, addresses[FIRST + at] ?? 0, this.#placed(cell), cellAt);
    if (this.#loading) {
      // A pointer may say what kind of cell it leads to.
      const { holders } = this.#loading;
      for (const [at, holder] of holders.entries()) {
        const link: Cell = {
          tag: "pair",
          car: addresses[FIRST + at] ?? 0,
          cdr: holders[at + 1] ?? NIL_ADDRESS,
        };
        storeCell(this.#heap, holder, link, (address) =>
          holders.includes(address) ? link : cellAt(address),
        );
      }
      if (!runToAsking(this.#simulation, 0)) return "start-up does not come to the first allocation";
    }
    for (const [at, name] of rootsToSet(bench.chip).entries()) {
      const address = addresses[roots[at] ?? NIL_ADDRESS] ?? NIL_ADDRESS;
      state.set(bench.core.registers[name] as Register, storage.pointerTo(address, cellAt(address)));
    }
    return undefined;
  }

  /** Asks for a cell again and again, and takes none, until a collection has ended. */
  #runCollection(): string | undefined {
    const [simulation, inspector] = [this.#simulation, this.#inspector];
    const { state, bench, reference } = simulation;
    const limit = state.cycle + COLLECTOR_PATIENCE * bench.core.cells;
    do {
      for (const register of [bench.mpc, ...bench.context]) state.set(register, this.#ready.get(register));
      stress(this.#heap);
      for (let hasPaused = false; !hasPaused || simulation.collecting; hasPaused ||= simulation.collecting) {
        if (simulation.isHigh(inspector.trap)) reference.step();
        const stop = simulation.engineUntil(inspector.trap).run(limit);
        if (stop === "paused") return "the collection does not end";
        const complaint = inspector.look();
        if (complaint)
          return [complaint.message.replace(/^.* is wrong: /, ""), ...(complaint.notes ?? [])].join("; ");
        if (stop === "halted")
          return bench.firmware.errors.includes(simulation.mpc)
            ? `the collector finds no room in ${bench.core.cells} cells (if it needs more to work in, its prepare must go to error)`
            : "no collection starts";
        if (!simulation.isHigh(bench.holds))
          return `a check fails at ${rowName(simulation.microprogram, simulation.mpc)}`;
      }
    } while (inspector.isCollectionOpen);
    return undefined;
  }

  #describe(cells: readonly Cell[], roots: readonly number[]): string {
    const contents = cells.map(
      (cell, at) => `${this.#addresses[FIRST + at]}: ${describeCell(this.#placed(cell), [])}`,
    );
    const held = rootsToSet(this.#simulation.bench.chip).flatMap((name, at) =>
      roots[at] ? [`${name.toUpperCase()} = ${this.#addresses[roots[at]]}`] : [],
    );
    return `[${contents.join("; ")}] with ${held.join(", ") || "no roots"}`;
  }
}

export interface HeapsChecked {
  readonly collections: number;
  readonly complaint?: string;
}

/**
 * Every heap of `size` cells, with every subset of them as roots, or with one subset each, in turn.
 * The registers take turns to hold the roots, and in some turns all the others share the first cell.
 */
export function checkEveryHeap(
  microcode: Microprogram,
  size: number,
  subsets: "every" | "in turn" = "every",
): HeapsChecked {
  if (microcode.collector.free.length === 0) return { collections: 0, complaint: "no collector was found" };
  if (microcode.collector.phases.length === 0) return { collections: 0 };
  const rigs = CollectorRig.rigsFor(microcode, size);
  const [{ kinds: all } = { kinds: [] }] = rigs;
  if (rigs.length === 0)
    return {
      collections: 0,
      complaint: "it gives out no cells before it collects, so it cannot be tried on small heaps",
    };
  const kinds = all.length;
  const cells = new Array<Cell>(size);
  const roots = rootsToSet(chipNamed(microcode.chip)).map(() => NIL_ADDRESS);
  let collections = 0;
  for (let heap = 0; heap < kinds ** size; heap++) {
    for (let at = 0, rest = heap; at < size; at++, rest = Math.floor(rest / kinds))
      cells[at] = all[rest % kinds] as Cell;
    // The period, 17 for four cells, shares no factor with the 100 words, so no word is tied to one subset.
    const [first, count] = subsets === "every" ? [0, 2 ** size] : [(heap % (2 ** size + 1)) % 2 ** size, 1];
    for (let subset = first; subset < first + count; subset++, collections++) {
      const isShared = subset % 2 === 1 && Math.floor(heap / roots.length) % 2 === 1;
      roots.fill(isShared ? FIRST : NIL_ADDRESS);
      for (let at = 0; at < size; at++)
        if ((subset >> at) & 1) roots[(heap + at) % roots.length] = FIRST + at;
      for (const rig of rigs) {
        const complaint = rig.collect(cells, roots);
        if (complaint) return { collections, complaint };
      }
    }
  }
  return { collections };
}
