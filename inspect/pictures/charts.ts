/** The collector's charts, as SVG. */
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { counted, grouped, percentage } from "../../grammar/wording.js";
import type { Collection, CollectionSummary } from "../collector/log.js";
import { pauseOf } from "../collector/occupancy.js";
import { element, picture, text } from "./svg.js";

type Scale = ScaleContinuousNumeric<number, number>;
export type Point = readonly [x: number, y: number];

const [WIDTH, HEIGHT] = [900, 420];
const [LEFT, RIGHT, TOP, BOTTOM] = [84, WIDTH - 30, 70, HEIGHT - 52];
const [BLUE, ORANGE, PAUSE] = ["#0072b2", "#d55e00", "#f3dcc0"];

interface Axis {
  readonly scale: Scale;
  readonly title: string;
  readonly ticks: readonly number[];
  readonly label: (value: number) => string;
}

function linearAxis(title: string, most: number, range: [number, number], format = "~s"): Axis {
  const scale = scaleLinear([0, most || 1], range);
  return {
    scale,
    title,
    ticks: scale.ticks(7),
    label: (value) => (value ? scale.tickFormat(7, format)(value) : "0"),
  };
}

function axes(x: Axis, y: Axis): string[] {
  const middle = (TOP + BOTTOM) / 2;
  return [
    ...y.ticks.flatMap((tick) => [
      element("line", { x1: LEFT, x2: RIGHT, y1: y.scale(tick), y2: y.scale(tick), stroke: "#0002" }),
      text(LEFT - 8, y.scale(tick) + 4, y.label(tick), { "text-anchor": "end" }),
    ]),
    ...x.ticks.flatMap((tick) => [
      element("line", { x1: x.scale(tick), x2: x.scale(tick), y1: BOTTOM, y2: BOTTOM + 5, stroke: "#222" }),
      text(x.scale(tick), BOTTOM + 19, x.label(tick), { "text-anchor": "middle" }),
    ]),
    element("path", { d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}`, fill: "none", stroke: "#222" }),
    text((LEFT + RIGHT) / 2, HEIGHT - 12, x.title, { "text-anchor": "middle" }),
    text(22, middle, y.title, { "text-anchor": "middle", transform: `rotate(-90 22 ${middle})` }),
  ];
}

function line(points: readonly Point[], x: Axis, y: Axis, stroke: string, width: number): string {
  const path = points.map(([across, up]) => `${x.scale(across).toFixed(1)},${y.scale(up).toFixed(1)}`);
  return element("polyline", { points: path.join(" "), fill: "none", stroke, "stroke-width": width });
}

function dots(points: readonly Point[], x: Axis, y: Axis, fill: string): string[] {
  const r = points.length > 100 ? 1.5 : 3;
  return points.map(([across, up]) => element("circle", { cx: x.scale(across), cy: y.scale(up), r, fill }));
}

/** The cells in use, which are exact at each end of a pause. The heap is full when one starts. */
export function occupancyLine(
  collections: readonly Collection[],
  summary: CollectionSummary,
  cycles: number,
): Point[] {
  const teeth = collections.flatMap((collection): Point[] => {
    const { cycle, live, freed } = collection;
    const end = cycle + pauseOf(collection);
    return [
      [cycle, live + freed],
      [end, live + freed],
      [end, live],
    ];
  });
  return [[0, summary.usedAtStart], ...teeth, [cycles, summary.usedAtEnd]];
}

export function formatOccupancyChart(
  name: string,
  collections: readonly Collection[],
  summary: CollectionSummary,
  cycles: number,
): string {
  const [x, y] = [
    linearAxis("cycle", cycles, [LEFT, RIGHT]),
    linearAxis("cells", summary.heap, [BOTTOM, TOP], ",d"),
  ];
  const pauses = collections.map((collection) => {
    const [start, end] = [x.scale(collection.cycle), x.scale(collection.cycle + pauseOf(collection))];
    return element("rect", { x: start, y: TOP, width: end - start, height: BOTTOM - TOP, fill: PAUSE });
  });
  const live = collections.map(
    (collection): Point => [collection.cycle + pauseOf(collection), collection.live],
  );
  return picture(WIDTH, HEIGHT, `${name}: occupancy of ${counted(summary.heap, "cell")}`, [
    element("line", { x1: LEFT, x2: LEFT + 22, y1: 48, y2: 48, stroke: BLUE, "stroke-width": 1.5 }),
    text(LEFT + 28, 52, "in use"),
    element("circle", { cx: LEFT + 100, cy: 48, r: 3, fill: ORANGE }),
    text(LEFT + 110, 52, "live after a collection"),
    element("rect", { x: LEFT + 260, y: 41, width: 14, height: 14, fill: PAUSE }),
    text(LEFT + 280, 52, `pause (the collector has ${percentage(summary.share, 1)} of the cycles)`),
    ...pauses,
    ...axes(x, y),
    line(occupancyLine(collections, summary, cycles), x, y, BLUE, collections.length > 100 ? 0.3 : 1.2),
    ...dots(live, x, y, ORANGE),
  ]);
}

/** `share` is null where the program did not finish. */
export function formatShareChart(
  name: string,
  runs: readonly { heap: number; share: number | null }[],
): string {
  const sizes = runs.map(({ heap }) => heap);
  const scale = scaleLog([Math.min(...sizes) / 1.1, Math.max(...sizes) * 1.1], [LEFT, RIGHT]);
  const ticks = sizes.filter((_, at) => at % Math.ceil(sizes.length / 12) === 0);
  const x = { scale, title: "cells in the heap (logarithmic)", ticks, label: grouped };
  const y = linearAxis("collector's share of cycles", 1, [BOTTOM, TOP], "%");
  const points = runs.flatMap(({ heap, share }): Point[] => (share === null ? [] : [[heap, share]]));
  const failed = runs.filter(({ share }) => share === null);
  return picture(WIDTH, HEIGHT, `${name}: the collector's share against the size of the heap`, [
    ...(failed.length > 0 ? [text(LEFT, 52, "× did not finish", { fill: ORANGE })] : []),
    ...axes(x, y),
    line(points, x, y, BLUE, 1.5),
    ...dots(points, x, y, BLUE),
    ...failed.map(({ heap }) =>
      text(scale(heap), TOP + 6, "×", { "text-anchor": "middle", "font-size": 18, fill: ORANGE }),
    ),
  ]);
}
