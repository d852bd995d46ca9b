/** `secd gc`: a row for each collection as it ends, and then the totals. */

import { formatTable } from "../../base/table.js";
import { grouped, percentage } from "../../base/wording.js";
import {
  type Collection,
  CollectionLog,
  formatOccupancyChart,
  formatUtilisationChart,
  type Microprogram,
  Occupancy,
  type Report,
  runToEnd,
} from "../../index.js";
import { Output } from "../io/output.js";
import { stdout } from "../io/standard.js";
import { TableStream } from "../io/stream.js";
import { cacheRows } from "../reports/cache.js";
import { csvLine, csvRows, type Exports } from "../reports/exports.js";
import { exitStatusOf, reportJson, showTrouble } from "../reports/report.js";
import { drive, progressOf } from "../run/drive.js";
import type { Run } from "../run/program.js";

type Summary = ReturnType<CollectionLog["summary"]>;
type Figure = string | number | null | undefined;
type Column = readonly [heading: string, value: (collection: Collection) => Figure];

const CSV_KEYS = [
  "number",
  "cycle",
  "line",
  "markCycles",
  "sweepCycles",
  "live",
  "freed",
  "kind",
  "moved",
  "end",
] as const;

function cellText(figure: Figure): string {
  return typeof figure === "number" ? grouped(figure) : (figure ?? "");
}

function phaseColumns({ collector }: Microprogram): Column[] {
  return collector.phases.map((name) => [name, ({ phases }) => phases?.[name] ?? 0]);
}

/** Only those that say something under this collector. */
function tableColumns(microprogram: Microprogram): Column[] {
  const { rows } = microprogram;
  const hasKinds = new Set(rows.flatMap(({ collects }) => collects?.kind ?? [])).size > 1;
  const plain = (key: (typeof CSV_KEYS)[number], heading: string = key): Column => [
    heading,
    (collection) => collection[key],
  ];
  return [
    plain("number", "collection"),
    ...(hasKinds ? [plain("kind")] : []),
    plain("cycle"),
    plain("line"),
    ...phaseColumns(microprogram),
    ...(rows.some(({ moves }) => moves) ? [plain("moved")] : []),
    plain("live", hasKinds ? "kept" : "live"),
    plain("freed"),
  ];
}

function formatUtilisation({ mmu }: Summary): string {
  const rows = mmu.map(({ window, utilisation }) => [grouped(window), percentage(utilisation, 1)]);
  return formatTable([["window", "minimum mutator utilisation"], ...rows], "rr");
}

function formatTotals(
  { cycles, collections, gcCycles, barrierCycles, cache }: Report,
  summary: Summary,
): string {
  const counts = (figures: Readonly<Record<string, number | undefined>>, prefix = ""): string[][] =>
    Object.entries(figures).flatMap(([name, figure]) =>
      figure === undefined ? [] : [[prefix + name, grouped(figure)]],
    );
  const { freedByKind = {} } = summary;
  const rows = [
    ...counts({ cycles, collections, "collector's cycles": gcCycles }),
    ...counts(summary.phases ?? {}, "  "),
    ["collector's share", percentage(gcCycles, cycles)],
    ...counts({
      "barrier's cycles": barrierCycles,
      pauses: summary.pauses,
      "median pause": summary.medianPause,
      "longest pause": summary.longestPause,
      "cells moved": summary.moved || undefined,
      "most cells kept": summary.mostLive,
    }),
    ...(Object.keys(freedByKind).length > 1 ? counts(freedByKind, "cells freed by ") : []),
    ...cacheRows(cache),
  ];
  return formatTable(rows, "lr");
}

/** Rows are written as they come, in every form, so that a long run takes no more memory than a short one. */
export async function logCollections({ image, options }: Run, { csv, svg, shown }: Exports): Promise<number> {
  const columns = tableColumns(options.microcode);
  const phases = phaseColumns(options.microcode);
  const table = new TableStream("r".repeat(columns.length));
  const occupancy = new Occupancy();
  const json = new Output();
  const onCollection = (collection: Collection): void => {
    const isFirst = occupancy.collections.length === 0;
    if (shown === "json") json.add(`${isFirst ? "" : ","}\n    ${JSON.stringify(collection)}`);
    if (shown === "text" && isFirst) table.add(columns.map(([heading]) => heading));
    if (shown === "text") table.add(columns.map(([, of]) => cellText(of(collection))));
    csv?.add(csvLine([...CSV_KEYS.map((key) => collection[key]), ...phases.map(([, of]) => of(collection))]));
    occupancy.add(collection);
  };
  const log = new CollectionLog(image, { ...options, onCollection });
  csv?.add(csvLine([...CSV_KEYS, ...phases.map(([name]) => `phase ${name}`)]));
  if (shown === "json") json.add('{\n  "rows": [');
  const between = async (): Promise<void> => {
    if (table.isFull) await table.flush();
    await json.flush();
    await csv?.flush();
  };
  await drive(runToEnd(log), { between });
  await table.flush();

  const report = log.report();
  const summary = log.summary();
  await csv?.finish();
  await svg?.finish(formatOccupancyChart(image.source.name, occupancy.collections, summary, report.cycles));
  if (shown === "json")
    await json.finish(`\n  ],${JSON.stringify({ ...reportJson(report), ...summary }, null, 2).slice(1)}\n`);
  else showTrouble(report);
  if (shown === "text")
    stdout.write(
      `${occupancy.collections.length > 0 ? "\n" : ""}${formatTotals(report, summary)}${report.gcCycles > 0 ? `\n${formatUtilisation(summary)}` : ""}`,
    );
  return exitStatusOf(report);
}

export async function showUtilisation({ image, options }: Run, exports: Exports): Promise<number> {
  const log = new CollectionLog(image, options);
  await drive(runToEnd(log), { describe: progressOf(log) });
  const report = log.report();
  const summary = log.summary();
  return exports.writeRun(report, {
    text: () => `${formatTotals(report, summary)}\n${formatUtilisation(summary)}`,
    json: () => summary,
    csv: () => csvRows(["window", "utilisation"], summary.mmu),
    svg: () =>
      formatUtilisationChart(image.source.name, [{ label: options.microcode.collector.name, ...summary }]),
  });
}
