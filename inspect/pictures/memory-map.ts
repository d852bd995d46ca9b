/** A map of memory: a square for each cell or, in a large heap, for each run of cells. */
import { counted, grouped } from "../../grammar/wording.js";
import type { HeapView, Kind, Use } from "../heap/heap-view.js";
import { element, picture, text } from "./svg.js";

/** From Okabe and Ito's palette, which people with any common colour blindness can tell apart. */
export const KIND_COLOURS: Readonly<Record<Kind, string>> = {
  pair: "#0072b2",
  capsule: "#cc79a7",
  symbol: "#009e73",
  number: "#e69f00",
};

const MOST_SQUARES = 16_384;

export interface MapLayout {
  readonly columns: number;
  readonly rows: number;
  readonly cellsPerSquare: number;
  /** The cell that stands for each square: the first of those with the most telling use. */
  readonly squares: Int32Array;
}

const RANKS: Readonly<Record<Use, number>> = { reserved: -1, free: 0, mailbox: 1, garbage: 2, live: 3 };

/** `aspect` is the width of the space over its height. */
export function layOutMap(view: HeapView, aspect = 2): MapLayout {
  const cellsPerSquare = 2 ** Math.max(0, Math.ceil(Math.log2(view.size / MOST_SQUARES)));
  const squares = new Int32Array(Math.ceil(view.size / cellsPerSquare)).map((_, square) => {
    let best = square * cellsPerSquare;
    for (let address = best + 1; address < Math.min(view.size, (square + 1) * cellsPerSquare); address++)
      if (RANKS[view.useOf(address)] > RANKS[view.useOf(best)]) best = address;
    return best;
  });
  const columns = 8 * Math.ceil(Math.sqrt(squares.length * aspect) / 8);
  return { columns, rows: Math.ceil(squares.length / columns), cellsPerSquare, squares };
}

/** Size tells the use, so that colour is not the only cue. */
function square(x: number, y: number, pitch: number, use: Use): string {
  const size = use === "garbage" ? pitch * 0.4 : pitch - 1;
  const [left, top] = [x, y].map((edge) => (edge + (pitch - 1 - size) / 2).toFixed(1));
  return `M${left} ${top}h${size.toFixed(1)}v${size.toFixed(1)}h-${size.toFixed(1)}z`;
}

function fillOf(use: Use, kind: Kind): string {
  return use === "free" ? "#ececec" : use === "mailbox" ? "#222" : KIND_COLOURS[kind];
}

export function formatMemoryMap(view: HeapView): string {
  const { columns, rows, cellsPerSquare, squares } = layOutMap(view);
  const [left, top, pitch] = [84, 80, Math.min(24, Math.floor(1110 / columns))];
  const paths = new Map<string, string>();
  const draw = (x: number, y: number, size: number, use: Use, kind: Kind): void => {
    paths.set(fillOf(use, kind), (paths.get(fillOf(use, kind)) ?? "") + square(x, y, size, use));
  };
  for (const [at, address] of squares.entries()) {
    const [x, y] = [left + (at % columns) * pitch, top + Math.floor(at / columns) * pitch];
    draw(x, y, pitch, view.useOf(address), view.kindOf(address));
  }

  const { live, garbage, free } = view.census();
  const keys: [string, Use, Kind][] = [
    ...(Object.keys(KIND_COLOURS) as Kind[]).map((kind): [string, Use, Kind] => [
      `${kind} ${grouped(live[kind])}`,
      "live",
      kind,
    ]),
    [`garbage ${grouped(garbage.total)}`, "garbage", "pair"],
    [`free ${grouped(free)}`, "free", "pair"],
    ["mailbox", "mailbox", "pair"],
  ];
  let keyLeft = left;
  const legend = keys.map(([label, use, kind]) => {
    draw(keyLeft, 46, 14, use, kind);
    const words = text(keyLeft + 18, 57, use === "live" ? `live ${label}` : label);
    keyLeft += (use === "live" ? 64 : 38) + 6.4 * label.length;
    return words;
  });
  const every = Math.ceil(40 / pitch);
  const addresses = Array.from({ length: Math.ceil(rows / every) }, (_, at) =>
    text(left - 8, top + (at * every + 0.5) * pitch + 4, grouped(at * every * columns * cellsPerSquare), {
      "text-anchor": "end",
    }),
  );
  const scale = cellsPerSquare > 1 ? `, ${cellsPerSquare} to a square` : "";
  return picture(
    Math.ceil(Math.max(keyLeft, left + columns * pitch + 20)),
    top + rows * pitch + 20,
    `Memory at cycle ${grouped(view.cycle)}: ${counted(view.size, "cell")}${scale}`,
    [...legend, ...addresses, ...Array.from(paths, ([fill, d]) => element("path", { fill, d }))],
  );
}
