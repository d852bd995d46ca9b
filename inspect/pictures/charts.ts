/** Charts of one run, as SVG. */
import { counted, grouped, percentage } from "../../base/wording.js";
import type { Lifetimes } from "../collector/lifetimes.js";
import type { Collection, CollectionSummary } from "../collector/log.js";
import { endOf } from "../collector/occupancy.js";
import { type History, withLargest } from "../heap/history.js";
import {
  axes,
  BESIDE_KEY,
  BOTTOM,
  caption,
  colourOf,
  curve,
  dots,
  HEIGHT,
  key,
  LEFT,
  linearAxis,
  logAxis,
  type Point,
  pointList,
  TOP,
  UPWARD,
  WIDE,
  WIDTH,
} from "./plot.js";
import { element, picture, text } from "./svg.js";

const [BLUE, ORANGE, BAND] = [colourOf(0), colourOf(1), "#f3dcc0"];
const MOST_AREAS = 8;

/** The cells in use, which are exact at each end of a collection. */
export function occupancyLine(
  collections: readonly Collection[],
  summary: CollectionSummary,
  cycles: number,
): Point[] {
  const teeth = collections.flatMap((collection): Point[] => {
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
  const x = linearAxis("cycle", cycles, WIDE);
  const y = linearAxis("cells", summary.heap, UPWARD, ",d");
  const bands = collections.map((collection) => {
    const start = x.scale(collection.cycle);
    const end = x.scale(endOf(collection));
    return element("rect", { x: start, y: TOP, width: end - start, height: BOTTOM - TOP, fill: BAND });
  });
  const kept = collections.map((collection): Point => [endOf(collection), collection.live]);
  const points = pointList(occupancyLine(collections, summary, cycles), x, y);
  const share = `the collector has ${percentage(summary.share, 1)} of the cycles`;
  return picture(WIDTH, HEIGHT, `${name}: occupancy of ${counted(summary.heap, "cell")}`, [
    element("line", { x1: LEFT, x2: LEFT + 22, y1: 48, y2: 48, stroke: BLUE, "stroke-width": 1.5 }),
    text(LEFT + 28, 52, "in use"),
    element("circle", { cx: LEFT + 100, cy: 48, r: 3, fill: ORANGE }),
    text(LEFT + 110, 52, "kept by a collection"),
    element("rect", { x: LEFT + 260, y: 41, width: 14, height: 14, fill: BAND }),
    text(LEFT + 280, 52, `a collection is under way (${share})`),
    ...bands,
    ...axes(x, y),
    element("polyline", {
      points,
      fill: "none",
      stroke: BLUE,
      "stroke-width": collections.length > 100 ? 0.3 : 1.2,
    }),
    ...dots(kept, x, y, ORANGE),
  ]);
}

export function formatLifetimesChart(name: string, { step, ages }: Lifetimes): string {
  const points = ages.map(({ age, share }): Point => [age, share]);
  const ticks = ages.map(({ age }) => age);
  const x = logAxis("age, in allocations", ticks, WIDE);
  const most = Math.max(0, ...ages.map(({ share }) => share));
  const y = linearAxis("share of cells still alive", most * 1.05, UPWARD, "~%");
  return picture(WIDTH, HEIGHT, `${name}: how long cells live`, [
    caption(
      `The heap is traced every ${counted(step, "allocation")}. The sooner this falls, the less a nursery has to copy.`,
    ),
    ...axes(x, y),
    ...curve(points, x, y),
  ]);
}

export function formatHistoryChart(name: string, history: History): string {
  const { functions, samples } = withLargest(history, MOST_AREAS);
  const edge = (series: number): Point[] =>
    samples.map(({ cycle, live }) => [cycle, live.slice(0, series).reduce((sum, cells) => sum + cells, 0)]);
  const most = Math.max(0, ...edge(functions.length).map(([, cells]) => cells));
  const x = linearAxis("cycle", samples.at(-1)?.cycle ?? 0, BESIDE_KEY);
  const y = linearAxis("live cells", most * 1.05, UPWARD, ",d");
  const areas = functions.map((_, series) =>
    element("polygon", {
      points: pointList([...edge(series + 1), ...edge(series).reverse()], x, y),
      fill: colourOf(series),
      stroke: "#fff",
      "stroke-width": 0.5,
    }),
  );
  return picture(WIDTH, HEIGHT, `${name}: live cells, by the function that made them`, [
    caption(
      `From ${grouped(samples.length)} traces of the heap. A band that keeps growing is a leak, or a deep recursion.`,
    ),
    ...areas,
    ...axes(x, y),
    ...key(functions, "areas"),
  ]);
}
