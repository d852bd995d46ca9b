/** Checks a collection against an independent trace of the heap as it was before. */
import { grouped } from "../../grammar/wording.js";
import { hexWord } from "../../rtl/word.js";
import type { Heap } from "../heap.js";
import { forEachFree, MARKED, ROOT_REGISTERS, rootsOf } from "./liveness.js";

const cell = (address: number): string => `cell ${grouped(address)}`;

export class CollectionCheck {
  readonly #heap: Heap;
  readonly #words: Float64Array;
  readonly #reachable: Uint8Array;
  /** How often each cell is offered as free. */
  readonly #offers: Uint8Array;
  readonly #markValue: number;
  #roots: readonly number[] = [];

  /** `heap` is a view of a state that goes on changing. */
  constructor(heap: Heap) {
    this.#heap = heap;
    this.#words = new Float64Array(heap.size);
    this.#reachable = new Uint8Array(heap.size);
    this.#offers = new Uint8Array(heap.size);
    this.#markValue = 2 ** heap.format.markBit;
  }

  /** Call as a collection starts. Returns what is wrong already, if anything. */
  before(): string | undefined {
    const heap = this.#heap;
    for (let address = 0; address < heap.size; address++) {
      if (heap.collectorBits(address) !== 0)
        return `${cell(address)} has a collector bit set before the collection`;
      this.#words[address] = heap.wordAt(address);
      this.#reachable[address] = 0;
      this.#offers[address] = 0;
    }
    this.#roots = rootsOf(heap);
    heap.trace(this.#roots, this.#reachable);
    return undefined;
  }

  /** Call when it has ended. Returns the first thing that it got wrong, if any. */
  after(): string | undefined {
    const [heap, offers] = [this.#heap, this.#offers];
    for (const [at, name] of ROOT_REGISTERS.entries())
      if (heap.register(name) !== this.#roots[at]) return `${name.toUpperCase()} has changed`;
    forEachFree(heap, (address) => {
      offers[address] = Math.min(2, (offers[address] ?? 0) + 1);
    });
    for (let address = 0; address < heap.size; address++) {
      const complaint = this.#judge(address);
      if (complaint) return `${cell(address)} ${complaint}`;
    }
    return undefined;
  }

  #judge(address: number): string | undefined {
    const heap = this.#heap;
    const isKept = this.#reachable[address] === 1 || address === heap.size - 1;
    const offers = this.#offers[address] ?? 0;
    if (isKept && offers > 0) return "is reachable, but was freed";
    // A lazy sweep has still to clear the marks below FREE.
    const keepsMark = isKept && heap.loaded.bench.lazySweep && address < heap.register("free");
    const bits = heap.collectorBits(address);
    if (bits !== (keepsMark ? MARKED : 0)) return `has its ${bits & 1 ? "field" : "mark"} bit left set`;
    if (!isKept)
      return offers === 1 ? undefined : offers === 0 ? "is unreachable, but is not free" : "is free twice";
    const [was, now] = [this.#words[address] ?? 0, heap.wordAt(address) - (keepsMark ? this.#markValue : 0)];
    if (was === now) return undefined;
    return `is reachable, but changed from ${hexWord(heap.format, was)} to ${hexWord(heap.format, now)}`;
  }
}
