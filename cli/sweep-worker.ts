/** A thread of `secd gc --sweep`. It answers each heap size with a run. */
import { parentPort, workerData } from "node:worker_threads";
import { CollectionLog, cellsToLoad, readImage, SecdError } from "../index.js";
import type { SweepJob, SweepRun } from "./sweep.js";

const { image: text, options }: SweepJob = workerData;
const image = readImage(text);

function runIn(heap: number): SweepRun {
  if (heap < cellsToLoad(image))
    return {
      heap,
      status: "too-small",
      cycles: 0,
      gcCycles: 0,
      collections: 0,
      longestPause: 0,
      share: null,
    };
  const log = new CollectionLog(image, { ...options, heap });
  log.run();
  const [{ status, cycles, gcCycles, collections }, { longestPause, share }] = [log.report(), log.summary()];
  return {
    heap,
    status,
    cycles,
    gcCycles,
    collections,
    longestPause,
    share: status === "done" ? share : null,
  };
}

parentPort?.on("message", (heap: number) => {
  try {
    parentPort?.postMessage(runIn(heap));
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    parentPort?.postMessage(error.diagnostic);
  }
});
