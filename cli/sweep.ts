/** Runs one program in a range of heaps, on worker threads. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { refuse, SecdError } from "../grammar/diagnostic.js";
import { shortened } from "../grammar/wording.js";
import { type Diagnostic, type Image, type RunOptions, type Status, writeImage } from "../index.js";
import { inPackage } from "./files.js";
import { rangeIn } from "./options.js";
import { Progress } from "./terminal.js";

const STEPS_PER_DOUBLING = 2;

export interface SweepJob {
  readonly image: string;
  readonly options: RunOptions;
}

export interface SweepRun {
  readonly heap: number;
  readonly status: Status | "too-small";
  readonly cycles: number;
  readonly gcCycles: number;
  readonly collections: number;
  readonly longestPause: number;
  /** Null unless the program finished. */
  readonly share: number | null;
}

/** From `FROM..TO`, in equal ratios. */
export function sizesIn(range: string): number[] {
  const [from, to] = rangeIn("sweep", range || "1k..64k") ?? [0, 0];
  if (from < 1 || to === from)
    refuse(`--sweep needs a rising range of sizes, such as 1k..64k, but got "${shortened(range)}"`);
  const steps = Math.max(4, Math.round(STEPS_PER_DOUBLING * Math.log2(to / from)));
  return [
    ...new Set(
      Array.from({ length: steps + 1 }, (_, step) => Math.round(from * (to / from) ** (step / steps))),
    ),
  ];
}

/** After Ctrl-C, it returns the runs that have ended. */
export async function sweep(
  image: Image,
  options: RunOptions,
  sizes: readonly number[],
): Promise<SweepRun[]> {
  const [waiting, runs, progress] = [[...sizes], [] as SweepRun[], new Progress()];
  const workerData: SweepJob = { image: writeImage(image), options: { ...options, onWarning: undefined } };
  const workers = Array.from(
    { length: Math.min(availableParallelism(), sizes.length) },
    () => new Worker(inPackage("dist/bin/sweep-worker.js"), { workerData }),
  );
  const stop = (): void => {
    for (const worker of workers) void worker.terminate();
  };
  const serve = (worker: Worker): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const feed = (): void =>
        void (waiting.length > 0 ? worker.postMessage(waiting.pop()) : worker.terminate());
      worker.on("exit", resolve).on("error", reject);
      worker.on("message", (outcome: SweepRun | Diagnostic) => {
        if ("message" in outcome) return reject(new SecdError(outcome));
        runs.push(outcome);
        progress.update(() => `${runs.length} of ${sizes.length} sizes (Ctrl-C stops)`);
        feed();
      });
      feed();
    });
  process.on("SIGINT", stop);
  try {
    await Promise.all(workers.map(serve));
  } finally {
    stop();
    progress.clear();
    process.off("SIGINT", stop);
  }
  return runs.sort((left, right) => left.heap - right.heap);
}
