/** Joins very many short pieces. It does so a batch at a time, since a piece takes several times the room of its characters. */

const BATCH = 1000;

export class LongText {
  readonly #separator: string;
  readonly #batches: string[] = [];
  #pieces: string[] = [];

  constructor(separator: string) {
    this.#separator = separator;
  }

  add(piece: string): void {
    if (this.#pieces.push(piece) < BATCH) return;
    this.#batches.push(this.#pieces.join(this.#separator));
    this.#pieces = [];
  }

  /** The whole text, in parts that need no separator. */
  batches(): string[] {
    return [...this.#batches, ...this.#pieces].flatMap((part, at) =>
      at === 0 ? [part] : [this.#separator, part],
    );
  }
}
