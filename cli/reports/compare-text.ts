/** Several runs side by side, as tables. */
import { formatTable } from "../../base/table.js";
import { grouped, percentage, shortened } from "../../base/wording.js";
import type { Measurement } from "../../index.js";
import { MISSES, missCells } from "./cache.js";

export type Labelled = Measurement & { readonly label: string; readonly heap?: number };

const WINDOW = 10_000;
function utilisationIn({ mmu }: Measurement, cycles: number): number | undefined {
  return mmu.find(({ window }) => window === cycles)?.utilisation;
}

function shareText(share: number | undefined): string {
  return share === undefined ? "" : percentage(share, 1);
}

function isCached(all: readonly Measurement[]): boolean {
  return all.some(({ report }) => report.cache);
}

function outcomeOf({ report: { result, status, output } }: Measurement): string {
  return result ?? ((status === "done" && output?.trim().replace(/\s+/g, " ")) || status);
}

/** A column for each run, which leaves room to show where the cycles went. */
export function formatColumns(all: readonly Labelled[]): string {
  const ratios = (values: readonly number[]): string[] =>
    values.slice(1).map((value) => (value ? `${((values[0] ?? 0) / value).toFixed(2)}×` : ""));
  const row = (name: string, figure: (one: Measurement) => number): string[] => [
    name,
    ...all.map(figure).map(grouped),
    ...ratios(all.map(figure)),
  ];
  const opcodes = new Set(
    all.flatMap((one) => one.opcodes.filter(({ collector }) => !collector).map(({ name }) => name)),
  );
  const labels = all.map(({ label }) => label);
  const gains = labels.slice(1).map((label) => (all.length > 2 ? `gain, ${label}` : "gain"));
  const rows = [
    ["", ...labels, ...gains],
    ["result", ...all.map((one) => shortened(outcomeOf(one), 20))],
    row("cycles", ({ report }) => report.cycles),
    row("the mutator's", ({ report }) => report.mutatorCycles),
    row("the collector's", ({ report }) => report.gcCycles),
    ["collector's share", ...all.map(({ report }) => percentage(report.gcCycles, report.cycles))],
    row("collections", ({ report }) => report.collections),
    row("longest pause", ({ longestPause }) => longestPause),
    row("cells allocated", ({ report }) => report.cellsAllocated),
    ["memory port busy", ...all.map(({ report, memoryCycles }) => percentage(memoryCycles, report.cycles))],
    ...(isCached(all) ? [row(MISSES, ({ report }) => report.cache?.misses ?? 0)] : []),
    [],
    ...Array.from(opcodes, (name) =>
      row(name, (one) => one.opcodes.find((other) => other.name === name)?.cycles ?? 0),
    ),
  ];
  return formatTable(rows, `l${"r".repeat(2 * all.length)}`);
}

/** A row for each run, with what tells collectors apart. */
export function formatRows(all: readonly Labelled[]): string {
  const rows = all.map((one) => {
    const { status, cycles, gcCycles, barrierCycles, collections, cache } = one.report;
    if (status !== "done") return [one.label, status];
    const shares = [gcCycles / cycles, barrierCycles && barrierCycles / cycles].map(shareText);
    const pauses = [collections, one.medianPause, one.longestPause].map(grouped);
    return [
      one.label,
      grouped(cycles),
      ...shares,
      ...pauses,
      shareText(utilisationIn(one, WINDOW)),
      ...missCells(cache),
    ];
  });
  const pauses = ["collections", "median pause", "longest"];
  const headings = ["", "cycles", "collector", "barrier", ...pauses, `utilisation in ${grouped(WINDOW)}`];
  if (isCached(all)) headings.push(MISSES);
  return formatTable([headings, ...rows], "lrrrrrrrr");
}

export function utilisationRows(all: readonly Labelled[]): (string | number | undefined)[][] {
  const windows = [...new Set(all.flatMap(({ mmu }) => mmu.map(({ window }) => window)))];
  return [
    ["window", ...all.map(({ label }) => label)],
    ...windows.map((window) => [window, ...all.map((one) => utilisationIn(one, window))]),
  ];
}

export function formatUtilisation(all: readonly Labelled[]): string {
  const [headings = [], ...rows] = utilisationRows(all);
  const texts = rows.map(([window, ...shares]) => [
    grouped(Number(window)),
    ...(shares as (number | undefined)[]).map(shareText),
  ]);
  if (isCached(all)) texts.push([], [MISSES, ...all.flatMap(({ report }) => missCells(report.cache))]);
  return formatTable([headings.map(String), ...texts], "r".repeat(headings.length));
}
