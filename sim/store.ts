import type { Cell } from "../rtl/word.js";
import type { Heap } from "./heap.js";

/** Writes a cell from outside the chip, in no cycles. `fieldAt` gives the cells that it points to, since a pointer may carry their tags. */
export function storeCell(heap: Heap, address: number, cell: Cell, fieldAt: (address: number) => Cell): void {
  const words = heap.storage.encode(cell, fieldAt, address);
  for (const [bank, memory] of heap.loaded.bench.core.port.banks.entries())
    heap.state.words(memory).set(address, words[bank] ?? 0);
}
