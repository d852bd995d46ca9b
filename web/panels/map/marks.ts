/** What is drawn under and over the map's squares: the spaces, the registers, and the pointers of one cell. Every name is in a margin. */
import { grouped, shortened } from "../../../base/wording.js";
import type { Point } from "../../../rtl/chip.js";
import { svg, withHelp } from "../../dom.js";
import type { MemoryPicture, Subject } from "../../protocol.js";
import { bow, lineThrough, strokedAndSolid } from "../lines.js";

/** In the page's pixels, from the corner of the first square. */
export interface MapGrid {
  readonly columns: number;
  readonly pitch: number;
  /** Of the room for the map. */
  readonly height: number;
}

export interface Pointer {
  readonly name: string;
  readonly address: number;
  readonly help?: string;
}

interface Note {
  readonly text: string;
  readonly kind: string;
  readonly from: Point;
  readonly help?: string;
}

const NOTE_HEIGHT = 14;
const NOTE_LETTERS = 14;
const SPACE_COLOURS = 3;
const LEAST_ADDRESS_GAP = 26;

/** As near to the heights that they want as they can be, in order and without touching. */
function spreadOut(wanted: readonly number[], gap: number, limit: number): number[] {
  const heights: number[] = [];
  for (const y of wanted) heights.push(Math.max(y, (heights.at(-1) ?? -gap / 2) + gap));
  return heights.map((y, at) => Math.min(y, limit - (heights.length - at - 0.5) * gap));
}

export class Marks {
  readonly #picture: MemoryPicture;
  readonly #grid: MapGrid;

  constructor(picture: MemoryPicture, grid: MapGrid) {
    this.#picture = picture;
    this.#grid = grid;
  }

  /** A tint for each space. */
  under(): SVGElement[] {
    const { columns, pitch } = this.#grid;
    return this.#spaces().map(({ first, end, kind }) => {
      let d = "";
      const run = (from: number, to: number, rows = 1): void => {
        const [x, y] = [(from % columns) * pitch, Math.floor(from / columns) * pitch];
        if (to > from && rows > 0) d += `M${x} ${y}h${(to - from) * pitch}v${rows * pitch}H${x}z`;
      };
      const whole = Math.min(end, Math.ceil(first / columns) * columns);
      const rows = Math.floor((end - whole) / columns);
      run(first, whole);
      run(whole, whole + columns, rows);
      run(whole + rows * columns, end);
      return svg("path", { class: `space ${kind}`, d });
    });
  }

  over(pointers: readonly Pointer[], subject: Subject | undefined): SVGElement[] {
    const { columns, pitch } = this.#grid;
    const shown = pointers.filter(({ address }) => this.#has(address));
    const notes: Note[] = [
      ...this.#spaces().map(({ name, first, end, kind, help }): Note => {
        const y = (Math.floor((first + end - 1) / 2 / columns) + 0.5) * pitch;
        return {
          text: shortened(name, NOTE_LETTERS),
          kind: `space ${kind}`,
          from: [columns * pitch, y],
          help,
        };
      }),
      ...shown.map(
        ({ name, address, help }): Note => ({
          text: `${name} ${address}`,
          kind: "pointer",
          from: this.#centre(address),
          help,
        }),
      ),
    ];
    const [start] = subject?.path ?? [];
    if (subject?.root && start !== undefined && this.#has(start))
      notes.push({ text: `root ${shortened(subject.root, 8)}`, kind: "path", from: this.#centre(start) });
    const rings = shown.map(({ address }) => this.#ring(address, "pointer"));
    return [
      ...this.#addresses(),
      ...this.#notes(notes),
      ...rings,
      ...(subject ? this.#subject(subject) : []),
    ];
  }

  #has(address: number): boolean {
    return address >= this.#picture.first && address < this.#picture.end;
  }

  /** An address that is out of sight is taken to be at the edge. */
  #centre(address: number): Point {
    const { first, end, cellsPerSquare } = this.#picture;
    const { columns, pitch } = this.#grid;
    const square = Math.floor((Math.max(first, Math.min(end - 1, address)) - first) / cellsPerSquare);
    return [((square % columns) + 0.5) * pitch, (Math.floor(square / columns) + 0.5) * pitch];
  }

  /** Those that are in sight, as squares. What lies between them is the reserve. */
  #spaces(): { name: string; first: number; end: number; kind: string; help: string }[] {
    const { tables, first, end, cellsPerSquare, census } = this.#picture;
    const spaces = [...this.#picture.spaces, ...tables];
    const named = spaces.map((space, at) => ({ ...space, kind: `tint-${at % SPACE_COLOURS}` }));
    const edges = [0, ...spaces.flatMap(({ from, to }) => [from, to]), census.cells].sort(
      (low, high) => low - high,
    );
    const gaps = edges.flatMap((from, at) => {
      const to = edges[at + 1] ?? from;
      const isSpace = spaces.some((space) => from >= space.from && from < space.to);
      // The chip's own few cells at either end are no reserve.
      return isSpace || to - from <= 3 || spaces.length === tables.length
        ? []
        : [{ name: "reserve", from, to, kind: "tint-none" }];
    });
    return [...named, ...gaps]
      .filter(({ from, to }) => Math.max(from, first) < Math.min(to, end))
      .map(({ name, from, to, kind }) => ({
        name,
        kind,
        first: Math.floor((Math.max(from, first) - first) / cellsPerSquare),
        end: Math.ceil((Math.min(to, end) - first) / cellsPerSquare),
        help: `${name}: the cells from ${grouped(from)} up to ${grouped(to)}. A space is a part of memory that the collector treats as one.`,
      }));
  }

  #ring(address: number, kind: string): SVGElement {
    const [x, y] = this.#centre(address);
    const reach = Math.max(4, this.#grid.pitch / 2 + (kind === "pointer" ? 0 : 1.5));
    return svg("rect", {
      class: `ring ${kind}`,
      x: x - reach,
      y: y - reach,
      width: 2 * reach,
      height: 2 * reach,
      rx: 3,
    });
  }

  #addresses(): SVGElement[] {
    const { first, squares, cellsPerSquare } = this.#picture;
    const { columns, pitch } = this.#grid;
    const every = Math.ceil(LEAST_ADDRESS_GAP / pitch);
    return Array.from({ length: Math.ceil(squares.length / columns / every) }, (_, at) =>
      svg("text", { class: "address", x: -5, y: Math.max(8, (at * every + 0.5) * pitch + 3.5) }, [
        String(first + at * every * columns * cellsPerSquare),
      ]),
    );
  }

  #notes(notes: readonly Note[]): SVGElement[] {
    const { columns, pitch, height } = this.#grid;
    const right = columns * pitch;
    const sorted = notes.toSorted((upper, lower) => upper.from[1] - lower.from[1]);
    const heights = spreadOut(
      sorted.map(({ from }) => from[1]),
      NOTE_HEIGHT,
      height,
    );
    return sorted.map(({ text, kind, from: [x, y], help }, at) => {
      const height = heights[at] ?? y;
      // Along the edge of its row, so that it crosses no square.
      const edge = x < right ? y + pitch / 2 : y;
      const line = lineThrough([
        [x, edge],
        [right + 2, edge],
        [right + 10, height],
      ]);
      return svg("g", { class: `note ${kind}`, ...withHelp(help) }, [
        svg("path", { d: line }),
        svg("text", { x: right + 13, y: height + 4 }, [text]),
      ]);
    });
  }

  #subject({ address, isChosen, targets, path, move }: Subject): SVGElement[] {
    const arrow = (from: number, to: number, kind: string): SVGElement[] => {
      if (from === to || !(this.#has(from) || this.#has(to))) return [];
      const [line, head] = bow(this.#centre(from), this.#centre(to), 0.15, this.#grid.pitch / 3);
      return [svg("g", { class: `arrows ${kind}` }, strokedAndSolid(line, head))];
    };
    return [
      ...path.slice(1).flatMap((to, at) => arrow(path[at] ?? to, to, "lit")),
      ...(isChosen ? targets : []).flatMap((to) => arrow(address, to, "plain")),
      ...(move ? arrow(...move, "moving") : []),
      ...(this.#has(address) ? [this.#ring(address, isChosen ? "chosen" : "focus")] : []),
    ];
  }
}
