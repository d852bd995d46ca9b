/** A map of memory: a square for each cell or, in a large heap, for each run of cells. */
import { counted, grouped, shortened } from "../../base/wording.js";
import { type HeapView, KINDS, type Kind, type Use } from "../heap/heap-view.js";
import { element, picture, text } from "./svg.js";

/** From Okabe and Ito's palette, which people with any common colour blindness can tell apart. */
const KIND_COLOURS: Readonly<Record<Kind, string>> = {
  pair: "#0072b2",
  capsule: "#cc79a7",
  symbol: "#009e73",
  number: "#e69f00",
};

const MOST_SQUARES = 16_384;
/** The map's width over its height. */
const ASPECT = 2;

export interface MapLayout {
  readonly columns: number;
  readonly rows: number;
  readonly cellsPerSquare: number;
  /** The cell that stands for each square: the first of those with the most telling use. */
  readonly squares: Int32Array;
}

const RANKS: Readonly<Record<Use, number>> = { reserved: -1, free: 0, mailbox: 1, garbage: 2, live: 3 };

/** Of the addresses from `first` up to `end`. */
export function layOutMap(view: HeapView, first = 0, end: number = view.size): MapLayout {
  const rankOf = (address: number): number =>
    view.collecting && view.movement(address) ? RANKS.live : RANKS[view.useOf(address)];
  const cellsPerSquare = 2 ** Math.max(0, Math.ceil(Math.log2((end - first) / MOST_SQUARES)));
  const squares = new Int32Array(Math.ceil((end - first) / cellsPerSquare)).map((_, square) => {
    const start = first + square * cellsPerSquare;
    let best = start;
    for (let address = start + 1; address < Math.min(end, start + cellsPerSquare); address++)
      if (rankOf(address) > rankOf(best)) best = address;
    return best;
  });
  const columns = 8 * Math.ceil(Math.sqrt(squares.length * ASPECT) / 8);
  return { columns, rows: Math.ceil(squares.length / columns), cellsPerSquare, squares };
}

/** Size tells the use, so that colour is not the only cue. */
function square(x: number, y: number, pitch: number, scale: number): string {
  const size = Math.min(pitch * scale, pitch - 1);
  const [left, top] = [x, y].map((edge) => (edge + (pitch - 1 - size) / 2).toFixed(1));
  return `M${left} ${top}h${size.toFixed(1)}v${size.toFixed(1)}h-${size.toFixed(1)}z`;
}

interface Look {
  readonly fill: string;
  readonly scale: number;
}

/** What is drawn alike whatever its kind. The last four show how far a collector has got. */
const LOOKS = {
  free: { fill: "#e2e2e2", scale: 1 },
  reserved: { fill: "#d5d5d5", scale: 0.3 },
  mailbox: { fill: "#7a4a12", scale: 1 },
  marked: { fill: "#000", scale: 0.9 },
  "grey: not yet scanned": { fill: "#8a8a8a", scale: 1 },
  "pointer reversed": { fill: "#e8402a", scale: 1 },
  "moved away": { fill: "#d9c7f2", scale: 1 },
} as const;

function specialLook(view: HeapView, address: number): keyof typeof LOOKS | undefined {
  const use = view.useOf(address);
  const movement = view.movement(address);
  if (view.isGrey(address)) return "grey: not yet scanned";
  if (movement) return movement === "from" ? "moved away" : undefined;
  if (use !== "live" && use !== "garbage") return use;
  return view.isReversed(address) ? "pointer reversed" : view.isMarked(address) ? "marked" : undefined;
}

const [LEFT, TOP, WIDEST, MARGIN] = [84, 104, 1000, 190];

/** Names in the right margin, each with a line to its row. They are kept from running into one another. */
function marginNotes(
  notes: readonly { readonly y: number; readonly words: string }[],
  right: number,
): string[] {
  let last = 0;
  return notes
    .toSorted((upper, lower) => upper.y - lower.y)
    .flatMap(({ y, words }) => {
      last = Math.max(y, last + 15);
      return [
        element("path", { d: `M${right + 2} ${y}h6L${right + 20} ${last}`, fill: "none", stroke: "#222" }),
        text(right + 24, last + 4, words),
      ];
    });
}

export function formatMemoryMap(view: HeapView): string {
  const { columns, rows, cellsPerSquare, squares } = layOutMap(view);
  const pitch = Math.min(24, Math.floor(WIDEST / columns));
  const right = LEFT + columns * pitch;
  const cornerOf = (at: number): [x: number, y: number] => [
    LEFT + (at % columns) * pitch,
    TOP + Math.floor(at / columns) * pitch,
  ];
  const paths = new Map<string, string>();
  const draw = (x: number, y: number, size: number, { fill, scale }: Look): void => {
    paths.set(fill, (paths.get(fill) ?? "") + square(x, y, size, scale));
  };
  const shown = new Set<keyof typeof LOOKS>();
  for (const [at, address] of squares.entries()) {
    const special = specialLook(view, address);
    const isGarbage = view.useOf(address) === "garbage" && !view.movement(address);
    if (special) shown.add(special);
    draw(
      ...cornerOf(at),
      pitch,
      special ? LOOKS[special] : { fill: KIND_COLOURS[view.kindOf(address)], scale: isGarbage ? 0.4 : 1 },
    );
  }

  const { live, garbage, free, reserved } = view.census();
  const counts: Readonly<Record<string, number>> = { free, reserved };
  const keys: [string, Look][][] = [
    [
      ...KINDS.map((kind): [string, Look] => [
        `live ${kind} ${grouped(live[kind])}`,
        { fill: KIND_COLOURS[kind], scale: 1 },
      ]),
      [`garbage ${grouped(garbage.total)}`, { fill: KIND_COLOURS.pair, scale: 0.4 }],
    ],
    (Object.keys(LOOKS) as (keyof typeof LOOKS)[])
      .filter((name) => shown.has(name))
      .map((name) => [name in counts ? `${name} ${grouped(counts[name] ?? 0)}` : name, LOOKS[name]]),
  ];
  let widest = right + MARGIN;
  const legend = keys.flatMap((line, row) => {
    let x = LEFT;
    return line.map(([label, look]) => {
      draw(x, 44 + 22 * row, 14, look);
      const words = text(x + 18, 55 + 22 * row, label);
      x += 38 + 6.4 * label.length;
      widest = Math.max(widest, x);
      return words;
    });
  });

  const { spaces, pointers } = view.layout();
  const placeOf = (address: number): [number, number] => cornerOf(Math.floor(address / cellsPerSquare));
  const borders = spaces
    .flatMap(({ from, to }) => [from, to].map(placeOf))
    .map(([x, y]) =>
      element("path", {
        d: `M${LEFT} ${y + pitch - 0.5}H${x - 0.5}V${y - 0.5}H${right}`,
        fill: "none",
        stroke: "#222",
        "stroke-width": 1.5,
      }),
    );
  const rings = pointers
    .map(({ address }) => placeOf(address))
    .map(([x, y]) =>
      element("circle", {
        cx: x + pitch / 2 - 0.5,
        cy: y + pitch / 2 - 0.5,
        r: Math.max(6, 0.7 * pitch),
        fill: "none",
        stroke: "#d55e00",
        "stroke-width": 2.5,
      }),
    );
  const notes = [
    ...spaces.map(({ name, from, to }) => ({
      address: (from + to) / 2,
      words: `space ${shortened(name, 20)}`,
    })),
    ...pointers.map(({ name, address }) => ({ address, words: `◯ ${name} = ${grouped(address)}` })),
  ].map(({ address, words }) => ({ y: placeOf(address)[1] + pitch / 2, words }));

  const every = Math.ceil(40 / pitch);
  const addresses = Array.from({ length: Math.ceil(rows / every) }, (_, at) =>
    text(LEFT - 8, TOP + (at * every + 0.5) * pitch + 4, grouped(at * every * columns * cellsPerSquare), {
      "text-anchor": "end",
    }),
  );
  const scale = cellsPerSquare > 1 ? `, ${cellsPerSquare} to a square` : "";
  const cells = Array.from(paths, ([fill, d]) => element("path", { fill, d }));
  return picture(
    Math.ceil(widest),
    TOP + rows * pitch + 10 + 15 * Math.max(1, pointers.length),
    `Memory at cycle ${grouped(view.cycle)}${view.phase ? `, in the phase ${view.phase}` : ""}: ${counted(view.size, "cell")}${scale}`,
    [...legend, ...addresses, ...cells, ...borders, ...rings, ...marginNotes(notes, right)],
  );
}
