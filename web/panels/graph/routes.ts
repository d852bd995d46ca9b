/** The graph's measures, and the way that each arrow takes. An arrow that cannot go straight keeps to the gaps between the slots. */
import type { Point } from "../../../rtl/chip.js";
import type { Placement, Slot } from "./placement.js";

export const CELL = { width: 80, head: 13, height: 34 } as const;
export const PITCH = { across: 102, down: 56 } as const;
export const MARGIN = { left: 92, top: 18 } as const;
export const ROOT = { left: 8, width: 28 } as const;
/** From a cell's top to the middle of its fields. */
export const MIDDLE: number = (CELL.head + CELL.height) / 2;
/** Off the middle of a gap, in the order that they are used. */
const LANES = [0, -4, 4, -7, 7];

const ASIDE = 7;

export function cornerOf({ column, row }: Slot): Point {
  return [MARGIN.left + column * PITCH.across, MARGIN.top + row * PITCH.down];
}

/** The middle of a cell's car, which is field 0, or of its cdr. */
export function dotOf(slot: Slot, field: number): Point {
  const [x, y] = cornerOf(slot);
  return [x + (CELL.width * (1 + 2 * field)) / 4, y + MIDDLE];
}

interface Stretch {
  readonly lane: number;
  readonly low: number;
  readonly high: number;
  readonly target: Slot;
}

export class Router {
  readonly #slots: readonly Slot[];
  readonly #gaps = new Map<string, Stretch[]>();

  constructor({ slots }: Placement) {
    this.#slots = [...slots.values()];
  }

  fromField(from: Slot, field: number, to: Slot): Point[] {
    const start = dotOf(from, field);
    const [left, top] = cornerOf(to);
    const [across, down] = [to.column - from.column, to.row - from.row];
    // A car's own side is the left, and a cdr's the right.
    const side = field === 0 ? -1 : 1;
    if (down === 0 && Math.sign(across) === side && this.#isClear(from, to))
      return [start, [side > 0 ? left : left + CELL.width, start[1]]];
    if (across === 0 && down > 0 && this.#isClear(from, to)) return [start, [start[0], top]];

    // It comes in at the top of a cell that is lower, and otherwise at the bottom.
    const end: Point = down > 0 ? [left + CELL.width / 4, top] : [left + CELL.width / 2, top + CELL.height];
    const lastGap = down > 0 ? to.row : to.row + 1;
    if (lastGap === from.row + 1) {
      const y = this.#gapAbove(lastGap, start[0], end[0], to);
      return [start, [start[0], y], [end[0], y], end];
    }
    const x = this.#gapLeftOf(from.column + field, start[1], end[1], to);
    const y = this.#gapAbove(lastGap, x, end[0], to);
    // It leaves a little off the middle, which is where other arrows come in.
    const aside = start[1] + Math.sign(down) * ASIDE;
    return [start, [start[0] + side * ASIDE, aside], [x, aside], [x, y], [end[0], y], end];
  }

  fromRoot(row: number, to: Slot): Point[] {
    const start: Point = [ROOT.left + ROOT.width, cornerOf({ column: 0, row })[1] + MIDDLE];
    const [left, top] = cornerOf(to);
    const isClear = this.#isClear({ column: -1, row: to.row }, to);
    if (isClear && to.row === row) return [start, [left, start[1]]];
    const x = this.#gapLeftOf(0, start[1], top, to) - 2;
    if (isClear) return [start, [x, start[1]], [x, top + CELL.head / 2], [left, top + CELL.head / 2]];
    const entry = left + CELL.width / 2;
    const isHigher = to.row < row;
    const y = this.#gapAbove(isHigher ? to.row + 1 : to.row, x, entry, to);
    return [start, [x, start[1]], [x, y], [entry, y], [entry, isHigher ? top + CELL.height : top]];
  }

  /** Whether no cell lies between two slots of one row or one column. */
  #isClear(from: Slot, to: Slot): boolean {
    const isBetween = (value: number, one: number, other: number): boolean =>
      one === other ? value === one : (value - one) * (value - other) < 0;
    return !this.#slots.some(
      ({ column, row }) => isBetween(column, from.column, to.column) && isBetween(row, from.row, to.row),
    );
  }

  #gapAbove(row: number, from: number, to: number, target: Slot): number {
    const middle = cornerOf({ column: 0, row })[1] - (PITCH.down - CELL.height) / 2;
    return middle + this.#lane(`row ${row}`, from, to, target);
  }

  #gapLeftOf(column: number, from: number, to: number, target: Slot): number {
    const middle = cornerOf({ column, row: 0 })[0] - (PITCH.across - CELL.width) / 2;
    return middle + this.#lane(`column ${column}`, from, to, target);
  }

  /** Arrows to one cell share a lane, and others keep apart while there is room. */
  #lane(gap: string, from: number, to: number, target: Slot): number {
    const [low, high] = [Math.min(from, to) - PITCH.down / 4, Math.max(from, to) + PITCH.down / 4];
    const stretches = this.#gaps.get(gap) ?? [];
    const inTheWay = stretches.filter(
      (other) => other.target !== target && other.low < high && low < other.high,
    );
    const shared = stretches.filter((other) => other.target === target).map((other) => other.lane);
    const lane =
      [...shared, ...LANES].find((offset) => inTheWay.every((other) => other.lane !== offset)) ?? 2;
    this.#gaps.set(gap, [...stretches, { lane, low, high, target }]);
    return lane;
  }
}
