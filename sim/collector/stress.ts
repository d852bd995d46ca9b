/** `--gc-stress`: makes the collector work before each allocation, by taking the free cells away. */
import type { Memory, Register } from "../../rtl/hdl/expr.js";
import type { Heap } from "../heap.js";
import { hideFromCounts } from "./cycles.js";
import { collectorOf, extentOf, forEachIn } from "./liveness.js";

/** Call it in a row that asks for a cell. To call it twice there does no more. */
export function stress(heap: Heap): void {
  hideFromCounts(heap, () => takeFreeCells(heap));
}

function takeFreeCells(heap: Heap): void {
  const { state, storage } = heap;
  const { core, chip } = heap.loaded.bench;
  const { free, isDeclared, stress: declared } = collectorOf(heap);
  const set = (name: string, value: number): void => state.set(core.registers[name] as Register, value);
  if (declared) set(declared.register, declared.value);
  else if (free?.kind === "list") set(free.head, 0);
  else if (free?.kind === "range" && typeof free.from === "string" && free.from !== "num") {
    const [from, to] = extentOf(heap, free);
    set(free.from, Math.max(from, to - chip.headroom));
  } else if (free?.kind === "unmarked") {
    const words = state.words(core.port.banks.at(-1) as Memory);
    const mark = (address: number): void => words.set(address, storage.marked(words.get(address)));
    forEachIn(heap, free, mark);
    // The adapter knows only of a later row, when the sweep has stepped to its next cell.
    if (!isDeclared) mark(heap.pointer(free.below));
  }
}
