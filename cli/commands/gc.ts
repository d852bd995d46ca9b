import { formatTable } from "../../grammar/table.js";
import { counted, grouped, percentage } from "../../grammar/wording.js";
import {
  type Collection,
  CollectionLog,
  findSmallestHeap,
  formatOccupancyChart,
  formatShareChart,
  Occupancy,
  runToEnd,
} from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { drive, INTERRUPTED, progressOf } from "../drive.js";
import { CHIP, GC_CHECKS, JSON_OUTPUT, PROGRAM } from "../options.js";
import { type Output, optionalOutput } from "../output.js";
import { loadRun, type Run } from "../program.js";
import { exitStatusOf, printJson, reportJson, showTrouble } from "../report.js";
import { TableStream } from "../stream.js";
import { sizesIn, sweep } from "../sweep.js";

interface Outputs {
  readonly csv?: Output;
  readonly svg?: Output;
  /** What goes to standard output, unless one of those does. */
  readonly show?: "text" | "json";
}

const COLUMNS = ["number", "cycle", "line", "markCycles", "sweepCycles", "live", "freed"] as const;
const SWEEP_COLUMNS = [
  "heap",
  "status",
  "cycles",
  "gcCycles",
  "collections",
  "longestPause",
  "share",
] as const;

async function logCollections({ image, options }: Run, { csv, svg, show }: Outputs): Promise<number> {
  const [table, occupancy, rows] = [new TableStream("rrrrrrr"), new Occupancy(), [] as Collection[]];
  const onCollection = (collection: Collection): void => {
    const values = COLUMNS.map((column) => collection[column]);
    if (show === "json") rows.push(collection);
    if (show === "text" && collection.number === 1)
      table.add(["collection", "cycle", "line", "mark", "sweep", "live", "freed"]);
    if (show === "text") table.add(values.map((value) => (value === null ? "" : grouped(value))));
    csv?.add(`${values.join(",")}\n`);
    occupancy.add(collection);
  };
  const log = new CollectionLog(image, { ...options, onCollection });
  csv?.add(`${COLUMNS.join(",")}\n`);
  const between = async (): Promise<void> => {
    if (table.isFull) await table.flush();
    await csv?.flush();
  };
  await drive(runToEnd(log), show === "json" && !csv ? { describe: progressOf(log) } : { between });
  await table.flush();

  const [report, summary] = [log.report(), log.summary()];
  await csv?.finish();
  await svg?.finish(formatOccupancyChart(image.source.name, occupancy.collections, summary, report.cycles));
  if (show === "json") printJson({ ...reportJson(report), ...summary, rows });
  else showTrouble(report);
  const totals = [
    ["cycles", grouped(report.cycles)],
    ["collections", grouped(report.collections)],
    ["collector's cycles", grouped(report.gcCycles)],
    ["collector's share", percentage(report.gcCycles, report.cycles)],
    ["longest pause", grouped(summary.longestPause)],
    ["most cells live", grouped(summary.mostLive)],
  ];
  if (show === "text")
    process.stdout.write(`${report.collections > 0 ? "\n" : ""}${formatTable(totals, "lr")}`);
  return exitStatusOf(report);
}

async function sweepSizes(
  { image, options }: Run,
  sizes: readonly number[],
  { csv, svg, show }: Outputs,
): Promise<number> {
  const runs = await sweep(image, options, sizes);
  const lines = [SWEEP_COLUMNS, ...runs.map((run) => SWEEP_COLUMNS.map((column) => run[column]))];
  await csv?.finish(lines.map((line) => `${line.join(",")}\n`).join(""));
  if (runs.length > 0) await svg?.finish(formatShareChart(image.source.name, runs));
  if (show === "json") printJson({ runs });
  const rows = runs.map(({ heap, status, cycles, gcCycles, collections, longestPause }) =>
    status === "done"
      ? [...[heap, cycles, collections, longestPause].map(grouped), percentage(gcCycles, cycles)]
      : [grouped(heap), status],
  );
  if (show === "text")
    process.stdout.write(
      formatTable([["heap", "cycles", "collections", "longest pause", "share"], ...rows], "rrrrr"),
    );
  if (runs.length < sizes.length) return EXIT.interrupted;
  return runs.some(({ status }) => status === "done") ? EXIT.success : EXIT.failed;
}

async function showSmallestHeap({ image, options }: Run, json: boolean): Promise<number> {
  const found = await drive(findSmallestHeap(image, options), { describe: () => "trying sizes" });
  if (found === INTERRUPTED) return EXIT.interrupted;
  const { heap, report } = found;
  const cost = `${counted(report.cycles, "cycle")} and ${counted(report.collections, "collection")}`;
  if (json) printJson({ ...reportJson(report), minHeap: heap });
  else if (heap === null) showTrouble(report);
  else process.stdout.write(`the smallest heap is ${counted(heap, "cell")}; there the run takes ${cost}\n`);
  return exitStatusOf(report);
}

export const gc: Command = command({
  name: "gc",
  operands: "FILE [ARG…]",
  summary: "Show each collection, or how the collector fares in other heaps",
  example: "secd gc examples/primes.lisp 100 --svg occupancy.svg",
  options: {
    csv: { type: "string", requiresArg: true, describe: "Write the rows to this file" },
    svg: { type: "string", requiresArg: true, describe: "Write a chart to this file" },
    sweep: {
      type: "string",
      conflicts: "heap",
      describe: "Run in each of a range of heaps",
      defaultDescription: "1k..64k",
    },
    "min-heap": {
      type: "boolean",
      conflicts: ["sweep", "csv", "svg"],
      describe: "Find the smallest heap that will do",
    },
    ...PROGRAM,
    ...CHIP,
    ...GC_CHECKS,
    ...JSON_OUTPUT,
  },
  async action(operands, flags) {
    const sizes = flags.sweep === undefined ? undefined : sizesIn(flags.sweep);
    const run = await loadRun(operands, flags);
    if (flags["min-heap"]) return showSmallestHeap(run, flags.json === true);
    const [csv, svg] = [optionalOutput(flags.csv), optionalOutput(flags.svg)];
    const show = csv?.isStandard || svg?.isStandard ? undefined : flags.json ? "json" : "text";
    return sizes ? sweepSizes(run, sizes, { csv, svg, show }) : logCollections(run, { csv, svg, show });
  },
});
