/** Lines with round corners and arrowheads, for SVG paths. */
import type { Point } from "../../rtl/chip.js";
import { svg } from "../dom.js";

function towards([x, y]: Point, [toX, toY]: Point, distance: number): Point {
  const length = Math.hypot(toX - x, toY - y) || 1;
  const part = Math.min(distance, length / 2) / length;
  return [x + (toX - x) * part, y + (toY - y) * part];
}

export function lineThrough(points: readonly Point[], radius = 0): string {
  const parts = points.map((point, at) => {
    const [before, after] = [points[at - 1], points[at + 1]];
    if (!before) return `M${point}`;
    if (!after || radius === 0) return `L${point}`;
    return `L${towards(point, before, radius)}Q${point} ${towards(point, after, radius)}`;
  });
  return parts.join("");
}

/** At the end of the line. */
export function arrowhead(points: readonly Point[], size = 6): string {
  const [x, y] = points.at(-1) ?? [0, 0];
  const [fromX, fromY] = points.findLast((point) => point[0] !== x || point[1] !== y) ?? [x - 1, y];
  const scale = size / Math.hypot(x - fromX, y - fromY);
  const [dx, dy] = [(x - fromX) * scale, (y - fromY) * scale];
  return `M${x} ${y}l${-dx - dy / 2} ${-dy + dx / 2}l${dy} ${-dx}z`;
}

/** Lines that are stroked, with the heads and dots that are filled. */
export function strokedAndSolid(lines: string, solids: string): SVGElement[] {
  return [svg("path", { d: lines }), svg("path", { class: "solid", d: solids })];
}

export function dot([x, y]: Point, radius = 2.5): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
}

/** A bow from one point to near another, and its arrowhead. `bend` is a share of its length, to its left. */
export function bow(from: Point, to: Point, bend: number, gap = 0): readonly [line: string, head: string] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const pull: Point = [from[0] + dx / 2 + bend * dy, from[1] + dy / 2 - bend * dx];
  const end = towards(to, pull, gap);
  return [`M${from}Q${pull} ${end}`, arrowhead([pull, end], 7)];
}
