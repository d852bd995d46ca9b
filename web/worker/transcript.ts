/** What an Oxford program has printed and when, so that going back takes it away again. */

/** Of an endless output, only the latest is kept. */
const [MOST_KEPT, MOST_SHOWN] = [200_000, 4000];

export class Transcript {
  #pieces: (readonly [cycle: number, text: string])[] = [];
  #hasDropped = false;

  add(cycle: number, text: string): void {
    if (this.#pieces.push([cycle, text]) < MOST_KEPT) return;
    this.#pieces = this.#pieces.slice(MOST_KEPT / 2);
    this.#hasDropped = true;
  }

  upTo(cycle: number): string {
    const end = this.#pieces.findLastIndex(([printedAt]) => printedAt <= cycle) + 1;
    const start = Math.max(0, end - MOST_SHOWN);
    const texts = this.#pieces.slice(start, end).map(([, text]) => text);
    return `${start > 0 || (this.#hasDropped && cycle > 0) ? "… " : ""}${texts.join("")}`;
  }
}
