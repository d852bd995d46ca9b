/** A thread of `secd gc --sweep`. It answers each task with a run. */

import { parentPort, workerData } from "node:worker_threads";
import { orRefusal } from "../../grammar/refusals.js";
import { CollectionLog, cellsToLoad, readImage, SecdError } from "../../index.js";
import type { SweepJob, SweepRun, SweepTask } from "./sweep.js";

const { image: text, options, microprograms }: SweepJob = workerData;
const image = readImage(text);

const NO_FIGURES = { cycles: 0, gcCycles: 0, collections: 0, longestPause: 0, share: null };

function runTask(task: SweepTask): SweepRun {
  const { heap, machine } = task;
  if (heap < cellsToLoad(image)) return { ...task, status: "too-small", ...NO_FIGURES };
  const log = new CollectionLog(image, { ...options, heap, microcode: microprograms[machine] });
  log.run();
  const { status, cycles, gcCycles, collections } = log.report();
  const summary = log.summary();
  const share = status === "done" ? summary.share : null;
  return { ...task, status, cycles, gcCycles, collections, longestPause: summary.longestPause, share };
}

parentPort?.on("message", (task: SweepTask) => {
  const result = orRefusal(() => runTask(task));
  parentPort?.postMessage(result instanceof SecdError ? result.diagnostic : result);
});
