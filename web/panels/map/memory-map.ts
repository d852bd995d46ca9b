/** The panel of the map of memory. It shows all of it or, zoomed in, a run of addresses. */
import { grouped } from "../../../base/wording.js";
import { LOOKS } from "../../../inspect/heap/looks.js";
import type { Schematic } from "../../../rtl/chip.js";
import { byId, html, onClick, svg, withHelp } from "../../dom.js";
import { type Frame, type MemoryPicture, type Outlook, type Subject, TAGS } from "../../protocol.js";
import { helpOnKey, type Key, showLegend } from "../keys.js";
import { type MapGrid, Marks, type Pointer } from "./marks.js";
import { Squares } from "./squares.js";

/** In pixels: the room above, for a digit of an address, for the names on the right, and for the largest square. */
const TOP = 7;
const DIGIT = 6.2;
const NOTES = 96;
const MOST_PITCH = 40;
/** It zooms no further in than to about this many cells. */
const FEWEST_CELLS = 64;
const ALWAYS: readonly Key[] = ["garbage", "free", "mailbox"];
const SHAPES = "A square is a pair, a circle a number, a triangle a symbol, and a diamond a capsule.";
const DARK: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");

export class MemoryMap {
  readonly #pane = byId("map");
  readonly #canvas = html("canvas");
  readonly #under = svg("svg");
  readonly #over = svg("svg");
  readonly #squares = new Squares(this.#canvas);
  readonly #pan = byId<HTMLInputElement>("pan");
  #schematic?: Schematic;
  #picture?: MemoryPicture;
  #subject?: Subject;
  #pointers: readonly Pointer[] = [];
  #size = { width: 0, height: 0 };
  #grid: MapGrid = { columns: 1, pitch: 1, height: 1 };
  #window: NonNullable<Outlook["map"]> = { zoom: 0 };

  /** `moved` is told when `window` has changed. */
  constructor(select: (address: number | undefined) => void, moved: () => void) {
    const turnTo = (window: NonNullable<Outlook["map"]>): void => {
      this.#window = window;
      moved();
    };
    const choose = (address: number): void => {
      if (address < 0 || address >= (this.#picture?.census.cells ?? 0)) return;
      turnTo({ zoom: this.#window.zoom });
      select(address);
    };
    this.#pane.style.setProperty("--top", `${TOP}px`);
    this.#pane.append(this.#under, this.#canvas, this.#over);
    this.#pane.dataset.help = `${SHAPES} Click one to see its pointers, and its path from a root.`;
    this.#canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      const { columns, pitch } = this.#grid;
      const { first = 0, end = 0, cellsPerSquare = 1 } = this.#picture ?? {};
      const address =
        first + cellsPerSquare * (Math.floor(offsetY / pitch) * columns + Math.floor(offsetX / pitch));
      if (address === this.#chosen) select(undefined);
      else if (address < end) choose(address);
    });
    this.#pane.addEventListener("keydown", (event) => {
      const { columns } = this.#grid;
      const { first = 0, cellsPerSquare = 1 } = this.#picture ?? {};
      const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      choose(this.#chosen === undefined ? first : this.#chosen + step * cellsPerSquare);
    });
    onClick("zoom-in", () => turnTo({ zoom: this.#window.zoom + 1 }));
    onClick("zoom-out", () => turnTo({ zoom: Math.max(0, this.#window.zoom - 1) }));
    this.#pan.addEventListener("input", () => turnTo({ ...this.#window, first: Number(this.#pan.value) }));
    DARK.addEventListener("change", () => this.#draw());
    new ResizeObserver(() => {
      this.#size = { width: this.#pane.clientWidth, height: this.#pane.clientHeight };
      this.#draw();
    }).observe(this.#pane);
  }

  get window(): NonNullable<Outlook["map"]> {
    return this.#window;
  }

  /** From now on it keeps the cell that matters in sight, wherever the user has panned to. */
  follow(): void {
    this.#window = { zoom: this.#window.zoom };
  }

  load(schematic: Schematic): void {
    this.#schematic = schematic;
  }

  show({ pictures: { memory, subject }, position, story }: Frame): void {
    if (!memory) return;
    const { census, first, end, cellsPerSquare } = memory;
    const helpOn = (name: string): string | undefined =>
      this.#schematic?.parts.find(({ id }) => id === name.toLowerCase())?.help;
    const port = {
      name: this.#schematic?.addressName ?? "",
      address: position.clock.cell,
      help: "The cell that memory is asked for in this clock.",
    };
    this.#picture = memory;
    this.#subject = subject;
    this.#pointers = [
      ...memory.pointers.map((pointer) => ({ ...pointer, help: helpOn(pointer.name) })),
      ...(story ? [] : [port]),
    ];
    const count = (key: Key, cells: number): HTMLElement =>
      html("span", withHelp(helpOnKey(key)), [`${grouped(cells)} ${key}`]);
    byId("census").replaceChildren(
      count("live", census.live.total),
      ", ",
      count("garbage", census.garbage.total),
      ", ",
      count("free", census.free),
      cellsPerSquare > 1 ? `; ${cellsPerSquare} to a square` : "",
    );
    const isWhole = end - first === census.cells;
    byId<HTMLButtonElement>("zoom-out").disabled = isWhole;
    byId<HTMLButtonElement>("zoom-in").disabled = end - first < 2 * FEWEST_CELLS;
    Object.assign(this.#pan, { hidden: isWhole, max: census.cells - (end - first), value: first });
    byId("cell").textContent = subject?.text ?? "Click a cell, here or in the graph, to see why it is live.";
    byId("cell").dataset.help = subject ? `In hexadecimal, cell ${subject.address} is ${subject.word}.` : "";
    this.#showKeys(memory);
    this.#draw();
  }

  get #chosen(): number | undefined {
    return this.#subject?.isChosen ? this.#subject.address : undefined;
  }

  #showKeys({ squares }: MemoryPicture): void {
    const isThere = new Uint8Array(LOOKS.length);
    for (const square of squares) isThere[Math.floor(square / TAGS)] = 1;
    const keys = LOOKS.filter((look, at) => isThere[at] || ALWAYS.includes(look));
    showLegend(byId("legend"), keys);
  }

  #draw(): void {
    const picture = this.#picture;
    if (!picture) return;
    const left = Math.round(8 + DIGIT * String(picture.census.cells).length);
    const [width = 0, height = 0] = [this.#size.width - left - NOTES, this.#size.height - TOP - 2].map(
      (size) => Math.floor(size * devicePixelRatio),
    );
    if (width <= 0 || height <= 0) return;
    const { length } = picture.squares;
    let pitch = Math.max(
      1,
      Math.floor(Math.min(MOST_PITCH * devicePixelRatio, Math.sqrt((width * height) / length), width)),
    );
    while (pitch > 1 && Math.ceil(length / Math.floor(width / pitch)) * pitch > height) pitch--;
    const columns = Math.floor(width / pitch);
    this.#grid = { columns, pitch: pitch / devicePixelRatio, height: this.#size.height - TOP };
    this.#pane.style.setProperty("--left", `${left}px`);
    this.#squares.draw(picture.squares, columns, pitch, DARK.matches);
    const marks = new Marks(picture, this.#grid);
    this.#under.replaceChildren(...marks.under());
    this.#over.replaceChildren(...marks.over(this.#pointers, this.#subject));
  }
}
