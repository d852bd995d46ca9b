/** A terminal's input: texts that come one after another, as one stream of tokens. */
import { markOf, type OxfordToken, tokenAt } from "../../grammar/oxford.js";
import type { Source } from "../../grammar/source.js";

export class Input {
  /** How many parentheses have been read, and not closed. */
  depth = 0;
  /** How many whole expressions have been read. */
  expressions = 0;
  #source: Source;
  #offset = 0;
  /** How many characters came before those of the source. */
  #dropped = 0;
  #hasEnded = false;

  constructor(text: string) {
    this.#source = { name: "the input", text };
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** How many characters have been read, of all the texts. */
  get position(): number {
    return this.#dropped + this.#offset;
  }

  /** With no text, it says that no more will come. */
  add(text: string | undefined): void {
    this.#source = { ...this.#source, text: this.#source.text.slice(this.#offset) + (text ?? " ") };
    this.#dropped += this.#offset;
    this.#offset = 0;
    this.#hasEnded ||= text === undefined;
  }

  /** Undefined if no whole token has come yet. */
  peek(): OxfordToken | undefined {
    const token = tokenAt(this.#source, this.#offset);
    return token && (markOf(token) || token.span.end < this.#source.text.length) ? token : undefined;
  }

  take(): OxfordToken | undefined {
    const token = this.peek();
    const mark = token && markOf(token);
    this.#offset = token?.span.end ?? this.#offset;
    this.depth = Math.max(0, this.depth + Number(mark === "(") - Number(mark === ")"));
    if (token && this.depth === 0) this.expressions++;
    return token;
  }
}
