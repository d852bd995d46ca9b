/** Our places count characters of the text as it was normalised. An editor counts units of the text as it is, in its own encoding. */
import type { Position, Range } from "vscode-languageserver";
import { type Place, placeOf, type Source, type Span } from "../../grammar/source.js";

/** The best first. */
export const ENCODINGS = ["utf-16", "utf-8", "utf-32"] as const;
export type Encoding = (typeof ENCODINGS)[number];

const SIZES: Readonly<Record<Encoding, (text: string) => number>> = {
  "utf-16": (text) => text.length,
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-32": (text) => [...text].length,
};

/** The marks that follow a letter may have been joined to it. */
function unitsIn(line: string, characters: number): number {
  let [units, seen] = [0, 0];
  for (const [cluster] of line.matchAll(/\P{M}\p{M}*|\p{M}+/gu)) {
    if (seen >= characters && cluster !== "\uFEFF") break;
    units += cluster.length;
    seen += units === 1 && cluster === "\uFEFF" ? 0 : [...cluster.normalize()].length;
  }
  return units;
}

export class Positions {
  readonly #lines: readonly string[];
  readonly #sizeOf: (text: string) => number;

  constructor(text: string, encoding: Encoding) {
    this.#sizeOf = SIZES[encoding];
    this.#lines = text.split(/\r\n?|\n/);
  }

  rangeOfPlace({ line, column, length }: Pick<Place, "line" | "column" | "length">): Range {
    const text = this.#lines[line - 1] ?? "";
    const at = (characters: number): Position => ({
      line: line - 1,
      character: this.#sizeOf(text.slice(0, unitsIn(text, characters))),
    });
    return { start: at(column - 1), end: at(column - 1 + length) };
  }

  /** As far as its first line goes. */
  rangeOf(span: Span): Range {
    return this.rangeOfPlace(placeOf(span));
  }

  endOfLine(line: number): Position {
    return { line, character: this.#sizeOf(this.#lines[line] ?? "") };
  }

  offsetIn({ text }: Source, { line, character }: Position): number {
    let [written, size] = ["", 0];
    for (const next of this.#lines[line] ?? "") {
      size += this.#sizeOf(next);
      if (size > character) break;
      written += next;
    }
    const before = written.replace(/^\uFEFF/, "").normalize();
    return text.split("\n", line).reduce((offset, { length }) => offset + length + 1, before.length);
  }
}
