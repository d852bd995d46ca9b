/** A thread of `secd gc --sweep`. It answers each task with a run. */

import { parentPort, workerData } from "node:worker_threads";
import { orRefusal } from "../../grammar/refusals.js";
import { CollectionLog, cellsToLoad, readImage, SecdError } from "../../index.js";
import type { SweepJob, SweepRun, SweepTask } from "./sweep.js";

const { image: text, options, microprograms }: SweepJob = workerData;
const image = readImage(text);

function runTask(task: SweepTask): SweepRun {
  const { heap, machine } = task;
  if (heap < cellsToLoad(image))
    return {
      ...task,
      status: "too-small",
      cycles: 0,
      gcCycles: 0,
      collections: 0,
      longestPause: 0,
      share: null,
    };
  const log = new CollectionLog(image, { ...options, heap, microcode: microprograms[machine] });
  log.run();
  const { status, cycles, gcCycles, collections } = log.report();
  const { longestPause, share } = log.summary();
  return {
    ...task,
    status,
    cycles,
    gcCycles,
    collections,
    longestPause,
    share: status === "done" ? share : null,
  };
}

parentPort?.on("message", (task: SweepTask) => {
  const result = orRefusal(() => runTask(task));
  parentPort?.postMessage(result instanceof SecdError ? result.diagnostic : result);
});
