/** `secd gc --sweep`: runs one program in a range of heaps, on worker threads. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { formatTable } from "../../base/table.js";
import { grouped, percentage, shortened } from "../../base/wording.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import {
  type CacheCounts,
  type Diagnostic,
  formatMissChart,
  formatShareChart,
  formatSweepChart,
  type Image,
  type Microprogram,
  type RunOptions,
  type Status,
  writeImage,
} from "../../index.js";
import { Progress } from "../io/terminal.js";
import { labelsOf } from "../microcode/load.js";
import { inPackage } from "../package.js";
import { CACHE_KEYS, missCells } from "../reports/cache.js";
import { csvRows, type Exports } from "../reports/exports.js";
import { EXIT } from "../usage/command.js";
import { rangeIn } from "../usage/options.js";

const STEPS_PER_DOUBLING = 2;

export interface SweepJob {
  readonly image: string;
  readonly options: RunOptions;
  readonly microprograms: readonly Microprogram[];
}

/** One run: a microprogram, by its place in the job, and a size. */
export interface SweepTask {
  readonly machine: number;
  readonly heap: number;
}

export interface SweepRun extends SweepTask {
  readonly status: Status | "too-small";
  readonly cycles: number;
  readonly gcCycles: number;
  readonly collections: number;
  readonly longestPause: number;
  /** Null unless the program finished. */
  readonly share: number | null;
  readonly cache?: CacheCounts;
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
  const script = `require(${JSON.stringify(inPackage("dist/bin/secd.js"))}).command.serveSweep()`;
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

const FIGURES = ["cycles", "gcCycles", "collections", "longestPause", "share"] as const;
const COLUMNS = ["heap", "status", ...FIGURES, "chip", "microcode", "collector"] as const;

function formatOne(runs: readonly SweepRun[]): string {
  const rows = runs.map(({ heap, status, cycles, gcCycles, collections, longestPause, cache }) =>
    status === "done"
      ? [
          ...[heap, cycles, collections, longestPause].map(grouped),
          percentage(gcCycles, cycles),
          ...missCells(cache),
        ]
      : [grouped(heap), status],
  );
  const headings = ["heap", "cycles", "collections", "longest pause", "share"];
  if (runs.some(({ cache }) => cache)) headings.push("cache misses");
  return formatTable([headings, ...rows], "rrrrrr");
}

/** One figure, with a column for each machine. */
function formatSeveral(
  runs: readonly SweepRun[],
  labels: readonly string[],
  sizes: readonly number[],
  figureOf: (run: SweepRun) => number,
): string {
  const figure = (heap: number, machine: number): string => {
    const run = runs.find((other) => other.heap === heap && other.machine === machine);
    return run?.status === "done" ? grouped(figureOf(run)) : (run?.status ?? "");
  };
  const rows = sizes.map((heap) => [grouped(heap), ...labels.map((_, machine) => figure(heap, machine))]);
  return formatTable([["heap", ...labels], ...rows], "r".repeat(labels.length + 1));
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
  const labels = labelsOf(microprograms);
  const { name } = image.source;
  const records = runs.map(({ machine, ...run }) => {
    const { chip, name: microcode, collector } = microprograms[machine] as Microprogram;
    return { ...run, chip, microcode, collector: collector.name };
  });
  const missesOf = ({ cache }: SweepRun): number => cache?.misses ?? 0;
  const lines = labels.map((label, machine) => ({
    label,
    runs: runs
      .filter((run) => run.machine === machine)
      .map((run) => {
        const [cycles = null, misses = null] = run.status === "done" ? [run.cycles, missesOf(run)] : [];
        return { heap: run.heap, cycles, misses };
      }),
  }));
  const { cache } = options;
  const tables = (): string => {
    const cycles = formatSeveral(runs, labels, sizes, (run) => run.cycles);
    return cache
      ? `cycles\n${cycles}\ncache misses\n${formatSeveral(runs, labels, sizes, missesOf)}`
      : cycles;
  };
  const chart = (): string => {
    if (cache) return formatMissChart(name, lines, cache.cells);
    return labels.length > 1 ? formatSweepChart(name, lines) : formatShareChart(name, runs);
  };
  await exports.write({
    text: () => (labels.length > 1 ? tables() : formatOne(runs)),
    json: () => ({ runs: records }),
    csv: () =>
      csvRows(
        [...COLUMNS, ...(cache ? CACHE_KEYS : [])],
        records.map((record) => ({ ...record, ...record.cache })),
      ),
    svg: chart,
  });
  if (runs.length < tasks.length) return EXIT.interrupted;
  return runs.some(({ status }) => status === "done") ? EXIT.success : EXIT.failed;
}
