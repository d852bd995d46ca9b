/** When the pauses were, in bounded space however many there are. */

const MOST_SPANS = 2000;

/** One pause, or several that are close together. `paused` is how many of its cycles are the collector's. */
export type PauseSpan = [start: number, end: number, paused: number];

export class PauseSpans {
  #spans: PauseSpan[] = [];
  /** A pause joins the span before it if that then has no more cycles than this. */
  #grain = 1;

  get spans(): readonly PauseSpan[] {
    return this.#spans;
  }

  add(start: number, end: number): void {
    this.#keep([start, end, end - start]);
    while (this.#spans.length > MOST_SPANS) {
      const all = this.#spans;
      [this.#spans, this.#grain] = [[], 2 * this.#grain];
      for (const span of all) this.#keep(span);
    }
  }

  #keep(span: PauseSpan): void {
    const last = this.#spans.at(-1);
    const [, end, paused] = span;
    if (last && end - last[0] <= this.#grain) [last[1], last[2]] = [end, last[2] + paused];
    else this.#spans.push(span);
  }
}
