/** How full the heap was over time, in bounded space however long the run. */
import type { Collection } from "./log.js";

const MOST_KEPT = 1000;

export class Occupancy {
  #kept: Collection[] = [];
  /** One collection is kept for each group of this many: the one that found the most live. */
  #group = 1;

  get collections(): readonly Collection[] {
    return this.#kept;
  }

  add(collection: Collection): void {
    this.#keep(collection);
    if (this.#kept.length <= MOST_KEPT) return;
    const all = this.#kept;
    [this.#kept, this.#group] = [[], 2 * this.#group];
    for (const kept of all) this.#keep(kept);
  }

  #keep(collection: Collection): void {
    const last = this.#kept.at(-1);
    const groupOf = ({ number }: Collection): number => Math.floor((number - 1) / this.#group);
    if (!last || groupOf(last) !== groupOf(collection)) this.#kept.push(collection);
    else if (collection.live > last.live) this.#kept[this.#kept.length - 1] = collection;
  }
}

export function endOf({ cycle, markCycles, sweepCycles, end }: Collection): number {
  return end ?? cycle + markCycles + sweepCycles;
}
