/** Makes the pictures that are in view: the graph, the map and the schematic's activity. It follows the cell that is chosen in them. */
import { formatPath, type HeapView } from "../../index.js";
import type { Story } from "../../inspect/debug/step-story.js";
import { GraphMaker } from "../../inspect/heap/graph.js";
import { FIELDS, KINDS } from "../../inspect/heap/heap-view.js";
import { LOOKS, looksIn, storedIn } from "../../inspect/heap/looks.js";
import { ancestorsOf } from "../../inspect/heap/neighbourhood.js";
import { layOutMap } from "../../inspect/pictures/memory-map.js";
import type { LiveSchematic } from "../../inspect/pictures/schematic.js";
import { type MemoryPicture, type Outlook, type Pictures, type Subject, TAGS } from "../protocol.js";

/** Of a path from a root. */
const MOST_LEGS = 24;
const SHOWN_BY_ZOOM: number = 1 / 4;

function describeCell(view: HeapView, address: number, namesHolder: boolean): string {
  const { meaning, use, marked, reversed, moved, grey } = view.cell(address);
  const before = view.addressBefore(address);
  const state = [
    moved === "to" ? `moved here from ${before}` : moved ? "moved away" : use,
    marked && "marked",
    grey && "not yet scanned",
    reversed && "a pointer is reversed",
  ];
  const path = view.why(before);
  const why = path
    ? `${formatPath(path)}${path.holder && namesHolder ? `, through ${path.holder}` : ""}`
    : "no root reaches it";
  return `${address}: ${meaning} (${state.filter(Boolean).join(", ")})\n${why}`;
}

function subjectAt(view: HeapView, address: number, isChosen: boolean): Subject {
  const before = view.addressBefore(address);
  const isInUse = ["live", "garbage"].includes(view.useOf(before)) && !view.settled.isAtom(before);
  const ancestors = isChosen ? ancestorsOf(view, before, MOST_LEGS) : [];
  return {
    address,
    isChosen,
    word: view.cell(address).word,
    text: describeCell(view, address, isChosen),
    targets: isInUse ? FIELDS.map((field) => storedIn(view, address, field)).filter((ref) => ref > 0) : [],
    path: [...ancestors.map((cell) => view.addressAfter(cell)).reverse(), address],
    root: isChosen && ancestors.length < MOST_LEGS ? view.why(ancestors.at(-1) ?? before)?.root : undefined,
    move: before === address ? undefined : [before, address],
  };
}

export class Painter {
  readonly #graphs = new GraphMaker();
  readonly #schematic: LiveSchematic;
  /** A cell that is in use is followed when it moves. Any other is only an address. */
  #chosen?: { address: number; readonly identity?: number };
  /** The first address on the map. */
  #first = 0;

  constructor(schematic: LiveSchematic) {
    this.#schematic = schematic;
  }

  choose(view: HeapView, address: number | undefined): void {
    this.#chosen = undefined;
    if (address === undefined || address >= view.size) return;
    const movement = view.movement(address);
    const isInUse = movement ? movement === "to" : ["live", "garbage"].includes(view.useOf(address));
    this.#chosen = { address, identity: isInUse ? view.identityOf(address) : undefined };
  }

  paint(view: HeapView, { graph, map, schematic }: Outlook, story: Story | undefined): Pictures {
    const chosen = graph || map ? this.#follow(view) : undefined;
    const focus = story?.focus ?? [];
    const address = chosen ?? focus[0];
    const subject = address === undefined ? undefined : subjectAt(view, address, chosen !== undefined);
    return {
      graph: graph && this.#graphs.graphOf(view, { ...graph, focus, chosen }),
      memory: map && this.#map(view, map, address),
      activity: schematic && this.#schematic.activityIn(view.now),
      subject: subject && { ...subject, move: story?.move ?? subject.move },
    };
  }

  #map(view: HeapView, { zoom, first: asked }: NonNullable<Outlook["map"]>, wanted?: number): MemoryPicture {
    const span = Math.ceil(view.size * SHOWN_BY_ZOOM ** zoom);
    const isInSight = wanted === undefined || (wanted >= this.#first && wanted < this.#first + span);
    const start = asked ?? (isInSight ? this.#first : wanted - Math.floor(span / 2));
    const first = Math.max(0, Math.min(view.size - span, start));
    this.#first = first;
    const { squares: addresses, cellsPerSquare } = layOutMap(view, first, first + span);
    const lookOf = looksIn(view);
    const squares = Uint8Array.from(
      addresses,
      (address) => LOOKS.indexOf(lookOf(address)) * TAGS + KINDS.indexOf(view.kindOf(address)),
    );
    return {
      ...view.layout(),
      squares,
      first,
      end: first + span,
      cellsPerSquare,
      tables: view.tables(),
      census: view.census(),
    };
  }

  #follow(view: HeapView): number | undefined {
    const chosen = this.#chosen;
    if (chosen?.identity) chosen.address = view.find(chosen.identity) ?? chosen.address;
    return chosen?.address;
  }
}
