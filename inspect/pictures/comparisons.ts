/** Charts that set several runs side by side, as SVG. */
import { grouped, percentage, shortened } from "../../base/wording.js";
import type { Report } from "../../sim/machine.js";
import type { PauseSummary } from "../collector/pauses.js";
import {
  axes,
  BESIDE_KEY,
  caption,
  colourOf,
  curve,
  HEIGHT,
  key,
  LEFT,
  linearAxis,
  logAxis,
  type Point,
  TOP,
  UPWARD,
  WIDE,
  WIDTH,
} from "./plot.js";
import { element, picture, text } from "./svg.js";

const HEAP_AXIS = "cells in the heap";
/** Near its smallest heap a collector's cost has no bound, and would flatten the rest. */
const MOST_TIMES_BEST = 3;

/** `share` is null where the program did not finish. */
export function formatShareChart(
  name: string,
  runs: readonly { heap: number; share: number | null }[],
): string {
  const heaps = runs.map(({ heap }) => heap);
  const x = logAxis(HEAP_AXIS, heaps, WIDE);
  const y = linearAxis("collector's share of cycles", 1, UPWARD, "%");
  const points = runs.flatMap(({ heap, share }): Point[] => (share === null ? [] : [[heap, share]]));
  const failed = runs.filter(({ share }) => share === null);
  const fill = colourOf(1);
  return picture(WIDTH, HEIGHT, `${name}: the collector's share against the size of the heap`, [
    ...(failed.length > 0 ? [text(LEFT, 52, "× did not finish", { fill })] : []),
    ...axes(x, y),
    ...curve(points, x, y),
    ...failed.map(({ heap }) =>
      text(x.scale(heap), TOP + 6, "×", { "text-anchor": "middle", "font-size": 18, fill }),
    ),
  ]);
}

export interface SweepLine {
  readonly label: string;
  /** `cycles` is null where the program did not finish. */
  readonly runs: readonly { readonly heap: number; readonly cycles: number | null }[];
}

export function formatSweepChart(name: string, lines: readonly SweepLine[]): string {
  const curves = lines.map(({ runs }) =>
    runs.flatMap(({ heap, cycles }): Point[] => (cycles === null ? [] : [[heap, cycles]])),
  );
  const bests = curves.flatMap((points) =>
    points.length > 0 ? [Math.min(...points.map(([, cycles]) => cycles))] : [],
  );
  const top = Math.min(
    Math.max(0, ...curves.flat().map(([, cycles]) => cycles)) * 1.05,
    MOST_TIMES_BEST * Math.max(0, ...bests),
  );
  const heaps = lines.flatMap(({ runs }) => runs.map(({ heap }) => heap));
  const x = logAxis(HEAP_AXIS, heaps, BESIDE_KEY);
  const y = linearAxis("cycles", top, UPWARD);
  const drawn = curves.flatMap((points, series) => curve(points, x, y, series));
  const labels = lines.map(({ label }, series) => (curves[series]?.length ? label : `${label} (no room)`));
  const area = element("rect", { x: LEFT, y: TOP, width: WIDTH, height: HEIGHT });
  return picture(WIDTH, HEIGHT, `${name}: cycles against the size of the heap`, [
    caption("Lower is better. A line starts at the smallest of these heaps in which the program finishes."),
    element("clipPath", { id: "plot" }, area),
    ...axes(x, y),
    element("g", { "clip-path": "url(#plot)" }, ...drawn),
    ...key(labels, "lines"),
  ]);
}

export function formatUtilisationChart(
  name: string,
  lines: readonly (Pick<PauseSummary, "mmu"> & { readonly label: string })[],
): string {
  const curves = lines.map(({ mmu }) => mmu.map(({ window, utilisation }): Point => [window, utilisation]));
  const labels = lines.map(({ label }) => label);
  const windows = curves.flat().map(([window]) => window);
  const x = logAxis("window, in cycles", windows, BESIDE_KEY);
  const y = linearAxis("the program's smallest share", 1, UPWARD, "%");
  return picture(WIDTH, HEIGHT, `${name}: minimum mutator utilisation`, [
    caption(
      "In its worst stretch of this many cycles, the program gets this share of them. At 0, one pause can fill the window.",
    ),
    ...axes(x, y),
    ...curves.flatMap((points, series) => curve(points, x, y, series)),
    ...key(labels, "lines"),
  ]);
}

export function formatCyclesChart(
  name: string,
  runs: readonly { readonly label: string; readonly report: Report }[],
): string {
  const [left, pitch, parts] = [190, 32, ["program", "collector", "write barrier"]];
  const { scale } = linearAxis("", Math.max(...runs.map(({ report }) => report.cycles)), [left, WIDTH - 230]);
  const bars = runs.flatMap(({ label, report: { status, cycles, mutatorCycles, barrierCycles = 0 } }, at) => {
    const y = TOP + at * pitch;
    const name = text(left - 10, y + 16, shortened(label, 28), { "text-anchor": "end" });
    if (status !== "done") return [name, text(left, y + 16, `did not finish: ${status}`, { fill: "#555" })];
    const bar = (to: number, part: number): string =>
      element("rect", { x: left, y, width: scale(to) - left, height: 22, fill: colourOf(part) });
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
    element("rect", { x: left + 100 * at, y: 41, width: 14, height: 14, fill: colourOf(at) }),
    text(left + 100 * at + 20, 52, part),
  ]);
  return picture(WIDTH, TOP + runs.length * pitch + 10, `${name}: cycles`, [...swatches, ...bars]);
}
