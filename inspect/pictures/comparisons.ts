/** Charts that set several runs side by side, as SVG. */
import { counted, grouped, percentage, shortened } from "../../base/wording.js";
import type { Report } from "../../sim/machine.js";
import type { PauseSummary } from "../collector/pauses.js";
import * as plot from "./plot.js";
import { element, picture, text } from "./svg.js";

const HEAP_AXIS = "cells in the heap";
/** Near its smallest heap a collector's cost has no bound, and would flatten the rest. */
const MOST_TIMES_BEST = 3;

/** A point for each run that finished. */
function curveOf<Figure extends string>(
  runs: readonly (Record<Figure, number | null> & { readonly heap: number })[],
  figure: Figure,
): plot.Point[] {
  return runs.flatMap((run): plot.Point[] => {
    const value: number | null = run[figure];
    return value === null ? [] : [[run.heap, value]];
  });
}

/** `share` is null where the program did not finish. */
export function formatShareChart(
  name: string,
  runs: readonly { heap: number; share: number | null }[],
): string {
  const heaps = runs.map(({ heap }) => heap);
  const x = plot.logAxis(HEAP_AXIS, heaps, plot.WIDE);
  const y = plot.linearAxis("collector's share of cycles", 1, plot.UPWARD, "%");
  const failed = runs.filter(({ share }) => share === null);
  const fill = plot.colourOf(1);
  return plot.chart(`${name}: the collector's share against the size of the heap`, [
    ...(failed.length > 0 ? [text(plot.LEFT, 52, "× did not finish", { fill })] : []),
    ...plot.axes(x, y),
    ...plot.curve(curveOf(runs, "share"), x, y),
    ...failed.map(({ heap }) =>
      text(x.scale(heap), plot.TOP + 6, "×", { "text-anchor": "middle", "font-size": 18, fill }),
    ),
  ]);
}

export interface SweepLine {
  readonly label: string;
  /** `cycles` is null where the program did not finish. */
  readonly runs: readonly { readonly heap: number; readonly cycles: number | null }[];
}

/** A curve for each line, cut off at `top`. */
function againstHeap(
  name: string,
  figure: string,
  top: number,
  caption: string,
  lines: readonly (SweepLine | MissLine)[],
  curves: readonly plot.Point[][],
): string {
  const heaps = lines.flatMap(({ runs }) => runs.map(({ heap }) => heap));
  const x = plot.logAxis(HEAP_AXIS, heaps, plot.BESIDE_KEY);
  const y = plot.linearAxis(figure, top, plot.UPWARD);
  const drawn = curves.flatMap((points, series) => plot.curve(points, x, y, series));
  // A line does not say why a run failed: it may have had no room, a fault, or too few cycles.
  const labels = lines.map(({ label }, series) => (curves[series]?.length ? label : `${label} (no result)`));
  const area = element("rect", { x: plot.LEFT, y: plot.TOP, width: plot.WIDTH, height: plot.HEIGHT });
  return plot.chart(`${name}: ${figure} against the size of the heap`, [
    plot.caption(`${caption} A line starts at the smallest of these heaps in which the program finishes.`),
    element("clipPath", { id: "plot" }, area),
    ...plot.axes(x, y),
    element("g", { "clip-path": "url(#plot)" }, ...drawn),
    ...plot.key(labels, "lines"),
  ]);
}

export function formatSweepChart(name: string, lines: readonly SweepLine[]): string {
  const curves = lines.map(({ runs }) => curveOf(runs, "cycles"));
  const bests = curves.flatMap((points) =>
    points.length > 0 ? [Math.min(...points.map(([, cycles]) => cycles))] : [],
  );
  const top = Math.min(
    Math.max(0, ...curves.flat().map(([, cycles]) => cycles)) * 1.05,
    MOST_TIMES_BEST * Math.max(0, ...bests),
  );
  return againstHeap(name, "cycles", top, "Lower is better.", lines, curves);
}

export interface MissLine {
  readonly label: string;
  /** `misses` is null where the program did not finish. */
  readonly runs: readonly { readonly heap: number; readonly misses: number | null }[];
}

export function formatMissChart(name: string, lines: readonly MissLine[], cacheCells: number): string {
  const curves = lines.map(({ runs }) => curveOf(runs, "misses"));
  const top = Math.max(0, ...curves.flat().map(([, misses]) => misses)) * 1.05;
  const caption = `Lower is better. The cache has ${counted(cacheCells, "cell")}.`;
  return againstHeap(name, "cache misses", top, caption, lines, curves);
}

export function formatUtilisationChart(
  name: string,
  lines: readonly (Pick<PauseSummary, "mmu"> & { readonly label: string })[],
): string {
  const curves = lines.map(({ mmu }) =>
    mmu.map(({ window, utilisation }): plot.Point => [window, utilisation]),
  );
  const labels = lines.map(({ label }) => label);
  const windows = curves.flat().map(([window]) => window);
  const x = plot.logAxis("window, in cycles", windows, plot.BESIDE_KEY);
  const y = plot.linearAxis("the program's smallest share", 1, plot.UPWARD, "%");
  return plot.chart(`${name}: minimum mutator utilisation`, [
    plot.caption(
      "In its worst stretch of this many cycles, the program gets this share of them. At 0, one pause can fill the window.",
    ),
    ...plot.axes(x, y),
    ...curves.flatMap((points, series) => plot.curve(points, x, y, series)),
    ...plot.key(labels, "lines"),
  ]);
}

export function formatCyclesChart(
  name: string,
  runs: readonly { readonly label: string; readonly report: Report }[],
): string {
  const [left, pitch, parts] = [190, 32, ["program", "collector", "write barrier"]];
  const most = Math.max(...runs.map(({ report }) => report.cycles));
  const { scale } = plot.linearAxis("", most, [left, plot.WIDTH - 230]);
  const bars = runs.flatMap(({ label, report: { status, cycles, mutatorCycles, barrierCycles = 0 } }, at) => {
    const y = plot.TOP + at * pitch;
    const name = text(left - 10, y + 16, shortened(label, 28), { "text-anchor": "end" });
    if (status !== "done") return [name, text(left, y + 16, `did not finish: ${status}`, { fill: "#555" })];
    const bar = (to: number, part: number): string =>
      element("rect", { x: left, y, width: scale(to) - left, height: 22, fill: plot.colourOf(part) });
    const figures = `${grouped(cycles)} (collector ${percentage(cycles - mutatorCycles, cycles)})`;
    return [
      name,
      bar(cycles, 1),
      bar(mutatorCycles, 2),
      bar(mutatorCycles - barrierCycles, 0),
      text(scale(cycles) + 8, y + 16, figures),
    ];
  });
  const swatches = parts.flatMap((part, at) => [
    element("rect", { x: left + 100 * at, y: 41, width: 14, height: 14, fill: plot.colourOf(at) }),
    text(left + 100 * at + 20, 52, part),
  ]);
  return picture(plot.WIDTH, plot.TOP + runs.length * pitch + 10, `${name}: cycles`, [...swatches, ...bars]);
}
