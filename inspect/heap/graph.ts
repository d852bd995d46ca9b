/** The heap as a graph of roots, cells and pointers. A cell is known by its identity, so it is the same cell after it moves. */
import { printable, shortened } from "../../base/wording.js";
import { MADE } from "../../rtl/test-bench/tracker.js";
import { collectorOf, FIXED_CELLS } from "../../sim/collector/liveness.js";
import type { Heap } from "../../sim/heap.js";
import { captionsIn, codeLabel } from "./captions.js";
import { FIELDS, type HeapView, type Kind } from "./heap-view.js";
import { type Look, looksIn, storedIn } from "./looks.js";
import { ancestorsOf, neighbourhood } from "./neighbourhood.js";
import { allRoots, describeRegisters, mainRoots } from "./registers.js";

/** Of the picture's height. */
const SHARES: Readonly<Record<string, number>> = { s: 2, e: 3, c: 1, d: 2 };
/** After a leap that makes more cells than this, nearly all would stand out. */
const MOST_NEW = 200;
const TEXT_WIDTH = 40;
const CODE_WIDTH = 24;

/** What a root or a field holds. */
export interface Pointer {
  /** The identity of a cell in the picture. */
  readonly to?: number;
  /** Otherwise an atom, a word for some code, or `…`. */
  readonly text?: string;
  /** The cell that the text stands for. */
  readonly address?: number;
  /** Of that cell, if it is an atom's. */
  readonly look?: Look;
  /** It still has the address that the cell has left, where the forwarding pointer is. */
  readonly isStale?: boolean;
  /** The marker has turned it round: to a cell in the picture or, if null, to another. */
  readonly back?: number | null;
}

export interface GraphCell {
  readonly id: number;
  readonly address: number;
  /** Where it was before it moved. */
  readonly was?: number;
  readonly kind: Kind;
  readonly look: Look;
  readonly caption: string;
  /** The root that it belongs beside, whichever leads to it. */
  readonly home?: string;
  /** A car and a cdr, or an atom's text alone. */
  readonly fields: readonly Pointer[];
  /** Since the picture before. One that is `dropped` has just become garbage, and is shown one last time. */
  readonly change?: "new" | "changed" | "dropped";
  readonly role?: "focus" | "chosen" | "path";
  /** The collector's registers that point to it. */
  readonly registers: readonly string[];
}

export interface GraphRoot {
  readonly name: string;
  readonly pointer: Pointer;
  /** Of the picture's height, for what it leads to. With 0 it uses the next root's, and a scratch root has none. */
  readonly share?: number;
}

export interface Graph {
  readonly roots: readonly GraphRoot[];
  /** Whether the program is running, so that its lists are being pushed on. */
  readonly isGrowing: boolean;
  /** Graphs of one scene are meant to be alike. Each collection that is shown cell by cell is a scene of its own. */
  readonly scene: number;
  readonly cells: readonly GraphCell[];
}

export interface GraphOptions {
  readonly limit: number;
  /** Gives code its cells too, as a collector sees them. */
  readonly showsEveryCell: boolean;
  /** Addresses as they are now. */
  readonly focus: readonly number[];
  readonly chosen?: number;
}

/** A graph, with what it takes to tell what has changed since. */
interface Drawn extends Graph {
  readonly cycle: number;
  readonly made: number;
  /** By identity, each cell's look and the identities in its fields. */
  readonly states: ReadonlyMap<number, string>;
}

function atomText(heap: Heap, ref: number): string {
  return shortened(printable(String(heap.valueAt(ref))), TEXT_WIDTH);
}

/** Draws a run's heap at one cycle after another, so that each picture is as like the last as it can be. */
export class GraphMaker {
  #last?: Drawn;
  #before?: Drawn;

  graphOf(view: HeapView, options: GraphOptions): Graph {
    if (this.#last?.cycle !== view.cycle) this.#before = this.#last;
    this.#last = new Drawing(view, options, this.#before).finish();
    const { roots, cells, isGrowing, scene } = this.#last;
    return { roots, cells, isGrowing, scene };
  }
}

/** Unless it says otherwise, an address here is as the pause began. */
class Drawing {
  readonly #view: HeapView;
  readonly #heap: Heap;
  readonly #before?: Drawn;
  readonly #lookOf: (address: number) => Look;
  readonly #showsEveryCell: boolean;
  readonly #focus: readonly number[];
  readonly #chosen?: number;
  readonly #roots: readonly string[];
  readonly #shown: ReadonlySet<number>;

  constructor(view: HeapView, { limit, showsEveryCell, focus, chosen }: GraphOptions, before?: Drawn) {
    this.#view = view;
    this.#heap = view.settled;
    this.#before = before;
    this.#lookOf = looksIn(view);
    this.#showsEveryCell = showsEveryCell || view.collecting;
    this.#focus = focus.map((address) => view.addressBefore(address));
    this.#chosen = chosen === undefined ? undefined : view.addressBefore(chosen);
    // The scratch roots hold what is being built, so they matter only to a collector.
    this.#roots = view.collecting ? allRoots(view.settled) : mainRoots(view.settled);
    this.#shown = new Set(
      neighbourhood(view, {
        roots: this.#roots
          .filter((name) => name !== "c" || this.#showsEveryCell)
          .map((name) => this.#heap.register(name)),
        focus: this.#focus,
        chosen: this.#chosen,
        kept: view.collecting && before?.scene === this.#scene ? this.#stillThere() : [],
        limit,
        hasBox: (address) => this.#hasBox(address),
      }),
    );
  }

  finish(): Drawn {
    const [view, heap] = [this.#view, this.#heap];
    const { chip } = heap.loaded.bench;
    const captions = captionsIn(heap);
    const pointers = view.collecting ? collectorOf(heap).pointers : [];
    const path = this.#chosen === undefined ? [] : ancestorsOf(view, this.#chosen, this.#shown.size);
    const dropped = this.#stillThere().filter(
      (address) => view.useOf(address) === "garbage" && !this.#shown.has(address) && !view.collecting,
    );
    const states = new Map<number, string>();
    const cells = [...this.#shown, ...dropped].map((before): GraphCell => {
      const id = heap.identityOf(before);
      const address = view.addressAfter(before);
      const isGone = view.now.identityOf(address) !== id;
      const look = isGone ? "free" : this.#lookOf(address);
      const fields = this.#fieldsOf(before, look);
      states.set(id, [look, ...FIELDS.map((field) => heap.identityOf(heap.follow(before, field)))].join());
      return {
        id,
        address,
        was: view.forwardedFrom(address),
        kind: heap.cellAt(before).tag,
        look,
        caption: view.useOf(before) === "live" ? printable(captions.of(before)) : "",
        home: captions.isEnvironment(before) ? "E" : undefined,
        fields,
        change: this.#shown.has(before) ? this.#changeOf(id, states.get(id)) : "dropped",
        role: this.#roleOf(before, path),
        registers: pointers
          .filter((name) => view.now.pointer(name) === address)
          .map((name) => name.toUpperCase()),
      };
    });
    const roots = this.#roots.map((name) => ({
      name: name.toUpperCase(),
      pointer: this.#root(name),
      share: name === chip.top ? 0 : SHARES[name],
    }));
    return {
      roots,
      cells,
      isGrowing: !this.#showsEveryCell,
      scene: this.#scene,
      states,
      cycle: view.cycle,
      made: this.#made,
    };
  }

  get #made(): number {
    const { tracker } = this.#heap.loaded.bench;
    return tracker ? this.#heap.state.get(tracker.made) : 0;
  }

  get #scene(): number {
    return this.#showsEveryCell ? this.#view.now.state.counts.collections : -1;
  }

  #hasBox(ref: number): boolean {
    if (ref < FIXED_CELLS.length || ref >= this.#heap.size) return false;
    // An atom is written in the field that points to it, unless it is what the collector is working on.
    if (this.#heap.isAtom(ref)) return ref === this.#focus[0];
    return this.#showsEveryCell || !this.#heap.siteAt(ref);
  }

  /** The cells of the picture before that have kept their addresses. */
  #stillThere(): number[] {
    return (this.#before?.cells ?? []).flatMap(({ id, address, was = address, change }) =>
      change === "dropped"
        ? []
        : [...new Set([address, was])].filter((at) => this.#heap.identityOf(at) === id),
    );
  }

  #changeOf(id: number, state: string | undefined): GraphCell["change"] {
    const before = this.#before;
    if (!before || before.cycle > this.#view.cycle || this.#view.collecting) return undefined;
    if (id >= MADE + before.made) return this.#made - before.made > MOST_NEW ? undefined : "new";
    return (before.states.get(id) ?? state) === state ? undefined : "changed";
  }

  #roleOf(address: number, path: readonly number[]): GraphCell["role"] {
    if (address === this.#chosen) return "chosen";
    if (address === this.#focus.find((cell) => this.#shown.has(cell))) return "focus";
    return path.includes(address) ? "path" : undefined;
  }

  /** `held` is what the root or the field holds now. */
  #pointer(ref: number, held: number): Pointer {
    const heap = this.#heap;
    const isStale = ref >= 0 && held === this.#view.forwardedFrom(this.#view.addressAfter(ref));
    if (this.#shown.has(ref)) return { to: heap.identityOf(ref), isStale };
    const address = ref >= 0 ? this.#view.addressAfter(ref) : undefined;
    const hasOwnCell = address !== undefined && ref >= FIXED_CELLS.length;
    const look = hasOwnCell ? this.#lookOf(address) : undefined;
    if (heap.isAtom(ref)) return { text: atomText(heap, ref), address, look };
    const site = this.#showsEveryCell ? undefined : heap.siteAt(ref);
    return { text: site ? codeLabel(site) : "…", address };
  }

  #root(name: string): Pointer {
    const heap = this.#heap;
    const ref = heap.register(name);
    if (name === heap.loaded.bench.chip.top && heap.top === undefined) return { text: "empty" };
    if (name === "c" && !this.#showsEveryCell)
      return { text: printable(describeRegisters(heap, CODE_WIDTH).c), address: ref >= 0 ? ref : undefined };
    return this.#pointer(ref, this.#view.now.register(name));
  }

  #fieldsOf(address: number, look: Look): Pointer[] {
    const [view, heap] = [this.#view, this.#heap];
    if (look === "free" || look === "reserved") return [{ text: look }];
    if (heap.isAtom(address)) return [{ text: atomText(heap, address) }];
    const turned = view.reversedField(address);
    return FIELDS.map((field) => {
      const held = storedIn(view, view.addressAfter(address), field);
      const ref = heap.follow(address, field);
      // An arrow from garbage to a live cell would only be in the way.
      const isIdle = look === "garbage" && this.#shown.has(ref) && view.useOf(ref) === "live";
      const pointer = isIdle ? { text: "…", address: view.addressAfter(ref) } : this.#pointer(ref, held);
      if (field !== turned) return pointer;
      return { ...pointer, back: this.#shown.has(held) ? heap.identityOf(held) : null };
    });
  }
}
