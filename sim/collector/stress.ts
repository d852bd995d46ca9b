/** `--gc-stress`: makes the collector work before each allocation, by taking the free cells away. */
import type { CellSet } from "../../rtl/collector.js";
import type { Memory, Register } from "../../rtl/hdl/expr.js";
import type { Heap } from "../heap.js";
import { hideFromCounts } from "./cycles.js";
import { collectorOf, extentOf, forEachIn } from "./liveness.js";

function setRegister({ state, loaded }: Heap, name: string, value: number): void {
  state.set(loaded.bench.core.registers[name] as Register, value);
}

function takeAway(heap: Heap, free: CellSet): void {
  const { state, storage } = heap;
  const { core, chip } = heap.loaded.bench;
  if ("head" in free) setRegister(heap, free.head, 0);
  else if (free.kind === "range" && typeof free.from === "string") {
    const [from, to] = extentOf(heap, free);
    setRegister(heap, free.from, Math.max(from, to - chip.headroom));
  } else if (free.kind === "unmarked") {
    const words = state.words(core.port.banks.at(-1) as Memory);
    const mark = (address: number): void => words.set(address, storage.marked(words.get(address)));
    forEachIn(heap, free, mark);
    // The adapter knows only of a later row, when the sweep has stepped to its next cell.
    if (!collectorOf(heap).isDeclared) mark(heap.pointer(free.below));
  }
}

/** Call it in a row that asks for a cell. To call it twice there does no more. */
export function stress(heap: Heap): void {
  const { free, stress: declared } = collectorOf(heap);
  if (declared) setRegister(heap, declared.register, declared.value);
  else
    hideFromCounts(heap, () => {
      for (const set of free) takeAway(heap, set);
    });
}
