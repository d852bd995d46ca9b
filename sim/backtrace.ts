/** Where a run is in the source: the current instruction, and the calls on the dump. */
import { type Site, sitesOf } from "../assembler/image/code-map.js";
import type { Heap } from "./heap.js";

export interface CallFrame {
  /** The cells of the dump whose cars are the saved S, E and C. */
  readonly cells: readonly [s: number, e: number, c: number];
  /** The instruction that made the call, unless the program made that as it ran. */
  readonly caller?: Site;
}

/** The instruction that is running, found without reading memory. Where cells are not tracked, its cell may have been used again. */
export function dispatchedSite({ loaded: { bench, image }, state }: Heap): Site | undefined {
  return sitesOf(image).get(state.get(bench.tracker?.running ?? bench.instruction));
}

/** The instruction that is running. */
export function currentSite(heap: Heap): Site | undefined {
  const { tracker, instruction } = heap.loaded.bench;
  return tracker ? dispatchedSite(heap) : heap.siteAt(heap.state.get(instruction));
}

/** The innermost first. */
export function* callFrames(heap: Heap): Generator<CallFrame> {
  let dump = heap.register("d");
  for (let frames = 0; !heap.isAtom(dump) && frames < heap.size; frames++) {
    const note = heap.noteAt(dump);
    if (note === "call-frame" || note === "recipe-frame") {
      const e = heap.follow(dump, "cdr");
      const c = heap.follow(e, "cdr");
      yield { cells: [dump, e, c], caller: heap.siteAt(heap.follow(c, "car"))?.previous };
      dump = c;
    }
    dump = heap.follow(dump, "cdr");
  }
}

export interface CallRun {
  readonly caller?: Site;
  readonly times: number;
}

/** The calls on the dump, the innermost first. Repeats of one call, as in a recursion, share an entry. */
export function callRuns(heap: Heap): CallRun[] {
  const runs: { caller?: Site; times: number }[] = [];
  for (const { caller } of callFrames(heap)) {
    const last = runs.at(-1);
    if (last && last.caller === caller) last.times++;
    else runs.push({ caller, times: 1 });
  }
  return runs;
}
