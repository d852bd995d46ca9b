/** The runs of `secd gc --sweep`, as tables, rows and a chart. */
import { formatTable } from "../../base/table.js";
import { grouped, percentage } from "../../base/wording.js";
import {
  type CacheCounts,
  type CacheShape,
  formatMissChart,
  formatShareChart,
  formatSweepChart,
  type Microprogram,
  type Status,
} from "../../index.js";
import { labelsOf } from "../microcode/load.js";
import { cacheColumns, MISSES, missCells } from "../reports/cache.js";
import { csvRows, type Forms } from "../reports/exports.js";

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

/** What was asked for. After Ctrl-C, some of its runs are missing. */
interface Plan {
  /** The program's. */
  readonly name: string;
  readonly microprograms: readonly Microprogram[];
  readonly sizes: readonly number[];
  readonly cache?: CacheShape;
}

const FIGURES = ["cycles", "gcCycles", "collections", "longestPause", "share"] as const;
const COLUMNS = ["heap", "status", ...FIGURES, "chip", "microcode", "collector"] as const;

function missesOf({ cache }: SweepRun): number {
  return cache?.misses ?? 0;
}

function formatOne(runs: readonly SweepRun[], plan: Plan): string {
  const rows = runs.map(({ heap, status, cycles, gcCycles, collections, longestPause, cache }) => {
    if (status !== "done") return [grouped(heap), status];
    const counts = [heap, cycles, collections, longestPause].map(grouped);
    return [...counts, percentage(gcCycles, cycles), ...missCells(cache)];
  });
  const headings = ["heap", "cycles", "collections", "longest pause", "share"];
  if (plan.cache) headings.push(MISSES);
  return formatTable([headings, ...rows], "r".repeat(headings.length));
}

/** A table for each figure, with a column for each machine. */
function formatSeveral(runs: readonly SweepRun[], { microprograms, sizes, cache }: Plan): string {
  const labels = labelsOf(microprograms);
  const tableOf = (figureOf: (run: SweepRun) => number): string => {
    const cell = (heap: number, machine: number): string => {
      const run = runs.find((other) => other.heap === heap && other.machine === machine);
      return run?.status === "done" ? grouped(figureOf(run)) : (run?.status ?? "");
    };
    const rows = sizes.map((heap) => [grouped(heap), ...labels.map((_, machine) => cell(heap, machine))]);
    return formatTable([["heap", ...labels], ...rows], "r".repeat(labels.length + 1));
  };
  const cycles = tableOf((run) => run.cycles);
  return cache ? `cycles\n${cycles}\n${MISSES}\n${tableOf(missesOf)}` : cycles;
}

function formatChart(runs: readonly SweepRun[], { name, microprograms, cache }: Plan): string {
  const lines = labelsOf(microprograms).map((label, machine) => ({
    label,
    runs: runs
      .filter((run) => run.machine === machine)
      .map((run) =>
        run.status === "done"
          ? { heap: run.heap, cycles: run.cycles, misses: missesOf(run) }
          : { heap: run.heap, cycles: null, misses: null },
      ),
  }));
  if (cache) return formatMissChart(name, lines, cache.cells);
  return lines.length > 1 ? formatSweepChart(name, lines) : formatShareChart(name, runs);
}

export function viewsOf(runs: readonly SweepRun[], plan: Plan): Forms {
  const { microprograms, cache } = plan;
  const records = runs.map(({ machine, ...run }) => {
    const { chip, name: microcode, collector } = microprograms[machine] as Microprogram;
    return { ...run, chip, microcode, collector: collector.name };
  });
  const flatRecords = records.map((record) => ({ ...record, ...record.cache }));
  return {
    text: () => (microprograms.length > 1 ? formatSeveral(runs, plan) : formatOne(runs, plan)),
    json: () => ({ runs: records }),
    csv: () => csvRows([...COLUMNS, ...cacheColumns(cache !== undefined)], flatRecords),
    svg: () => formatChart(runs, plan),
  };
}
