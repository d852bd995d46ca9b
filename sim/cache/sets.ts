/** The lines in each set of a cache, in the order of their use. An access takes the same time however many ways there are. */

export class Sets {
  readonly #ways: number;
  readonly #lines: number;
  readonly #setMask: number;
  readonly #filled: Int32Array;
  /**
   * Each set is a ring through a head of its own, whose `older` is the line used last, and whose `newer` is the next to go.
   * Line n is node n + 1, and the heads follow the lines. A node that is in no ring has 0 as its `older`.
   */
  readonly #older: Int32Array;
  readonly #newer: Int32Array;

  /** `lines` is how many there are in all of memory. */
  constructor(sets: number, ways: number, lines: number) {
    const used = Math.min(sets, lines);
    this.#ways = ways;
    this.#lines = lines;
    this.#setMask = used - 1;
    this.#filled = new Int32Array(used);
    this.#older = new Int32Array(1 + lines + used);
    this.#newer = new Int32Array(1 + lines + used);
  }

  /** Uses a line, and returns true if it had to be brought in. */
  misses(line: number): boolean {
    const older = this.#older;
    const newer = this.#newer;
    const node = line + 1;
    const set = line & this.#setMask;
    const head = 1 + this.#lines + set;
    const isMiss = older[node] === 0;
    if (!isMiss) this.#remove(node);
    else if (this.#filled[set] === this.#ways) this.#remove(newer[head] as number);
    else this.#filled[set] = (this.#filled[set] as number) + 1;
    const last = older[head] || head;
    older[node] = last;
    newer[node] = head;
    newer[last] = node;
    older[head] = node;
    return isMiss;
  }

  #remove(node: number): void {
    const before = this.#older[node] as number;
    const after = this.#newer[node] as number;
    this.#newer[before] = after;
    this.#older[after] = before;
    this.#older[node] = 0;
  }
}
