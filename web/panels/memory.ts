/** The map of memory. A cell's kind is a colour and a shape, and its use a size. */
import { grouped } from "../../grammar/wording.js";
import { KIND_COLOURS } from "../../inspect/pictures/memory-map.js";
import { byId, html } from "../dom.js";
import { type MemoryPicture, SQUARE } from "../protocol.js";

type Pen = CanvasRenderingContext2D;

const COLOURS: readonly string[] = Object.values(KIND_COLOURS);
/** The corners of a pair, a capsule and a symbol. A number is round. */
const OUTLINES: readonly (readonly (readonly [number, number])[])[] = [
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  [
    [0, -1.15],
    [1.15, 0],
    [0, 1.15],
    [-1.15, 0],
  ],
  [
    [0, -1.1],
    [1.1, 1],
    [-1.1, 1],
  ],
];
const LEGEND: readonly (readonly [string, number])[] = [
  ...Object.keys(KIND_COLOURS).map((kind, tag): [string, number] => [kind, tag]),
  ["garbage", SQUARE.garbage],
  ["free", SQUARE.free],
  ["in reserve", SQUARE.reserved],
  ["marked", SQUARE.marked],
  ["reversed", SQUARE.reversed | SQUARE.marked],
];

function drawSquare(pen: Pen, square: number, x: number, y: number, pitch: number, ink: string): void {
  const [isFree, tag] = [(square & SQUARE.free) !== 0, square & SQUARE.kindMask];
  const radius = pitch * (square & (SQUARE.garbage | SQUARE.reserved) ? 0.2 : 0.43);
  pen.fillStyle =
    isFree || square & SQUARE.reserved
      ? "#8882"
      : square & SQUARE.mailbox
        ? ink
        : square & SQUARE.reversed
          ? "#e8402a"
          : (COLOURS[tag] ?? ink);
  const outline = OUTLINES[isFree || square & SQUARE.reserved ? 0 : tag];
  pen.beginPath();
  if (outline) for (const [across, down] of outline) pen.lineTo(x + across * radius, y + down * radius);
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (isFree && pitch > 8) {
    pen.closePath();
    pen.strokeStyle = "#8886";
    pen.lineWidth = 1;
    pen.stroke();
  } else pen.fill();
  if (!(square & SQUARE.marked)) return;
  pen.strokeStyle = "#fff";
  pen.lineWidth = Math.max(1, pitch / 7);
  pen.beginPath();
  // A tick for a mark, and an arrow that points back for a reversed pointer.
  const stroke =
    square & SQUARE.reversed
      ? [
          [0.4, -0.65],
          [-0.5, 0],
          [0.4, 0.65],
        ]
      : [
          [-0.6, 0.1],
          [-0.15, 0.55],
          [0.6, -0.5],
        ];
  for (const [across = 0, down = 0] of stroke) pen.lineTo(x + across * radius, y + down * radius);
  pen.stroke();
}

export class MemoryMap {
  readonly #canvas = byId<HTMLCanvasElement>("map");
  readonly #addressKey = html("span");
  #picture?: MemoryPicture;
  #address = 0;
  #selected?: number;
  #grid = { columns: 1, pitch: 1 };

  constructor(select: (address: number) => void) {
    const choose = (square: number): void => {
      if (!this.#picture || square < 0 || square >= this.#picture.squares.length) return;
      this.#selected = square;
      select(square * this.#picture.cellsPerSquare);
    };
    this.#canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      const [column = 0, row = 0] = [offsetX, offsetY].map((offset) =>
        Math.floor((offset * devicePixelRatio) / this.#grid.pitch),
      );
      if (column < this.#grid.columns) choose(row * this.#grid.columns + column);
    });
    this.#canvas.addEventListener("keydown", (event) => {
      const { columns } = this.#grid;
      const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      choose(this.#selected === undefined ? 0 : this.#selected + step);
    });
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
    const keys = LEGEND.map(([name, square]) => {
      const swatch = html("canvas", { width: 28, height: 28 });
      drawSquare(swatch.getContext("2d") as Pen, square, 14, 14, 28, "#888");
      return html("span", {}, [swatch, name]);
    });
    byId("legend").append(...keys, this.#addressKey);
  }

  /** What the chip calls the address at its memory port, which has a ring around it. */
  set addressName(name: string) {
    this.#addressKey.textContent = `◯ ${name}`;
  }

  show(picture: MemoryPicture, address: number): void {
    const { census, selected, cellsPerSquare } = picture;
    [this.#picture, this.#address, this.#selected] = [
      picture,
      address,
      selected && Math.floor(selected.address / cellsPerSquare),
    ];
    const scale = cellsPerSquare > 1 ? `; ${cellsPerSquare} cells to a square` : "";
    byId("census").textContent =
      `${grouped(census.live.total)} live, ${grouped(census.garbage.total)} garbage, ${grouped(census.free)} free${scale}`;
    byId("cell").textContent = selected?.text ?? "Select a cell to see its word, and why it is live.";
    this.#draw();
  }

  #draw(): void {
    if (!this.#picture) return;
    const [canvas, { squares, cellsPerSquare }] = [this.#canvas, this.#picture];
    const [width, height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    let columns = Math.max(1, Math.ceil(Math.sqrt((squares.length * width) / (height || 1))));
    while (columns < squares.length && (Math.ceil(squares.length / columns) * width) / columns > height)
      columns++;
    const pitch = Math.min(width / columns, height);
    this.#grid = { columns, pitch };
    Object.assign(canvas, { width, height });
    const [pen, ink] = [canvas.getContext("2d") as Pen, getComputedStyle(canvas).color];
    const centre = (square: number): [number, number] => [
      ((square % columns) + 0.5) * pitch,
      (Math.floor(square / columns) + 0.5) * pitch,
    ];
    for (const [at, square] of squares.entries()) drawSquare(pen, square, ...centre(at), pitch, ink);

    const reach = Math.max(5, 0.8 * pitch);
    Object.assign(pen, { strokeStyle: ink, lineWidth: 2 * devicePixelRatio });
    pen.beginPath();
    pen.arc(...centre(Math.floor(this.#address / cellsPerSquare)), reach, 0, 2 * Math.PI);
    pen.stroke();
    if (this.#selected === undefined) return;
    const [x, y] = centre(this.#selected);
    pen.strokeRect(x - 0.7 * reach, y - 0.7 * reach, 1.4 * reach, 1.4 * reach);
  }
}
