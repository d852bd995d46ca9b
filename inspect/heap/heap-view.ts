/** The heap at one cycle, as data. */
import { describeCell } from "../../assembler/print/listing.js";
import { boundsOf, type CellSet, type Collector } from "../../rtl/collector.js";
import { type Cell, TAG } from "../../rtl/word.js";
import {
  addressOf,
  collectorOf,
  extentOf,
  FIXED_CELLS,
  forEachIn,
  fromSpaceOf,
  isStarting,
  type Retention,
  retentionOf,
  USE,
  usesOf,
} from "../../sim/collector/liveness.js";
import { checkedAddress, type Heap } from "../../sim/heap.js";
import { brief } from "../../values/print.js";
import { type Path, Paths } from "./paths.js";
import { abbreviatingReader, describeRegisters, type RegisterTexts } from "./registers.js";

export type Kind = Cell["tag"];
export type Use = keyof typeof USE;
export type FieldName = (typeof FIELDS)[number];

export const FIELDS = ["car", "cdr"] as const;
/** By tag. */
export const KINDS = Object.keys(TAG) as Kind[];
const USES = Object.keys(USE) as Use[];

export interface Census {
  /** Live, garbage, free and reserved cells and the mailbox add up to this. */
  readonly cells: number;
  readonly live: Readonly<Record<Kind | "total", number>>;
  readonly garbage: Readonly<Record<Kind | "total", number>>;
  readonly free: number;
  /** What the collector keeps for itself, such as the space that it will copy to. */
  readonly reserved: number;
  readonly roots: readonly Retention[];
}

export interface CellView {
  readonly address: number;
  /** In hexadecimal. */
  readonly word: string;
  readonly meaning: string;
  readonly use: Use;
  readonly marked: boolean;
  /** Whether the collector has turned one of its pointers round. */
  readonly reversed: boolean;
  /** Present if, in this pause, it has moved from here or been copied to here. */
  readonly moved?: "from" | "to";
  /** Present if it is marked or copied, but its fields are still to be scanned. */
  readonly grey?: true;
}

/** How the collector has memory divided, and where its registers point. */
export interface Layout {
  readonly spaces: readonly { readonly name: string; readonly from: number; readonly to: number }[];
  readonly pointers: readonly { readonly name: string; readonly address: number }[];
}

function isIn({ from, to }: Layout["spaces"][number], address: number): boolean {
  return address >= from && address < to;
}

/** The sets of free cells that a collector links together, and so adds to a cell at a time. */
export function freeListsOf({ free }: Collector): Extract<CellSet, { head: string }>[] {
  return free.filter((set) => "head" in set);
}

function spacesIn(heap: Heap, which: "spaces" | "tables" = "spaces"): Layout["spaces"] {
  return (collectorOf(heap)[which] ?? []).map((space) => {
    const [from, to] = extentOf(heap, space);
    return { name: space.name, from, to };
  });
}

export class HeapView {
  readonly cycle: number;
  readonly size: number;
  /** During a collection, values and liveness are as they were when it began, and words are as they are now. */
  readonly collecting: boolean;
  /** The name of the collector's phase, during a pause. */
  readonly phase?: string;
  /** @internal The heap with no pointer reversed. */
  readonly settled: Heap;
  /** @internal The heap as its words are. */
  readonly now: Heap;
  readonly #uses: Uint8Array;
  readonly #grey = new Set<number>();
  readonly #spaces: Layout["spaces"];
  #paths?: Paths;
  /** By identity, the old address of each cell that has moved. */
  #departures?: Map<number, number>;
  /** By identity, the new address of each. */
  #arrivals?: Map<number, number>;
  /** By the address of a copy, that of the forwarding pointer to it. */
  #origins?: Map<number, number>;

  /** @internal */
  constructor(now: Heap, settled: Heap = now, phase?: string) {
    this.cycle = now.state.counts.cycles;
    this.size = now.size;
    this.collecting = settled !== now;
    this.phase = phase;
    this.settled = settled;
    this.now = now;
    this.#uses = usesOf(settled);
    const { grey } = collectorOf(now);
    this.#spaces = spacesIn(settled);
    forEachIn(now, grey, (entry) => this.#grey.add(now.follow(entry, "car")));
    // What a sweep has put on the free list so far.
    for (const list of this.collecting ? freeListsOf(collectorOf(now)) : []) {
      // In the middle of a pause its register may hold anything, so it counts only up to a cell that is in use.
      let isSound = true;
      forEachIn(now, list, (cell) => {
        isSound &&= this.#uses[cell] === USE.garbage || this.#uses[cell] === USE.free;
        if (isSound) this.#uses[cell] = USE.free;
      });
    }
  }

  useOf(address: number): Use {
    return USES[this.#uses[address] ?? 0] as Use;
  }

  kindOf(address: number): Kind {
    return KINDS[this.#heapFor(address).tagAt(address)] as Kind;
  }

  isMarked(address: number): boolean {
    return this.now.collectorBits(address) > 1;
  }

  isReversed(address: number): boolean {
    return this.reversedField(address) !== undefined;
  }

  /** @internal The field that the marker has turned round, if there is one. */
  reversedField(address: number): FieldName | undefined {
    if (!this.collecting || this.#uses[address] !== USE.live) return undefined;
    if (!this.isMarked(address) || this.movement(address)) return undefined;
    return FIELDS.findLast(
      (field) => this.now.follow(address, field) !== this.settled.follow(address, field),
    );
  }

  /** Whether the collector has come to it, but not yet to its fields. A copy is grey while it points into the space that it left. */
  isGrey(address: number): boolean {
    if (this.#grey.has(address)) return true;
    if (this.#pointsIntoFromSpace(address)) return true;
    if (!this.collecting || this.movement(address) !== "to") return false;
    const left = this.#spaces.find((space) => isIn(space, this.addressBefore(address)));
    if (!left || isIn(left, address)) return false;
    const refs = FIELDS.map((field) => this.now.follow(address, field));
    return refs.some((ref) => isIn(left, ref) && ref >= FIXED_CELLS.length);
  }

  /** Where the cell at the address was as this pause began. */
  addressBefore(address: number): number {
    if (this.movement(address) !== "to") return address;
    if (!this.#departures) {
      this.#departures = new Map();
      for (let from = 0; from < this.size; from++)
        if (this.#uses[from] !== USE.free && this.movement(from))
          this.#departures.set(this.settled.identityOf(from), from);
    }
    return this.#departures.get(this.now.identityOf(address)) ?? address;
  }

  /** @internal Where the cell is now that was at the address as this pause began. */
  addressAfter(address: number): number {
    if (!this.movement(address)) return address;
    if (!this.#arrivals) {
      this.#arrivals = new Map();
      for (let to = 0; to < this.size; to++)
        if (this.movement(to) === "to") this.#arrivals.set(this.now.identityOf(to), to);
    }
    return this.#arrivals.get(this.settled.identityOf(address)) ?? address;
  }

  /** @internal The place in from-space that a cell has left, in this pause or an earlier one, if it has left one. */
  forwardedFrom(address: number): number | undefined {
    const { now } = this;
    if (!this.#origins) {
      const [from, to] = fromSpaceOf(now);
      this.#origins = new Map();
      for (let cell = from; cell < to; cell++)
        if (this.isMarked(cell)) this.#origins.set(now.stored.cdr(cell), cell);
    }
    const before = this.addressBefore(address);
    return before === address ? this.#origins.get(address) : before;
  }

  /** Whether, in this pause, a cell has left the address or come to it. */
  movement(address: number): "from" | "to" | undefined {
    const identity = this.now.identityOf(address);
    return identity === this.settled.identityOf(address) ? undefined : identity === 0 ? "from" : "to";
  }

  /** A number that stays with the cell at the address when that moves. */
  identityOf(address: number): number {
    return this.#heapFor(checkedAddress(address, this.size)).identityOf(address);
  }

  /** Where the cell with that identity is now, if it is anywhere. */
  find(identity: number): number | undefined {
    for (let address = 0; address < this.size; address++)
      if (this.now.identityOf(address) === identity) return address;
    return undefined;
  }

  /** In a pause, the pointers are as they are now. So are the spaces if one is a from-space, and otherwise as it found them. */
  layout(): Layout {
    const { now } = this;
    const { free, marks, pointers } = collectorOf(now);
    if (isStarting(now)) return { spaces: [], pointers: [] };
    const [from, to] = fromSpaceOf(now);
    const isUnderWay = this.collecting || to > from;
    const names = new Set(
      [...free.flatMap(boundsOf), marks?.to, ...(isUnderWay ? pointers : [])].filter(
        (name) => typeof name === "string",
      ),
    );
    // That bound is the size of memory, and no register that moves.
    names.delete("num");
    return {
      spaces: to > from ? spacesIn(now) : this.#spaces,
      pointers: Array.from(names, (name) => ({ name: name.toUpperCase(), address: addressOf(now, name) })),
    };
  }

  /** @internal Where the collector keeps words of its own. */
  tables(): Layout["spaces"] {
    return isStarting(this.now) ? [] : spacesIn(this.settled, "tables");
  }

  census(): Census {
    const counts = new Uint32Array(4 * USES.length);
    for (let address = 0; address < this.size; address++) {
      const slot = 4 * (this.#uses[address] ?? 0) + this.settled.tagAt(address);
      counts[slot] = (counts[slot] ?? 0) + 1;
    }
    const of = (use: number): Census["live"] => {
      const [pair = 0, capsule = 0, symbol = 0, number = 0] = counts.subarray(4 * use);
      return { pair, capsule, symbol, number, total: pair + capsule + symbol + number };
    };
    const roots = retentionOf(this.settled);
    return {
      cells: this.size,
      live: of(USE.live),
      garbage: of(USE.garbage),
      free: of(USE.free).total,
      reserved: of(USE.reserved).total,
      roots,
    };
  }

  cell(address: number): CellView {
    const { now } = this;
    return {
      address: checkedAddress(address, this.size),
      word: now.hexAt(address),
      meaning: describeCell(now.cellAt(address, now.stored), now.loaded.symbols),
      use: this.useOf(address),
      marked: this.isMarked(address),
      reversed: this.isReversed(address),
      ...(this.movement(address) && { moved: this.movement(address) }),
      ...(this.isGrey(address) && { grey: true }),
    };
  }

  /** The value at an address, cut short at `width` characters, with code shown by name. */
  value(address: number, width = 80): string {
    return brief(abbreviatingReader(this.settled)(checkedAddress(address, this.size)), width);
  }

  registers(width = 80): RegisterTexts {
    return describeRegisters(this.settled, width);
  }

  /** A path from a root, or undefined if the cell is not live. */
  why(address: number): Path | undefined {
    this.#paths ??= new Paths(this.settled);
    return this.#paths.to(checkedAddress(address, this.size));
  }

  /** @internal The cell before this one on that path. */
  parentOf(address: number): number | undefined {
    this.#paths ??= new Paths(this.settled);
    return this.#paths.before(address);
  }

  /** The live cell that is farthest from S, E, C and D. */
  farthest(): number {
    this.#paths ??= new Paths(this.settled);
    return this.#paths.farthest;
  }

  /** Under a read barrier, a copy stays grey while the program runs. */
  #pointsIntoFromSpace(address: number): boolean {
    const { now } = this;
    const [from, to] = fromSpaceOf(now);
    const isInside = (ref: number): boolean => ref >= from && ref < to;
    const isCopy = this.#uses[address] === USE.live || this.movement(address) === "to";
    if (!isCopy || isInside(address) || now.isAtom(address)) return false;
    return FIELDS.some((field) => isInside(now.stored[field](address)));
  }

  /** A copy that this pause has made is not yet in the settled heap. */
  #heapFor(address: number): Heap {
    return this.movement(address) === "to" ? this.now : this.settled;
  }
}
