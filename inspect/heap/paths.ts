/** Why a cell is live: a shortest path to it from a root. */

import { grouped } from "../../base/wording.js";
import { placeName, placeOf } from "../../grammar/source.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import { callFrames } from "../../sim/backtrace.js";
import { isStarting } from "../../sim/collector/liveness.js";
import type { Heap } from "../../sim/heap.js";
import { allRoots, mainRoots } from "./registers.js";

const MOST_LEGS = 40;

type Start = Readonly<{ name: string; address: number }>;

/** Some steps through the same field. */
export interface Leg {
  readonly field: "car" | "cdr";
  readonly times: number;
  /** The address that they lead to. */
  readonly to: number;
}

export interface Path {
  readonly root: string;
  /** The address in the root. */
  readonly from: number;
  readonly legs: readonly Leg[];
  /** For a path from D: what the dump saved it as, and which call did. */
  readonly holder?: string;
}

export class Paths {
  /** The live cell that is farthest from every root. In a leak, that is the newest end of what leaks. */
  readonly farthest: number;
  readonly #heap: Heap;
  readonly #roots = new Map<number, string>();
  /** One more than the address of each live cell's parent. Pages that stay 0 take no memory. */
  readonly #parents: Int32Array;

  constructor(heap: Heap) {
    this.#heap = heap;
    this.#parents = new Int32Array(heap.size);
    const queue = new Int32Array(heap.size);
    let length = 0;
    const meet = (address: number, parent: number): boolean => {
      if (address < 0 || this.#parents[address] !== 0) return false;
      this.#parents[address] = parent + 1;
      queue[length++] = address;
      return true;
    };
    const heldIn = (name: string): Start => ({ name: name.toUpperCase(), address: heap.register(name) });
    const roots = [
      ...RESERVED_SYMBOLS.map((name, address) => ({ name, address })),
      ...(isStarting(heap) ? [{ name: "the mailbox", address: heap.follow(heap.size - 1, "car") }] : []),
      ...mainRoots(heap).map(heldIn),
    ];
    // The chip's other roots are scratch registers, so they get only what nothing else explains.
    let [next, farthest] = [0, 0];
    for (const group of [roots, allRoots(heap).map(heldIn)]) {
      for (const { name, address } of group) if (meet(address, address)) this.#roots.set(address, name);
      for (; next < length; next++) {
        const address = queue[next] ?? 0;
        meet(heap.follow(address, "car"), address);
        meet(heap.follow(address, "cdr"), address);
      }
      farthest ||= queue[length - 1] ?? 0;
    }
    this.farthest = farthest;
  }

  /** Undefined if the cell is not live. */
  to(address: number): Path | undefined {
    if (!this.#parents[address]) return undefined;
    const legs: { field: Leg["field"]; times: number; to: number }[] = [];
    let from = address;
    for (; !this.#roots.has(from); from = this.#parentOf(from)) {
      const field = this.#heap.follow(this.#parentOf(from), "car") === from ? "car" : "cdr";
      const last = legs.at(-1);
      if (last?.field === field) last.times++;
      else legs.push({ field, times: 1, to: from });
    }
    const root = this.#roots.get(from) ?? "";
    const [first] = legs.reverse();
    const holder =
      root === "D" && first ? this.#holderOf(first.field === "cdr" ? first.to : from) : undefined;
    return { root, from, legs, ...(holder && { holder }) };
  }

  /** The cell that points to this one on its path, unless a root does. */
  before(address: number): number | undefined {
    return this.#parents[address] && !this.#roots.has(address) ? this.#parentOf(address) : undefined;
  }

  #parentOf(address: number): number {
    return (this.#parents[address] ?? 0) - 1;
  }

  #holderOf(dumpCell: number): string | undefined {
    for (const { cells, caller } of callFrames(this.#heap)) {
      const saved = ["stack", "environment", "code"][cells.indexOf(dumpCell)];
      const place =
        caller?.origin && ` at ${placeName(placeOf(caller.origin.span))}, in ${caller.functionName}`;
      if (saved) return `the ${saved} saved by the call${place ?? ""}`;
    }
    return undefined;
  }
}

/** `D → cdr ×4 → car → cell 812` */
export function formatPath({ root, from, legs }: Path): string {
  const texts = legs.map(({ field, times }) => (times > 1 ? `${field} ×${grouped(times)}` : field));
  if (texts.length > MOST_LEGS)
    texts.splice(MOST_LEGS - 10, texts.length - MOST_LEGS, `(${grouped(texts.length - MOST_LEGS)} more)`);
  return [root, ...texts, `cell ${legs.at(-1)?.to ?? from}`].join(" → ");
}
