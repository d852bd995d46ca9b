/** The smallest heap in which a program finishes. */
import type { Image } from "../../assembler/image/image.js";
import { cellsToLoad, MAX_HEAP, usualHeap } from "../../assembler/image/load.js";
import { Machine, type Report, type RunOptions } from "../../sim/machine.js";
import { runToEnd, type Work } from "../../sim/work.js";

export interface SmallestHeap {
  /** Null if the program ends in some other way than with a result, or if no heap is large enough. */
  readonly heap: number | null;
  /** The run in that heap, or else the one that ended the search. */
  readonly report: Report;
}

/**
 * What is live at an allocation does not depend on the heap's size, and a run fails only if that fills the heap.
 * So a program that finishes in one heap finishes in every larger one, and bisection finds the smallest.
 */
export function* findSmallestHeap(image: Image, options: RunOptions = {}): Work<SmallestHeap> {
  let tooSmall = cellsToLoad(image, options) - 1;
  let best: SmallestHeap | undefined;
  for (let heap = Math.max(options.heap ?? usualHeap(image), tooSmall + 1); ; ) {
    const machine = new Machine(image, { ...options, heap });
    yield* runToEnd(machine);
    const report = machine.report();
    if (report.status === "done") best = { heap, report };
    else if (report.status === "out-of-memory" && heap < MAX_HEAP) tooSmall = heap;
    else return { heap: null, report };
    if (best?.heap === tooSmall + 1) return best;
    heap = best?.heap ? Math.floor((tooSmall + best.heap) / 2) : Math.min(4 * heap, MAX_HEAP);
  }
}
