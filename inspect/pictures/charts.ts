/** Charts of one run, as SVG. */
import { counted, grouped, percentage } from "../../base/wording.js";
import type { Lifetimes } from "../collector/lifetimes.js";
import type { Collection, CollectionSummary } from "../collector/log.js";
import { endOf } from "../collector/occupancy.js";
import { type History, withLargest } from "../heap/history.js";
import * as plot from "./plot.js";
import { element, text } from "./svg.js";

const [BLUE, ORANGE, BAND] = [plot.colourOf(0), plot.colourOf(1), "#f3dcc0"];
const MOST_AREAS = 8;

/** The cells in use, which are exact at each end of a collection. */
export function occupancyLine(
  collections: readonly Collection[],
  summary: CollectionSummary,
  cycles: number,
): plot.Point[] {
  const teeth = collections.flatMap((collection): plot.Point[] => {
    const { cycle, live, freed, usedBefore = live + freed, markCycles, sweepCycles } = collection;
    const end = endOf(collection);
    const isOnePause = end - cycle === markCycles + sweepCycles;
    return [[cycle, usedBefore], ...(isOnePause ? [[end, usedBefore] as const] : []), [end, live]];
  });
  return [[0, summary.usedAtStart], ...teeth, [cycles, summary.usedAtEnd]];
}

export function formatOccupancyChart(
  name: string,
  collections: readonly Collection[],
  summary: CollectionSummary,
  cycles: number,
): string {
  const x = plot.linearAxis("cycle", cycles, plot.WIDE);
  const y = plot.linearAxis("cells", summary.heap, plot.UPWARD, ",d");
  const bands = collections.map((collection) => {
    const start = x.scale(collection.cycle);
    const width = x.scale(endOf(collection)) - start;
    return element("rect", { x: start, y: plot.TOP, width, height: plot.BOTTOM - plot.TOP, fill: BAND });
  });
  const kept = collections.map((collection): plot.Point => [endOf(collection), collection.live]);
  const points = plot.pointList(occupancyLine(collections, summary, cycles), x, y);
  const share = `the collector has ${percentage(summary.share, 1)} of the cycles`;
  return plot.chart(`${name}: occupancy of ${counted(summary.heap, "cell")}`, [
    element("line", { x1: plot.LEFT, x2: plot.LEFT + 22, y1: 48, y2: 48, stroke: BLUE, "stroke-width": 1.5 }),
    text(plot.LEFT + 28, 52, "in use"),
    element("circle", { cx: plot.LEFT + 100, cy: 48, r: 3, fill: ORANGE }),
    text(plot.LEFT + 110, 52, "kept by a collection"),
    element("rect", { x: plot.LEFT + 260, y: 41, width: 14, height: 14, fill: BAND }),
    text(plot.LEFT + 280, 52, `a collection is under way (${share})`),
    ...bands,
    ...plot.axes(x, y),
    element("polyline", {
      points,
      fill: "none",
      stroke: BLUE,
      "stroke-width": collections.length > 100 ? 0.3 : 1.2,
    }),
    ...plot.dots(kept, x, y, ORANGE),
  ]);
}

export function formatLifetimesChart(name: string, { step, ages }: Lifetimes): string {
  const points = ages.map(({ age, share }): plot.Point => [age, share]);
  const ticks = ages.map(({ age }) => age);
  const x = plot.logAxis("age, in allocations", ticks, plot.WIDE);
  const most = Math.max(0, ...ages.map(({ share }) => share));
  const y = plot.linearAxis("share of cells still alive", most * 1.05, plot.UPWARD, "~%");
  return plot.chart(`${name}: how long cells live`, [
    plot.caption(
      `The heap is traced every ${counted(step, "allocation")}. The sooner this falls, the less a nursery has to copy.`,
    ),
    ...plot.axes(x, y),
    ...plot.curve(points, x, y),
  ]);
}

export function formatHistoryChart(name: string, history: History): string {
  const { functions, samples } = withLargest(history, MOST_AREAS);
  const edge = (series: number): plot.Point[] =>
    samples.map(({ cycle, live }) => [cycle, live.slice(0, series).reduce((sum, cells) => sum + cells, 0)]);
  const most = Math.max(0, ...edge(functions.length).map(([, cells]) => cells));
  const x = plot.linearAxis("cycle", samples.at(-1)?.cycle ?? 0, plot.BESIDE_KEY);
  const y = plot.linearAxis("live cells", most * 1.05, plot.UPWARD, ",d");
  const areas = functions.map((_, series) =>
    element("polygon", {
      points: plot.pointList([...edge(series + 1), ...edge(series).reverse()], x, y),
      fill: plot.colourOf(series),
      stroke: "#fff",
      "stroke-width": 0.5,
    }),
  );
  return plot.chart(`${name}: live cells, by the function that made them`, [
    plot.caption(
      `From ${grouped(samples.length)} traces of the heap. A band that keeps growing is a leak, or a deep recursion.`,
    ),
    ...areas,
    ...plot.axes(x, y),
    ...plot.key(functions, "areas"),
  ]);
}
