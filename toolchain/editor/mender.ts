/** How a language mends a slip, so that `recovery.ts` can read on past it. */
import type { NameKind } from "../../compiler/listener.js";

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Stretch {
  readonly text: string;
}

export interface Mender {
  /** The edits are in order. `slip` is cut off at the end of its line, and `isAgain` says that the last mend did not cure it. */
  mend(text: string, slip: Stretch, isAgain: boolean): readonly Edit[];
  /** For what no reading reached: each name in the text, and its kind where it looks defined. */
  namesIn?(text: string): (Stretch & { readonly kind?: NameKind })[];
  /** Gives the same for two spellings of one name. */
  fold?(name: string): string;
}

export function edited(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map(
    ({ start, text: added }, at) => text.slice(edits[at - 1]?.end ?? 0, start) + added,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

/** What `pattern` matches, but for comments. Each is also the edit that would change nothing. */
export function wordsIn(text: string, pattern: RegExp, comment: string): Edit[] {
  const matches = [...text.matchAll(pattern)].filter(([word]) => !word.startsWith(comment));
  return matches.map(({ 0: word, index }) => ({ text: word, start: index, end: index + word.length }));
}
