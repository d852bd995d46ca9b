/** Whether what the roots reach is the same graph after a pause as before: the same shape, atoms and sharing, wherever it lies. */
import { describeCell } from "../../assembler/print/listing.js";
import { grouped } from "../../base/wording.js";
import type { Ref } from "../../rtl/chip.js";
import type { Heap } from "../heap.js";
import { FIXED_CELLS } from "./liveness.js";

/** What holds a pointer: a register, or a cell, by its addresses before and after. */
export type Holder =
  | { readonly register: string }
  | { readonly was: number; readonly now: number; readonly field: "car" | "cdr" };

export interface Difference {
  /** `pointer`: it leads to another cell than it did. `contents`: the cell is the same, but not what is in it. */
  readonly kind: "pointer" | "contents";
  readonly holder?: Holder;
  readonly was: Ref;
  readonly now: Ref;
}

export function cellName(ref: Ref, heap?: Heap): string {
  return ref < 0 && heap ? describeCell(heap.cellAt(ref), heap.loaded.symbols) : `cell ${grouped(ref)}`;
}

export class GraphComparison {
  readonly #before: Heap;
  readonly #after: Heap;
  /** For each cell that has been met, its address afterwards plus 1; and the other way round. */
  readonly #images: Int32Array;
  readonly #origins: Int32Array;
  readonly #met: number[] = [];

  constructor(before: Heap, after: Heap) {
    this.#before = before;
    this.#after = after;
    this.#images = new Int32Array(before.size);
    this.#origins = new Int32Array(before.size);
  }

  /** The first cell that the last comparison found under another identity. */
  get stray(): { readonly was: number; readonly now: number } | undefined {
    const imageOf = (was: number): number => (this.#images[was] ?? 0) - 1;
    const was = this.#met.find(
      (address) => this.#before.identityOf(address) !== this.#after.identityOf(imageOf(address)),
    );
    return was === undefined ? undefined : { was, now: imageOf(was) };
  }

  /** By `identity`, a cell must be the one that the test bench has followed. By `shape`, any like it will do. */
  compare(by: "identity" | "shape"): Difference | undefined {
    const before = this.#before;
    const after = this.#after;
    const images = this.#images;
    const origins = this.#origins;
    const met = this.#met;
    for (const was of met.splice(0)) [origins[(images[was] ?? 0) - 1], images[was]] = [0, 0];

    const isMatch = (was: Ref, now: Ref): boolean => {
      if (was < 0 || now < 0 || was >= before.size) return was === now;
      if (images[was] !== 0) return images[was] === now + 1;
      if (origins[now] !== 0 || (by === "identity" && before.identityOf(was) !== after.identityOf(now)))
        return false;
      images[was] = now + 1;
      origins[now] = was + 1;
      met.push(was);
      return true;
    };
    for (const fixed of FIXED_CELLS)
      if (!isMatch(fixed, fixed)) return { kind: "contents", was: fixed, now: fixed };
    for (const register of before.loaded.bench.chip.roots) {
      const was = before.register(register);
      const now = after.register(register);
      if (!isMatch(was, now)) return { kind: "pointer", holder: { register }, was, now };
    }
    for (const was of met) {
      const now = (images[was] ?? 0) - 1;
      if (before.tagAt(was) !== after.tagAt(now)) return { kind: "contents", was, now };
      if (before.isAtom(was) && before.valueAt(was) !== after.valueAt(now))
        return { kind: "contents", was, now };
      for (const field of ["car", "cdr"] as const) {
        const from = before.follow(was, field);
        const to = after.follow(now, field);
        if (!isMatch(from, to)) return { kind: "pointer", holder: { was, now, field }, was: from, now: to };
      }
    }
    return undefined;
  }
}
