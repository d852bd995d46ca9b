/** An entry's program, and the way from its lines back to what the user typed. */

import type { Image, LanguageName } from "../../assembler/image/image.js";
import { type Diagnostic, SecdError, type Warn } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { type Place, placeName, placeOf, type Source, textOf } from "../../grammar/source.js";
import { build, compile } from "../build.js";
import { joined, type Piece } from "./language.js";

export const PROGRAM = "<prompt>";
export const ENTRY = "<entry>";
const EARLIER = "<definition>";

/** A call that the user did not write, by which the definitions are made. */
const OWN_CALL = /(^|, )called from <prompt>.*/;

interface ComposeOptions {
  readonly language: LanguageName;
  readonly optimize?: boolean;
}

/** A refusal, with the piece that it points at. */
export class PieceError extends SecdError {
  readonly piece?: Piece;

  constructor(diagnostic: Diagnostic, piece: Piece | undefined) {
    super(diagnostic);
    this.piece = piece;
  }
}

export class Composed {
  readonly text: string;
  readonly #pieces: readonly Piece[];
  /** What has just been typed or loaded. */
  readonly #latest: Source;
  readonly #options: ComposeOptions;

  constructor(pieces: readonly Piece[], latest: Source, options: ComposeOptions) {
    this.#pieces = pieces;
    this.#latest = latest;
    this.#options = options;
    this.text = joined(pieces);
  }

  build(warn?: Warn): Image {
    const onWarning: Warn = (warning) => {
      // An entry is meant to be evaluated, and not called.
      if (!warning.remedies?.some(({ kind }) => kind === "apply")) warn?.(this.located(warning));
    };
    return this.#locating(() => build(this.text, { ...this.#options, file: PROGRAM, onWarning }));
  }

  compile(emit: "assembly" | "type"): string {
    return this.#locating(() => compile(this.text, { ...this.#options, file: PROGRAM, emit }));
  }

  isInEntry(line: number): boolean {
    return this.#pieceAt(line).piece?.span?.source === this.#latest;
  }

  located({ message, place, notes, remedies }: Diagnostic): Diagnostic {
    const rewritten = (_: string, line: string, column: string): string => {
      const own = this.#usersPlace({ line: Number(line), column: Number(column), length: 0 });
      return own ? placeName(own) : PROGRAM;
    };
    const own = place?.file === PROGRAM ? this.#usersPlace(place) : place;
    return {
      message: message.replaceAll(PROGRAM, ENTRY),
      ...(own && { place: own }),
      notes: notes.map((note) => note.replace(/<prompt>:(\d+):(\d+)/g, rewritten).replace(OWN_CALL, "")),
      remedies,
    };
  }

  #pieceAt(line: number): { piece?: Piece; linesBefore: number } {
    let linesBefore = line - 1;
    for (const piece of this.#pieces) {
      const lines = piece.text.split("\n").length;
      if (linesBefore < lines) return { piece, linesBefore };
      linesBefore -= lines;
    }
    return { linesBefore };
  }

  #usersPlace({ line, column, length }: Pick<Place, "line" | "column" | "length">): Place | undefined {
    const { piece: { text, span } = {}, linesBefore } = this.#pieceAt(line);
    if (!span) return undefined;
    let place = placeOf(span);
    if (text === textOf(span)) {
      const lines = text.split("\n");
      const before = [
        ...lines.slice(0, linesBefore),
        [...(lines[linesBefore] ?? "")].slice(0, column - 1).join(""),
      ];
      const start = span.start + before.join("\n").length;
      place = { ...placeOf({ ...span, start }), length };
    }
    return place.file === ENTRY && span.source !== this.#latest ? { ...place, file: EARLIER } : place;
  }

  #locating<Result>(work: () => Result): Result {
    const result = orRefusal(work);
    if (!(result instanceof SecdError)) return result;
    const { place } = result.diagnostic;
    throw new PieceError(this.located(result.diagnostic), place && this.#pieceAt(place.line).piece);
  }
}
