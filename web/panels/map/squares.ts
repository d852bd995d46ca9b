/** How a cell is drawn on the map. Its kind is a shape, and its look a colour from `heap.css`. */
import { LOOKS, type Look } from "../../../inspect/heap/looks.js";
import { byId, html } from "../../dom.js";
import { TAGS } from "../../protocol.js";

type Pen = CanvasRenderingContext2D;

/** A pair, a capsule, a symbol and a number, each about 2 across. */
const SHAPES: readonly Path2D[] = [
  "M-.75-1H.75Q1-1 1-.75V.75Q1 1 .75 1H-.75Q-1 1-1 .75V-.75Q-1-1-.75-1z",
  "M0-1.15L1.15 0L0 1.15L-1.15 0z",
  "M0-1.05L1.05 1H-1.05z",
  "M-1 0a1 1 0 0 0 2 0a1 1 0 0 0-2 0",
].map((path) => new Path2D(path));

/** Of the square. Size tells the use too, so that colour is not the only cue. */
const SIZES: Partial<Record<Look, number>> = { garbage: 0.5, reserved: 0.2 };
const USUAL_SIZE = 0.78;
/** What these held is of no interest. */
const SHAPELESS: readonly Look[] = ["free", "reserved", "mailbox", "moved"];
/** Below this many pixels there is no room for a shape or an edge. */
const LEAST_DETAILED = 7;

function coloursOf(look: Look): { readonly fill: string; readonly edge: string } {
  const swatch = html("i", { class: look });
  byId("legend").append(swatch);
  const { backgroundColor: fill, borderTopColor: edge } = getComputedStyle(swatch);
  swatch.remove();
  return { fill, edge };
}

/** The pixels of each kind of square, one under another. */
function spritesOf(pitch: number): Uint32Array {
  const sprites = new Uint32Array(LOOKS.length * TAGS * pitch * pitch);
  const pen = html("canvas", { width: pitch, height: pitch }).getContext("2d", {
    willReadFrequently: true,
  }) as Pen;
  const isDetailed = pitch >= LEAST_DETAILED;
  for (const [at, look] of LOOKS.entries()) {
    const { fill, edge } = coloursOf(look);
    const half = ((SIZES[look] ?? (isDetailed ? USUAL_SIZE : 1)) * pitch) / 2;
    for (let tag = 0; tag < TAGS; tag++) {
      const shape = SHAPES[isDetailed && !SHAPELESS.includes(look) ? tag : 0] as Path2D;
      pen.reset();
      pen.setTransform(half, 0, 0, half, pitch / 2, pitch / 2);
      Object.assign(pen, {
        fillStyle: fill,
        strokeStyle: edge,
        lineWidth: (isDetailed ? devicePixelRatio : 0.4) / half,
      });
      pen.fill(shape);
      pen.stroke(shape);
      sprites.set(
        new Uint32Array(pen.getImageData(0, 0, pitch, pitch).data.buffer),
        (at * TAGS + tag) * pitch * pitch,
      );
    }
  }
  return sprites;
}

/** A picture of all the squares. Drawing 16,384 shapes takes longer than a frame, so it copies pixels, and only for those that change. */
export class Squares {
  readonly #canvas: HTMLCanvasElement;
  #sprites: Uint32Array = new Uint32Array();
  #image = new ImageData(1, 1);
  #drawn: Uint8Array = new Uint8Array();
  #grid = "";

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
  }

  /** `pitch` is in the screen's own pixels. */
  draw(squares: Uint8Array, columns: number, pitch: number, isDark: boolean): void {
    const grid = `${squares.length} ${columns} ${pitch} ${isDark}`;
    const width = columns * pitch;
    const height = Math.ceil(squares.length / columns) * pitch;
    if (grid !== this.#grid) {
      this.#grid = grid;
      this.#drawn = new Uint8Array();
      this.#sprites = spritesOf(pitch);
      this.#image = new ImageData(width, height);
      Object.assign(this.#canvas, { width, height });
      this.#canvas.style.width = `${width / devicePixelRatio}px`;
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
    this.#canvas.getContext("2d")?.putImageData(this.#image, 0, 0);
  }
}
