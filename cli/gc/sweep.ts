/** `secd gc --sweep`: runs one program in a range of heaps, on worker threads. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { shortened } from "../../base/wording.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { type Diagnostic, type Image, type Microprogram, type RunOptions, writeImage } from "../../index.js";
import { Progress } from "../io/terminal.js";
import { scriptFor } from "../package.js";
import type { Exports } from "../reports/exports.js";
import { EXIT } from "../usage/command.js";
import { rangeIn } from "../usage/options.js";
import { type SweepRun, type SweepTask, viewsOf } from "./sweep-views.js";

const STEPS_PER_DOUBLING = 2;

export interface SweepJob {
  readonly image: string;
  readonly options: RunOptions;
  readonly microprograms: readonly Microprogram[];
}

/** From `FROM..TO`, in equal ratios. */
export function sizesIn(range: string): number[] {
  const [from, to] = rangeIn("sweep", range || "1k..64k") ?? [0, 0];
  if (from < 1 || to === from)
    refuse(`--sweep needs a rising range of sizes, such as 1k..64k, but got "${shortened(range)}"`);
  const steps = Math.max(4, Math.round(STEPS_PER_DOUBLING * Math.log2(to / from)));
  const sizeAt = (step: number): number => Math.round(from * (to / from) ** (step / steps));
  return [...new Set(Array.from({ length: steps + 1 }, (_, step) => sizeAt(step)))];
}

/** After Ctrl-C, it returns the runs that have ended. */
async function runAll(
  image: Image,
  options: RunOptions,
  microprograms: readonly Microprogram[],
  tasks: readonly SweepTask[],
): Promise<SweepRun[]> {
  const waiting = [...tasks];
  const runs: SweepRun[] = [];
  const progress = new Progress();
  const workerData: SweepJob = {
    image: writeImage(image),
    options: { ...options, onWarning: undefined },
    microprograms,
  };
  const script = scriptFor("serveSweep");
  const length = Math.min(availableParallelism(), tasks.length);
  const workers = Array.from({ length }, () => new Worker(script, { eval: true, workerData }));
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
        progress.update(() => `${runs.length} of ${tasks.length} runs (Ctrl-C stops)`);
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
  return runs.sort((left, right) => left.machine - right.machine || left.heap - right.heap);
}

export async function sweep(
  image: Image,
  options: RunOptions,
  microprograms: readonly Microprogram[],
  sizes: readonly number[],
  exports: Exports,
): Promise<number> {
  const tasks = microprograms.flatMap((_, machine) => sizes.map((heap) => ({ machine, heap })));
  const runs = await runAll(image, options, microprograms, tasks);
  await exports.write(viewsOf(runs, { name: image.source.name, microprograms, sizes, cache: options.cache }));
  if (runs.length < tasks.length) return EXIT.interrupted;
  return runs.some(({ status }) => status === "done") ? EXIT.success : EXIT.failed;
}
