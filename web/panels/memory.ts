/** The map of memory: its cells, the collector's spaces under them, and its pointers and latest moves over them. */
import { grouped } from "../../base/wording.js";
import type { Kind } from "../../inspect/heap/heap-view.js";
import type { Diagram } from "../../rtl/chip.js";
import { byId, html, withHelp } from "../dom.js";
import { LOOKS, type Look, type MemoryPicture, TAGS } from "../protocol.js";
import { drawSquare, type Pen, Squares, STYLES } from "./squares.js";

/** The map is on light paper in a dark page too, so that black is black. */
const INK = "#111";
const SPACE_TINTS: readonly string[] = ["#ffefb0", "#d3f0d6", "#dbe8ff"];

/** In the order of their tags. */
const KINDS: Readonly<Record<Kind, string>> = {
  pair: "A pair holds two values, its car and its cdr. Lists, stacks and code are all chains of pairs.",
  capsule: "A capsule holds code with its environment: a typed function, or a recipe.",
  symbol: "A symbol is a name, such as NIL or T.",
  number: "A number has 28 bits.",
};

function key(name: string, help: string, square: number): HTMLElement {
  const swatch = html("canvas", { width: 28, height: 28 });
  drawSquare(swatch.getContext("2d") as Pen, square, 28);
  return html("span", withHelp(help), [swatch, name]);
}

function tag(pen: Pen, text: string, x: number, y: number, isAbove: boolean): void {
  const unit = 12 * devicePixelRatio;
  pen.font = `bold ${unit}px system-ui, sans-serif`;
  const width = pen.measureText(text).width + unit / 2;
  const left = Math.min(Math.max(0, x - width / 2), pen.canvas.width - width);
  const top = (isAbove && y > 2.2 * unit) || y > pen.canvas.height - 2.2 * unit ? y - 2.2 * unit : y + unit;
  line(pen, [x, y], [x, top + unit / 2]);
  pen.fillStyle = "#fff";
  pen.fillRect(left, top, width, 1.2 * unit);
  pen.strokeRect(left, top, width, 1.2 * unit);
  pen.fillStyle = INK;
  pen.fillText(text, left + unit / 4, top + 0.96 * unit);
}

function line(pen: Pen, from: readonly [number, number], to: readonly [number, number]): void {
  pen.beginPath();
  pen.moveTo(...from);
  pen.lineTo(...to);
  pen.stroke();
}

export class MemoryMap {
  readonly #canvas = byId<HTMLCanvasElement>("map");
  readonly #squares = new Squares();
  #diagram?: Pick<Diagram, "addressName" | "help">;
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
    const looks = Object.entries(STYLES).filter(([look]) => look !== "live" && look !== "mailbox");
    byId("legend").append(
      ...Object.entries(KINDS).map(([kind, help], at) => key(kind, help, at)),
      ...looks.map(([look, { name, help }]) => key(name, help, LOOKS.indexOf(look as Look) * TAGS)),
    );
  }

  load(diagram: Pick<Diagram, "addressName" | "help">): void {
    this.#diagram = diagram;
  }

  /** `address` is the one at the memory port. */
  show(picture: MemoryPicture, address: number): void {
    const { census, selected, cellsPerSquare, spaces, pointers } = picture;
    this.#picture = picture;
    this.#address = address;
    this.#selected = selected && Math.floor(selected.address / cellsPerSquare);
    const count = (look: Look, cells: number): HTMLElement =>
      html("span", withHelp(STYLES[look].help), [`${grouped(cells)} ${look}`]);
    const scale = cellsPerSquare > 1 ? `; ${cellsPerSquare} cells to a square` : "";
    byId("census").replaceChildren(
      count("live", census.live.total),
      ", ",
      count("garbage", census.garbage.total),
      ", ",
      count("free", census.free),
      scale,
    );
    byId("places").replaceChildren(
      ...spaces.map(({ name, from, to }, at) =>
        html("span", withHelp("A space is a part of memory that the collector treats as one."), [
          html("i", { style: `background: ${SPACE_TINTS[at % SPACE_TINTS.length]}` }),
          `${name} ${grouped(from)} to ${grouped(to)}`,
        ]),
      ),
      ...pointers.map(({ name, address: at }) =>
        html("span", withHelp(this.#diagram?.help[name.toLowerCase()]), [`${name} ${grouped(at)}`]),
      ),
      html("span", withHelp("The ring is on the cell that memory is asked for."), [
        `◯ ${this.#diagram?.addressName} ${grouped(address)}`,
      ]),
    );
    byId("cell").textContent = selected?.text ?? "Select a cell to see its word, and why it is live.";
    this.#draw();
  }

  #draw(): void {
    const [canvas, picture] = [this.#canvas, this.#picture];
    const [width = 0, height = 0] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.floor(size * devicePixelRatio),
    );
    if (!picture || width * height === 0) return;
    const { length } = picture.squares;
    let pitch = Math.max(1, Math.min(width, Math.floor(Math.sqrt((width * height) / length))));
    while (pitch > 1 && Math.ceil(length / Math.floor(width / pitch)) * pitch > height) pitch--;
    const columns = Math.floor(width / pitch);
    this.#grid = { columns, pitch };
    this.#squares.draw(picture.squares, columns, pitch);

    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d") as Pen;
    pen.clearRect(0, 0, width, height);
    for (const [at, { from, to }] of picture.spaces.entries()) {
      pen.fillStyle = SPACE_TINTS[at % SPACE_TINTS.length] ?? "";
      this.#fillRun(pen, Math.floor(from / picture.cellsPerSquare), Math.ceil(to / picture.cellsPerSquare));
    }
    pen.drawImage(this.#squares.canvas, 0, 0);
    this.#drawMarks(pen, picture);
  }

  /** The squares from one up to another. */
  #fillRun(pen: Pen, first: number, end: number): void {
    const { columns, pitch } = this.#grid;
    for (let row = Math.floor(first / columns); row * columns < end; row++) {
      const left = Math.max(0, first - row * columns);
      const right = Math.min(columns, end - row * columns);
      pen.fillRect(left * pitch, row * pitch, (right - left) * pitch, pitch);
    }
  }

  #drawMarks(pen: Pen, { cellsPerSquare, moves, pointers, selected }: MemoryPicture): void {
    const { columns, pitch } = this.#grid;
    const centre = (address: number): [number, number] => {
      const square = Math.floor(address / cellsPerSquare);
      return [((square % columns) + 0.5) * pitch, (Math.floor(square / columns) + 0.5) * pitch];
    };
    Object.assign(pen, { strokeStyle: "#7a3fd0", lineWidth: 1.5 * devicePixelRatio });
    for (const [from, to] of moves) line(pen, centre(from), centre(to));

    const reach = Math.max(5 * devicePixelRatio, 0.7 * pitch);
    Object.assign(pen, { strokeStyle: INK, lineWidth: devicePixelRatio });
    for (const [at, { name, address }] of pointers.entries())
      tag(pen, name, ...centre(address), at % 2 === 1);
    pen.lineWidth = 2 * devicePixelRatio;
    pen.beginPath();
    pen.arc(...centre(this.#address), reach, 0, 2 * Math.PI);
    pen.stroke();
    if (!selected) return;
    const [x, y] = centre(selected.address);
    Object.assign(pen, { strokeStyle: "#d0006f", lineWidth: 3 * devicePixelRatio });
    pen.strokeRect(x - 0.85 * reach, y - 0.85 * reach, 1.7 * reach, 1.7 * reach);
  }
}
