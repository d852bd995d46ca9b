/** What the map of memory shows, and the cell that is selected in it. */
import { formatPath, type HeapView } from "../../index.js";
import { KIND_COLOURS, layOutMap } from "../../inspect/pictures/memory-map.js";
import { LOOKS, type Look, type MemoryPicture, TAGS } from "../protocol.js";

const KINDS: readonly string[] = Object.keys(KIND_COLOURS);
const MOVES_SHOWN = 4;

function lookOf(view: HeapView, address: number): Look {
  const use = view.useOf(address);
  const movement = view.collecting ? view.movement(address) : undefined;
  if (movement === "from") return "moved";
  if (!movement && use !== "live" && use !== "garbage") return use;
  if (view.isGrey(address)) return "grey";
  if (view.isReversed(address)) return "reversed";
  return movement || view.isMarked(address) ? "black" : use;
}

function describeCell(view: HeapView, address: number): string {
  const { word, meaning, use, marked, reversed, moved, grey } = view.cell(address);
  const before = view.addressBefore(address);
  const state = [
    moved === "to" ? `moved here from ${before}` : moved ? "moved away" : use,
    marked && "marked",
    grey && "not yet scanned",
    reversed && "a pointer is reversed",
  ];
  const path = view.why(before);
  const why = path
    ? `${formatPath(path)}${path.holder ? `, through ${path.holder}` : ""}`
    : "no root reaches it";
  return `${address}: ${word}  ${meaning}  (${state.filter(Boolean).join(", ")})\n${why}`;
}

export class MemoryPainter {
  /** A cell that is in use is followed when it moves. Any other is only an address. */
  #selected?: { address: number; readonly identity?: number };

  select(view: HeapView, address: number): void {
    const movement = view.movement(address);
    const isInUse = movement ? movement === "to" : ["live", "garbage"].includes(view.useOf(address));
    this.#selected = { address, identity: isInUse ? view.identityOf(address) : undefined };
  }

  paint(view: HeapView): MemoryPicture {
    const { squares: addresses, cellsPerSquare } = layOutMap(view);
    const squares = new Uint8Array(addresses.length);
    const arrivals: number[] = [];
    for (let at = 0; at < squares.length; at++) {
      const address = addresses[at] ?? 0;
      squares[at] = LOOKS.indexOf(lookOf(view, address)) * TAGS + KINDS.indexOf(view.kindOf(address));
      if (view.collecting && view.movement(address) === "to") arrivals.push(address);
    }
    const moves = arrivals.slice(-MOVES_SHOWN).map((to) => [view.addressBefore(to), to] as const);
    const selected = this.#follow(view);
    return { ...view.layout(), squares, cellsPerSquare, census: view.census(), moves, selected };
  }

  #follow(view: HeapView): MemoryPicture["selected"] {
    const selected = this.#selected;
    if (!selected) return undefined;
    if (selected.identity) selected.address = view.find(selected.identity) ?? selected.address;
    return { address: selected.address, text: describeCell(view, selected.address) };
  }
}
