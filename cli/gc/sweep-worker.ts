/** A thread of `secd gc --sweep`. It answers each task with a run. */

import { parentPort, workerData } from "node:worker_threads";
import { orRefusal } from "../../grammar/refusals.js";
import {
  builtInMicrocode,
  cellsToLoad,
  chooseMicrocode,
  type Microprogram,
  readImage,
  runTimingPauses,
  SecdError,
} from "../../index.js";
import type { SweepJob } from "./sweep.js";
import type { SweepRun, SweepTask } from "./sweep-views.js";

const { image: text, options, microprograms: copies }: SweepJob = workerData;
const image = readImage(text);

/** Code is ready only for this thread's own copy of a built-in microprogram. */
function ownCopyOf(microprogram: Microprogram): Microprogram {
  const { trusted, name, collector } = microprogram;
  return trusted
    ? chooseMicrocode({ microcode: builtInMicrocode(name), collector: collector.name })
    : microprogram;
}

const microprograms = copies.map(ownCopyOf);

const NO_FIGURES = { cycles: 0, gcCycles: 0, collections: 0, longestPause: 0, share: null };

function runTask(task: SweepTask): SweepRun {
  const { heap, machine } = task;
  if (heap < cellsToLoad(image)) return { ...task, status: "too-small", ...NO_FIGURES };
  const report = runTimingPauses(image, { ...options, heap, microcode: microprograms[machine] });
  const { status, cycles, gcCycles, collections, longestPause, cache } = report;
  const share = status === "done" ? gcCycles / cycles : null;
  return { ...task, status, cycles, gcCycles, collections, longestPause, share, cache };
}

parentPort?.on("message", (task: SweepTask) => {
  const result = orRefusal(() => runTask(task));
  parentPort?.postMessage(result instanceof SecdError ? result.diagnostic : result);
});
