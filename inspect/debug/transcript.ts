/** What an Oxford program has printed and read, and when, so that going back takes it away again. */

/** Of an endless output, only the latest is kept. */
const [MOST_KEPT, MOST_SHOWN] = [200_000, 4000];

type Piece = readonly [cycle: number, text: string, isInput: boolean];

export class Transcript {
  #pieces: Piece[] = [];
  #hasDropped = false;
  /** How many of the pieces `take` has given. */
  #taken = 0;

  add(cycle: number, text: string, isInput = false): void {
    if (this.#pieces.push([cycle, text, isInput]) < MOST_KEPT) return;
    this.#pieces = this.#pieces.slice(MOST_KEPT / 2);
    this.#hasDropped = true;
    this.#taken = Math.max(0, this.#taken - MOST_KEPT / 2);
  }

  /** The latest of what has been printed or read by that cycle. */
  upTo(cycle: number): { readonly pieces: readonly Piece[]; readonly isCut: boolean } {
    const end = this.#countAt(cycle);
    const start = Math.max(0, end - MOST_SHOWN);
    return { pieces: this.#pieces.slice(start, end), isCut: start > 0 || (this.#hasDropped && cycle > 0) };
  }

  /** What has been printed by that cycle, and not yet taken. */
  take(cycle: number): string {
    const pieces = this.#pieces.slice(this.#taken, this.#countAt(cycle));
    this.#taken += pieces.length;
    return pieces.map(([, text, isInput]) => (isInput ? "" : text)).join("");
  }

  /** What is printed after that cycle can be taken again. */
  rewind(cycle: number): void {
    this.#taken = Math.min(this.#taken, this.#countAt(cycle));
  }

  #countAt(cycle: number): number {
    return this.#pieces.findLastIndex(([printedAt]) => printedAt <= cycle) + 1;
  }
}
