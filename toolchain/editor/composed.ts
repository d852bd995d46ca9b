/** An entry's program, and the way from its lines back to what the user typed. */
import type { Image } from "../../assembler/image.js";
import { type Diagnostic, SecdError, type Warn } from "../../grammar/diagnostic.js";
import { build, compile } from "../build.js";
import { type Definition, EARLIER, ENTRY, type Piece, PROGRAM, type Prompted } from "./definition-readers.js";

export class Composed {
  readonly text: string;
  readonly #pieces: readonly Piece[];
  readonly #language: Prompted;

  constructor(language: Prompted, definitions: readonly Definition[], entry: string) {
    const closings = definitions.flatMap(({ after }): Piece[] => (after ? [[after, EARLIER]] : [])).reverse();
    this.#pieces = [...definitions.flatMap(({ before }) => before), [entry, ENTRY], ...closings];
    this.#language = language;
    this.text = this.#pieces.map(([text]) => text).join("\n");
  }

  build(warn?: Warn): Image {
    const onWarning: Warn = (warning) => {
      if (!warning.message.includes("evaluated, and not called")) warn?.(this.located(warning));
    };
    return this.#locating(() => build(this.text, { file: PROGRAM, language: this.#language, onWarning }));
  }

  compile(emit: "assembly" | "type"): string {
    return this.#locating(() => compile(this.text, { file: PROGRAM, language: this.#language, emit }));
  }

  isInEntry(line: number): boolean {
    return this.#placeOf(line).file === ENTRY;
  }

  located({ message, place, notes }: Diagnostic): Diagnostic {
    const rewritten = (_: string, line: string): string =>
      Object.values(this.#placeOf(Number(line))).join(":");
    return {
      message: message.replaceAll(PROGRAM, ENTRY),
      ...(place && { place: place.file === PROGRAM ? { ...place, ...this.#placeOf(place.line) } : place }),
      notes: notes.map((note) => note.replace(/<prompt>:(\d+)/g, rewritten)),
    };
  }

  #placeOf(line: number): { file: string; line: number } {
    let rest = line;
    for (const [text, file = EARLIER] of this.#pieces) {
      const lines = text.split("\n").length;
      if (rest <= lines) return { file, line: rest };
      rest -= lines;
    }
    return { file: ENTRY, line: 1 };
  }

  #locating<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof SecdError ? new SecdError(this.located(error.diagnostic)) : error;
    }
  }
}
