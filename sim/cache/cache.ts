/** A cache that listens to the memory port. The test bench sees to most hits, and this takes the other accesses from its log. */

import { MEMORY_CYCLES } from "../../rtl/test-bench/bench.js";
import { CACHE_LOG_BITS, type CacheParts } from "../../rtl/test-bench/cache.js";
import type { Observer } from "../observer.js";
import type { Simulation } from "../simulation.js";
import { Sets } from "./sets.js";
import type { CacheShape } from "./shape.js";

export interface CacheCounts {
  /** The clocks in which the port read or wrote. */
  readonly accesses: number;
  readonly misses: number;
  /** The part of the misses that fell in the collector's pauses. */
  readonly gcMisses: number;
}

/** A clock makes one entry at most, and the log's length must not wrap. */
const LONGEST_UNREAD: number = 2 ** CACHE_LOG_BITS - 1;
/** A log that is read this often stays in the host's own cache. */
const PERIOD: number = 2 ** 21;

export class Cache implements Observer {
  due = PERIOD;
  latest = LONGEST_UNREAD;
  readonly #simulation: Simulation;
  readonly #parts: CacheParts;
  readonly #addressBits: number;
  readonly #lineBits: number;
  /** With one way the test bench holds the whole cache, and all that it logs is a miss. */
  readonly #sets?: Sets;
  #misses = 0;
  #gcMisses = 0;
  /** The mutator's misses by account, under the profiler. */
  readonly #byAccount?: Float64Array;

  constructor(simulation: Simulation, { cells, line, ways }: Required<CacheShape>) {
    const { state, bench } = simulation;
    const { width } = bench.core.port.address;
    const addresses = 2 ** width;
    const sets = cells / line / ways;
    this.#simulation = simulation;
    this.#parts = bench.cache as CacheParts;
    this.#addressBits = width;
    this.#lineBits = Math.log2(line);
    this.#sets = ways > 1 ? new Sets(sets, ways, Math.ceil(addresses / line)) : undefined;
    this.#byAccount = bench.profiler && new Float64Array(2 ** bench.profiler.open.account.width);
    // A cache, and even a line, may be larger than memory.
    const addressMask = addresses - 1;
    state.set(this.#parts.setMask, ((sets - 1) * line) & addressMask);
    state.set(this.#parts.lineMask, (line - 1) & addressMask);
  }

  counts(): CacheCounts {
    return {
      accesses: this.#simulation.state.count(MEMORY_CYCLES),
      misses: this.#misses,
      gcMisses: this.#gcMisses,
    };
  }

  missesOf(account: number): number {
    return this.#byAccount?.[account] ?? 0;
  }

  look(): undefined {
    const { state, cycle } = this.#simulation;
    const { log, accounts } = this.#parts;
    const length = state.words(this.#parts.length);
    const logged = state.halvesOf(log, length.get(0));
    const charged = accounts && state.halvesOf(accounts, logged.length);
    const missed = this.#sets ? this.#keepMisses(this.#sets, logged, charged) : logged;
    this.#misses += missed.length;
    this.#gcMisses += inPauses(missed, this.#addressBits);
    if (charged && this.#byAccount) charge(missed, this.#addressBits, charged, this.#byAccount);
    length.set(0, 0);
    this.due = cycle + PERIOD;
    this.latest = cycle + LONGEST_UNREAD;
  }

  /** Returns the entries that miss. It moves them to the front, and their accounts with them. */
  #keepMisses(sets: Sets, entries: Int32Array, accounts: Int32Array | undefined): Int32Array {
    const addressMask = (1 << this.#addressBits) - 1;
    const lineBits = this.#lineBits;
    let kept = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at] as number;
      if (!sets.misses((entry & addressMask) >> lineBits)) continue;
      if (accounts) accounts[kept] = accounts[at] as number;
      entries[kept++] = entry;
    }
    return entries.subarray(0, kept);
  }
}

function inPauses(entries: Int32Array, addressBits: number): number {
  let count = 0;
  for (let at = 0; at < entries.length; at++) count += (entries[at] as number) >> addressBits;
  return count;
}

/** Only the mutator's entries are charged. */
function charge(entries: Int32Array, addressBits: number, accounts: Int32Array, sums: Float64Array): void {
  for (let at = 0; at < entries.length; at++)
    if ((entries[at] as number) >> addressBits === 0) (sums[accounts[at] as number] as number)++;
}
