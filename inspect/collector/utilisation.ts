/** The most cycles that pauses take of any stretch of one length (Cheng and Blelloch, 2001). Such a stretch ends where a pause does. */

/** Pauses that lie within one such part of the length are kept as one span. The answer is right to that part, and exact if none do. */
const PARTS = 4096;
/** Two spans in a row cover more than a part, so the ring needs just over 2 × PARTS. The next power of two saves a division. */
const MOST_SPANS: number = 4 * PARTS;
/** A span's numbers. `BEFORE` is the cycles of all the pauses before it, and `PAUSED` those of its own. */
const [START, END, BEFORE, PAUSED, FIELDS] = [0, 1, 2, 3, 4];

export class BusiestWindow {
  readonly length: number;
  /** A ring, so that millions of pauses make no garbage. */
  readonly #spans = new Float64Array(FIELDS * MOST_SPANS);
  /** The spans from `first` up to `next` reach into the window. */
  #first = 0;
  #next = 0;
  #total = 0;
  #most = 0;

  constructor(length: number) {
    this.length = length;
  }

  add(start: number, end: number): void {
    this.#most = this.mostWith(start, end);
    if (this.#next === this.#first || end - this.#get(this.#next - 1, START) > this.length / PARTS) {
      this.#set(this.#next, START, start);
      this.#set(this.#next++, BEFORE, this.#total);
    }
    const last = this.#next - 1;
    this.#total += end - start;
    this.#set(last, END, end);
    this.#set(last, PAUSED, this.#total - this.#get(last, BEFORE));
  }

  /** The answer, if there were one more pause. `end` must not be earlier than at the last call. */
  mostWith(start: number, end: number): number {
    const from = end - this.length;
    while (this.#first < this.#next && this.#get(this.#first, END) <= from) this.#first++;
    return Math.max(this.#most, Math.min(this.length, this.#total - this.#pausedBefore(from) + end - start));
  }

  #pausedBefore(cycle: number): number {
    const span = this.#first;
    if (span === this.#next) return this.#total;
    const start = this.#get(span, START);
    return (
      this.#get(span, BEFORE) +
      (this.#get(span, PAUSED) * Math.max(0, cycle - start)) / (this.#get(span, END) - start)
    );
  }

  #get(span: number, field: number): number {
    return this.#spans[FIELDS * (span & (MOST_SPANS - 1)) + field] ?? 0;
  }

  #set(span: number, field: number, value: number): void {
    this.#spans[FIELDS * (span & (MOST_SPANS - 1)) + field] = value;
  }
}
