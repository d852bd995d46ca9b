/** The heap at one cycle, as data. */
import { describeCell } from "../../assembler/listing.js";
import { type Cell, hexWord, TAG } from "../../rtl/word.js";
import { brief } from "../../values/print.js";
import { type Retention, retentionOf, USE, usesOf } from "../collector/liveness.js";
import { checkedAddress, type Heap } from "../heap.js";
import { type Path, Paths } from "./paths.js";
import { abbreviatingReader, describeRegisters, type RegisterTexts } from "./registers.js";

export type Kind = Cell["tag"];
export type Use = keyof typeof USE;

const KINDS = Object.keys(TAG) as Kind[];
const USES = Object.keys(USE) as Use[];

export interface Census {
  /** Live, garbage and free cells and the mailbox add up to this. */
  readonly cells: number;
  readonly live: Readonly<Record<Kind | "total", number>>;
  readonly garbage: Readonly<Record<Kind | "total", number>>;
  readonly free: number;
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
}

export class HeapView {
  readonly cycle: number;
  readonly size: number;
  /** During a collection, values and liveness are as they were when it began, and words are as they are now. */
  readonly collecting: boolean;
  /** @internal The heap with no pointer reversed. */
  readonly settled: Heap;
  readonly #now: Heap;
  readonly #uses: Uint8Array;
  #paths?: Paths;

  /** @internal */
  constructor(now: Heap, settled: Heap = now) {
    this.cycle = now.state.counts.cycles;
    this.size = now.size;
    this.collecting = settled !== now;
    this.settled = settled;
    this.#now = now;
    this.#uses = usesOf(settled);
    // What a sweep has put on the free list so far.
    const sweeps =
      this.collecting && now.state.get(now.loaded.bench.sweeping) === 1 && !now.loaded.bench.lazySweep;
    for (
      let free = sweeps ? now.register("free") : 0;
      this.#uses[free] === USE.garbage;
      free = now.follow(free, "cdr")
    )
      this.#uses[free] = USE.free;
  }

  useOf(address: number): Use {
    return USES[this.#uses[address] ?? 0] as Use;
  }

  kindOf(address: number): Kind {
    return KINDS[this.settled.tagAt(address)] as Kind;
  }

  isMarked(address: number): boolean {
    return this.#now.collectorBits(address) > 1;
  }

  isReversed(address: number): boolean {
    const [now, settled] = [this.#now, this.settled];
    if (!this.collecting || this.#uses[address] !== USE.live) return false;
    return (["car", "cdr"] as const).some(
      (field) => now.follow(address, field) !== settled.follow(address, field),
    );
  }

  census(): Census {
    const counts = new Uint32Array(16);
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
      roots,
    };
  }

  cell(address: number): CellView {
    const now = this.#now;
    return {
      address: checkedAddress(address, this.size),
      word: hexWord(now.format, now.wordAt(address)),
      meaning: describeCell(now.cellAt(address), now.loaded.symbols),
      use: this.useOf(address),
      marked: this.isMarked(address),
      reversed: this.isReversed(address),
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

  /** The live cell that is farthest from S, E, C and D. */
  farthest(): number {
    this.#paths ??= new Paths(this.settled);
    return this.#paths.farthest;
  }
}
