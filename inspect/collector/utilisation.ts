/** The most cycles that pauses take of any stretch of one length (Cheng and Blelloch, 2001). Such a stretch ends where a pause does. */

/** Pauses within this part of the length are kept as one, so the answer is right to that part, and exact if none are so close. */
const RESOLUTION = 1 / 4096;

/** One pause or several. `before` is the cycles of all the pauses before it. */
interface Span {
  readonly start: number;
  end: number;
  readonly before: number;
  paused: number;
}

export class BusiestWindow {
  readonly length: number;
  #spans: Span[] = [];
  /** Those before this one have left the window. */
  #first = 0;
  #total = 0;
  #most = 0;

  constructor(length: number) {
    this.length = length;
  }

  add(start: number, end: number): void {
    this.#most = this.mostWith(start, end);
    const last = this.#spans.at(-1);
    if (last && end - last.start <= this.length * RESOLUTION) {
      last.end = end;
      last.paused += end - start;
    } else this.#spans.push({ start, end, before: this.#total, paused: end - start });
    this.#total += end - start;
    if (this.#first * RESOLUTION < 1) return;
    this.#spans = this.#spans.slice(this.#first);
    this.#first = 0;
  }

  /** The answer, if there were one more pause. `end` must not be earlier than at the last call. */
  mostWith(start: number, end: number): number {
    const from = end - this.length;
    while ((this.#spans[this.#first]?.end ?? end) <= from) this.#first++;
    const span = this.#spans[this.#first];
    const outside = span
      ? span.before + (span.paused * Math.max(0, from - span.start)) / (span.end - span.start)
      : this.#total;
    return Math.max(this.#most, Math.min(this.length, this.#total - outside + end - start));
  }
}
