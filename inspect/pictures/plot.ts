/** What the charts share: axes, lines and a key. */

import { scaleLinear, scaleLog } from "d3-scale";
import { grouped, shortened } from "../../base/wording.js";
import { element, picture, text } from "./svg.js";

export type Point = readonly [x: number, y: number];
type Span = [number, number];

export const [WIDTH, HEIGHT] = [900, 420];
export const [LEFT, TOP, BOTTOM] = [84, 70, HEIGHT - 52];
/** The plot's width on its own, and with a key beside it. */
export const [WIDE, BESIDE_KEY]: [Span, Span] = [
  [LEFT, WIDTH - 30],
  [LEFT, WIDTH - 200],
];
export const UPWARD: Span = [BOTTOM, TOP];

/** Okabe and Ito's palette, which people with any common colour blindness can tell apart. Lines differ in their dashes too. */
const COLOURS: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#222222",
  "#56b4e9",
  "#999999",
];
const DASHES: readonly string[] = ["none", "7 3", "2 3"];

export const colourOf = (series: number): string => COLOURS[series % COLOURS.length] ?? "";

export interface Axis {
  /** What is used of d3's scales. Their own types would have to be installed by every user of the library. */
  readonly scale: {
    (value: number): number;
    domain(): number[];
    range(): number[];
    ticks(count?: number): number[];
  };
  readonly title: string;
  readonly ticks: readonly number[];
  readonly label: (value: number) => string;
}

export function linearAxis(title: string, most: number, range: Span, format = "~s"): Axis {
  const scale = scaleLinear([0, most || 1], range);
  return {
    scale,
    title,
    ticks: scale.ticks(7),
    label: (value) => (value ? scale.tickFormat(7, format)(value) : "0"),
  };
}

/** It has a tick at each of the values, or at as many as there is room for. */
export function logAxis(title: string, values: readonly number[], range: Span): Axis {
  const sorted = values.length > 0 ? [...new Set(values)].sort((left, right) => left - right) : [1];
  const scale = scaleLog([(sorted[0] ?? 1) / 1.1, (sorted.at(-1) ?? 1) * 1.1], range);
  const room = Math.floor((Math.abs(range[1] - range[0]) - 20) / 60);
  return {
    scale,
    title: `${title} (logarithmic)`,
    ticks: sorted.filter((_, at) => at % Math.ceil(sorted.length / room) === 0),
    label: grouped,
  };
}

export function axes(x: Axis, y: Axis): string[] {
  const middle = (TOP + BOTTOM) / 2;
  const [left = 0, right = 0] = x.scale.range();
  return [
    ...y.ticks.flatMap((tick) => [
      element("line", { x1: left, x2: right, y1: y.scale(tick), y2: y.scale(tick), stroke: "#0002" }),
      text(left - 8, y.scale(tick) + 4, y.label(tick), { "text-anchor": "end" }),
    ]),
    ...x.ticks.flatMap((tick) => [
      element("line", { x1: x.scale(tick), x2: x.scale(tick), y1: BOTTOM, y2: BOTTOM + 5, stroke: "#222" }),
      text(x.scale(tick), BOTTOM + 19, x.label(tick), { "text-anchor": "middle" }),
    ]),
    element("path", { d: `M${left} ${TOP}V${BOTTOM}H${right}`, fill: "none", stroke: "#222" }),
    text((left + right) / 2, HEIGHT - 12, x.title, { "text-anchor": "middle" }),
    text(22, middle, y.title, { "text-anchor": "middle", transform: `rotate(-90 22 ${middle})` }),
  ];
}

export function pointList(points: readonly Point[], x: Axis, y: Axis): string {
  return points.map(([across, up]) => `${x.scale(across).toFixed(1)},${y.scale(up).toFixed(1)}`).join(" ");
}

export function dots(points: readonly Point[], x: Axis, y: Axis, fill: string): string[] {
  const r = points.length > 100 ? 1.5 : 3;
  return points.map(([across, up]) => element("circle", { cx: x.scale(across), cy: y.scale(up), r, fill }));
}

function strokeOf(series: number): Record<string, string | number> {
  return {
    fill: "none",
    stroke: colourOf(series),
    "stroke-width": 1.8,
    "stroke-dasharray": DASHES[series % DASHES.length] ?? "",
  };
}

export function curve(points: readonly Point[], x: Axis, y: Axis, series = 0): string[] {
  return [
    element("polyline", { points: pointList(points, x, y), ...strokeOf(series) }),
    ...dots(points, x, y, colourOf(series)),
  ];
}

/** `names` are in the order of their series. A key to areas lists the topmost first, as they lie. */
export function key(names: readonly string[], kind: "lines" | "areas"): string[] {
  const x = BESIDE_KEY[1] + 16;
  return names.flatMap((name, series) => {
    const y = TOP + 8 + 20 * (kind === "areas" ? names.length - 1 - series : series);
    const sample =
      kind === "lines"
        ? element("line", { x1: x, x2: x + 24, y1: y, y2: y, ...strokeOf(series) })
        : element("rect", { x: x + 8, y: y - 7, width: 16, height: 14, fill: colourOf(series) });
    return [sample, text(x + 30, y + 4, shortened(name, 24))];
  });
}

/** A line of explanation under the title. */
export function caption(words: string): string {
  return text(16, 48, words, { fill: "#555" });
}

export function chart(title: string, parts: readonly string[]): string {
  return picture(WIDTH, HEIGHT, title, parts);
}
