/** Our places count characters of the text as it was normalised. An editor counts UTF-16 units of the text as it is. */
import type { Position, Range } from "vscode-languageserver";
import { type Place, placeOf, type Source, type Span } from "../../grammar/source.js";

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

  constructor(text: string) {
    this.#lines = text.split(/\r\n?|\n/);
  }

  rangeOfPlace({ line, column, length }: Pick<Place, "line" | "column" | "length">): Range {
    const at = (characters: number): Position => ({
      line: line - 1,
      character: unitsIn(this.#lines[line - 1] ?? "", characters),
    });
    return { start: at(column - 1), end: at(column - 1 + length) };
  }

  /** As far as its first line goes. */
  rangeOf(span: Span): Range {
    return this.rangeOfPlace(placeOf(span));
  }

  endOfLine(line: number): Position {
    return { line, character: this.#lines[line]?.length ?? 0 };
  }

  offsetIn({ text }: Source, { line, character }: Position): number {
    const before = (this.#lines[line] ?? "")
      .slice(0, character)
      .replace(/^\uFEFF/, "")
      .normalize();
    return text.split("\n", line).reduce((offset, { length }) => offset + length + 1, before.length);
  }
}
