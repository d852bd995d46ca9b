/** The panel of the heap as a graph. It has as many slots as fit, and asks for cells to fill about half of them. */
import { counted } from "../../../base/wording.js";
import type { Graph } from "../../../inspect/heap/graph.js";
import { byId, onClick, svg } from "../../dom.js";
import type { Frame } from "../../protocol.js";
import { type Key, showLegend } from "../keys.js";
import { drawGraph } from "./drawing.js";
import { type Grid, type Placement, place, type Slot } from "./placement.js";
import { cornerOf, MARGIN, PITCH } from "./routes.js";

const FULLNESS = 0.5;
const MOST_CELLS = 80;
/** A panel of this size draws at the natural scale. */
const NATURAL = { width: 760, height: 400 } as const;
const NARROW = 500;
const LEAST_SCALE = 0.86;
const LAPTOP_SCALE = 0.95;
const MOST_SCALE = 1.3;
/** For the roots, and what hangs from them. */
const LEAST_ROWS = 6;

const GLIDE_MS = 300;
const STILLNESS: MediaQueryList = matchMedia("(prefers-reduced-motion)");

const IN_A_RUN: readonly Key[] = ["new", "changed", "garbage"];
const IN_A_COLLECTION: readonly Key[] = ["white", "grey", "black", "garbage"];

export class HeapGraph {
  readonly #pane = byId("graph");
  #graph?: Graph;
  #placement?: Placement;
  #size = { width: 0, height: 0 };
  #chosen?: number;
  #drawnAt = 0;
  #hasBegun = false;

  /** `resized` is told when `room` may have changed. */
  constructor(select: (address: number | undefined) => void, resized: () => void) {
    this.#pane.addEventListener("pointerdown", ({ target }) => {
      const pressed = (target as Element).closest("[data-address]")?.getAttribute("data-address");
      const address = pressed ? Number(pressed) : undefined;
      if (address !== undefined || this.#chosen !== undefined)
        select(address === this.#chosen ? undefined : address);
    });
    onClick("tidy", () => this.#draw(true));
    new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = this.#pane;
      if (width * height === 0) return;
      this.#size = { width, height };
      this.#draw();
      resized();
    }).observe(this.#pane);
  }

  /** For how many cells. */
  get room(): number {
    const { columns, rows } = this.#grid;
    return Math.min(MOST_CELLS, Math.round(FULLNESS * columns * rows));
  }

  /** The next picture is laid out afresh. */
  forget(): void {
    this.#placement = undefined;
  }

  /** With `welcomes`, the welcome takes the place of the empty graph until the first step. */
  show({ pictures: { graph, subject }, position, isCollecting }: Frame, welcomes: boolean): void {
    this.#hasBegun ||= position.clock.cycle > 0;
    const isWelcoming = welcomes && !this.#hasBegun;
    byId("welcome").hidden = !isWelcoming;
    byId("heap-panel").classList.toggle("welcoming", isWelcoming);
    this.#chosen = subject?.isChosen ? subject.address : undefined;
    if (!graph || graph === this.#graph) return;
    this.#graph = graph;
    const near = subject?.isChosen ? `cell ${subject.address} and the roots` : "the roots";
    byId("heap-note").textContent =
      `the cells near ${subject && !subject.isChosen ? "the collector's work" : near}`;
    this.#showKeys(graph, isCollecting);
    this.#draw();
  }

  get #scale(): number {
    const { width, height } = this.#size;
    const fitting = Math.min(width / NATURAL.width, height / NATURAL.height);
    const usual = Math.min(MOST_SCALE, Math.max(width < NARROW ? LEAST_SCALE : LAPTOP_SCALE, fitting));
    return Math.min(usual, height / (MARGIN.top + LEAST_ROWS * PITCH.down - PITCH.down / 6)) || 1;
  }

  get #grid(): Grid {
    const { width, height } = this.#size;
    return {
      columns: Math.max(2, Math.floor((width / this.#scale - MARGIN.left + PITCH.across / 8) / PITCH.across)),
      rows: Math.max(LEAST_ROWS, Math.floor((height / this.#scale - MARGIN.top) / PITCH.down + 0.1)),
    };
  }

  #showKeys({ cells }: Graph, isCollecting: boolean): void {
    const isColoured = isCollecting || cells.some(({ look }) => look === "black" || look === "grey");
    showLegend(byId("graph-keys"), [
      ...(isColoured ? IN_A_COLLECTION : IN_A_RUN),
      ...(cells.some(({ look }) => look === "reversed") ? ["back" as const] : []),
      ...(cells.some(({ was }) => was !== undefined) ? ["stale" as const] : []),
    ]);
  }

  #draw(isAfresh = false): void {
    const { width, height } = this.#size;
    if (!this.#graph || width === 0) return;
    const before = this.#placement;
    this.#placement = place(this.#graph, this.#grid, isAfresh ? undefined : before);
    const attributes = {
      viewBox: `0 0 ${width / this.#scale} ${height / this.#scale}`,
      role: "img",
      "aria-label": `The roots, and ${counted(this.#placement.slots.size, "cell")} as boxes and pointers`,
    };
    this.#pane.replaceChildren(svg("svg", attributes, drawGraph(this.#graph, this.#placement)));
    const isLeisurely = performance.now() - this.#drawnAt > GLIDE_MS / 2 && !STILLNESS.matches;
    this.#drawnAt = performance.now();
    if (before && isLeisurely) this.#glide(before, this.#placement);
  }

  /** When cells must move, the eye can follow them. */
  #glide(before: Placement, now: Placement): void {
    const at = (slot: Slot): string => `translate(${cornerOf(slot).join("px, ")}px)`;
    const moves = [...now.slots].flatMap(([id, slot]) => {
      const [from, to] = [at(before.slots.get(id) ?? slot), at(slot)];
      return from === to ? [] : [{ id, transform: [from, to] }];
    });
    const timing = { duration: GLIDE_MS, easing: "ease-in-out" };
    for (const { id, transform } of moves)
      this.#pane.querySelector(`[data-id="${id}"]`)?.animate({ transform }, timing);
    for (const arrows of moves.length > 0 ? this.#pane.querySelectorAll(".arrows") : [])
      arrows.animate({ visibility: ["hidden", "hidden"] }, timing);
  }
}
