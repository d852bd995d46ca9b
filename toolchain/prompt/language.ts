/** What the prompt must know of a language. */
import { type Source, type Span, textOf } from "../../grammar/source.js";

/** Some lines of a composed program, and the part of the user's text that they are or stand for. */
export interface Piece {
  readonly text: string;
  readonly span?: Span;
}

export interface Definition {
  /** Messages call it by the first. */
  readonly names: readonly string[];
  /** The names that it takes from other definitions. */
  readonly uses: readonly string[];
  /** Those that it would have taken, had they been defined. */
  readonly missed?: readonly string[];
  readonly pieces: readonly Piece[];
  readonly source: Source;
  /** Whether it can use itself, and those that use it. */
  readonly isRecursive: boolean;
  /** Whether it only hides an earlier one of its name, whose users go on with that. Otherwise it replaces it. */
  readonly hides?: boolean;
}

/** A text is either definitions, or an expression and the names that it uses. */
export interface Reading {
  readonly definitions: readonly Definition[];
  readonly uses?: readonly string[];
}

export interface PromptLanguage {
  readonly howToDefine: string;
  /** An entry that does nothing, to check definitions with. */
  readonly nothing: string;
  /** Those that only the prompt has. */
  readonly keywords?: readonly string[];
  /** What `:type` says, if the language has none. */
  readonly whyUntyped?: string;
  /** Throws an `UnfinishedError` if more lines could make the text whole. Of a file, what follows its definitions is left out. */
  read(source: Source, isFile: boolean, known: ReadonlySet<string>): Reading;
  /** Each group uses only itself and those before it. */
  compose(groups: readonly (readonly Definition[])[], entry: Piece): Piece[];
}

export function copied(span: Span): Piece {
  return { text: textOf(span), span };
}

export function joined(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join("\n");
}
