/** How a cell is drawn. Its kind is a colour and a shape, its use a size, and its colour to the collector the ground under it. */
import { KIND_COLOURS } from "../../inspect/pictures/memory-map.js";
import { html } from "../dom.js";
import { LOOKS, type Look, TAGS } from "../protocol.js";

export type Pen = CanvasRenderingContext2D;

const COLOURS: readonly string[] = Object.values(KIND_COLOURS);
/** A pair, a capsule, a symbol and a number, each about 2 across. */
const SHAPES: readonly Path2D[] = [
  "M-1-1H1V1H-1z",
  "M0-1.15L1.15 0L0 1.15L-1.15 0z",
  "M0-1.1L1.1 1H-1.1z",
  "M-1 0a1 1 0 0 0 2 0a1 1 0 0 0-2 0",
].map((path) => new Path2D(path));

interface Style {
  readonly name: string;
  readonly help: string;
  /** Of the square. */
  readonly size: number;
  /** In place of its kind's shape and colour. */
  readonly plain?: string;
  readonly ground?: string;
}

export const STYLES: Readonly<Record<Look, Style>> = {
  live: {
    name: "live",
    help: "A live cell can be reached from a register, so the program may still use it.",
    size: 0.86,
  },
  garbage: {
    name: "garbage",
    help: "Nothing leads to this cell any more, but the collector has not yet freed it.",
    size: 0.4,
  },
  free: { name: "free", help: "A free cell is ready to be allocated.", size: 0.8, plain: "#0000001c" },
  reserved: {
    name: "in reserve",
    help: "The collector keeps this cell for itself, as room to copy to or for its own lists.",
    size: 0.2,
    plain: "#00000038",
  },
  mailbox: {
    name: "mailbox",
    help: "The last cell brings the program to the chip, and takes the result away.",
    size: 0.86,
    plain: "#7a4a12",
  },
  grey: {
    name: "grey",
    help: "The collector has found this cell, but has still to follow its pointers.",
    size: 0.5,
    ground: "#a3a3a3",
  },
  black: {
    name: "black",
    help: "The collector has marked or copied this cell, and is done with it.",
    size: 0.5,
    ground: "#000",
  },
  reversed: {
    name: "reversed",
    help: "The marker is below this cell, and has turned one of its pointers round to find the way back.",
    size: 0.5,
    ground: "#e8402a",
  },
  moved: {
    name: "moved away",
    help: "The cell that was here has moved, and has left its new address behind.",
    size: 0.86,
    plain: "#c5a8f0",
  },
};

/** Below this many pixels there is no room for a shape on a ground. */
const LEAST_DETAILED = 7;

export function drawSquare(pen: Pen, square: number, pitch: number): void {
  const tag = square % TAGS;
  const { size, plain, ground } = STYLES[LOOKS[Math.floor(square / TAGS)] as Look];
  pen.reset();
  pen.fillStyle = ground ?? "transparent";
  pen.fillRect(0.04 * pitch, 0.04 * pitch, 0.92 * pitch, 0.92 * pitch);
  if (ground && pitch < LEAST_DETAILED) return;
  pen.setTransform((size * pitch) / 2, 0, 0, (size * pitch) / 2, pitch / 2, pitch / 2);
  pen.fillStyle = plain ?? COLOURS[tag] ?? "";
  pen.fill(SHAPES[plain ? 0 : tag] as Path2D);
}

/** The pixels of each kind of square, one under another. */
function spritesOf(pitch: number): Uint32Array {
  const sprites = new Uint32Array(LOOKS.length * TAGS * pitch * pitch);
  const pen = html("canvas", { width: pitch, height: pitch }).getContext("2d", {
    willReadFrequently: true,
  }) as Pen;
  for (let square = 0; square < LOOKS.length * TAGS; square++) {
    drawSquare(pen, square, pitch);
    sprites.set(new Uint32Array(pen.getImageData(0, 0, pitch, pitch).data.buffer), square * pitch * pitch);
  }
  return sprites;
}

/** A picture of all the squares. Drawing 16,384 shapes takes longer than a frame, so it copies pixels, and only for those that change. */
export class Squares {
  readonly canvas: HTMLCanvasElement = html("canvas");
  #sprites: Uint32Array = new Uint32Array();
  #image = new ImageData(1, 1);
  #drawn: Uint8Array = new Uint8Array();
  #grid = "";

  draw(squares: Uint8Array, columns: number, pitch: number): void {
    const grid = `${squares.length} ${columns} ${pitch}`;
    const width = columns * pitch;
    const height = Math.ceil(squares.length / columns) * pitch;
    if (grid !== this.#grid) {
      this.#grid = grid;
      this.#drawn = new Uint8Array();
      this.#sprites = spritesOf(pitch);
      this.#image = new ImageData(width, height);
      Object.assign(this.canvas, { width, height });
    }
    const pixels = new Uint32Array(this.#image.data.buffer);
    const sprites = this.#sprites;
    for (let at = 0; at < squares.length; at++) {
      if (squares[at] === this.#drawn[at]) continue;
      const corner = (Math.floor(at / columns) * width + (at % columns)) * pitch;
      let from = (squares[at] ?? 0) * pitch * pitch;
      for (let y = 0; y < pitch; y++)
        for (let x = 0; x < pitch; x++) pixels[corner + y * width + x] = sprites[from++] ?? 0;
    }
    this.#drawn = squares;
    this.canvas.getContext("2d")?.putImageData(this.#image, 0, 0);
  }
}
