/** Where a run is in the source: the current instruction, and the calls on the dump. */
import type { Origin } from "../assembler/code.js";
import { cellsOf, opcodeAt } from "../assembler/image.js";
import { NOTES } from "../rtl/predicates.js";
import { type Cell, NIL_ADDRESS } from "../rtl/word.js";
import type { Heap } from "./heap.js";
import type { Simulation } from "./simulation.js";

/** Code is collected like any list, so a cell of the image may since have been put to another use. */
function isUnchanged(was: Cell | undefined, now: Cell): boolean {
  return was !== undefined && "car" in was && "car" in now && was.car === now.car && was.cdr === now.cdr;
}

export function currentOrigin(simulation: Simulation): Origin | undefined {
  const { image, bench, state } = simulation;
  const address = state.get(bench.instruction);
  // The collector has some pointers reversed, so the cell cannot be compared while it runs.
  const isImageCode =
    simulation.collecting || isUnchanged(cellsOf(image)[address], simulation.heap().cellAt(address));
  return isImageCode ? image.origins.get(address) : undefined;
}

/** The code that each call on the dump will go back to, the innermost first. */
export function returnAddresses({ bench, state }: Simulation, heap: Heap): number[] {
  const notes = state.words(bench.notes);
  const addresses: number[] = [];
  let dump = heap.register("d");
  for (let frames = 0; dump !== NIL_ADDRESS && frames < heap.size; frames++) {
    if (NOTES[notes.get(dump)] !== "branch-frame") {
      dump = heap.follow(heap.follow(dump, "cdr"), "cdr");
      addresses.push(heap.follow(dump, "car"));
    }
    dump = heap.follow(dump, "cdr");
  }
  return addresses;
}

/** The instructions that made the calls on the dump, the innermost first. Empty during a collection. */
export function callers(simulation: Simulation): Origin[] {
  if (simulation.collecting) return [];
  const cells = cellsOf(simulation.image);
  const heap = simulation.heap();
  const before = new Map<number, Origin>();
  for (const [address, origin] of simulation.image.origins) {
    let next = address;
    const operands = opcodeAt(simulation.image, address)?.operands.length ?? 0;
    for (let skipped = 0; skipped <= operands; skipped++) {
      const cell = cells[next];
      next = cell && "car" in cell ? cell.cdr : NIL_ADDRESS;
    }
    if (isUnchanged(cells[next], heap.cellAt(next))) before.set(next, origin);
  }
  return returnAddresses(simulation, heap).flatMap((address) => before.get(address) ?? []);
}
