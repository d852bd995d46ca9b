/** Small pieces of what people read and type. */
import { distance } from "fastest-levenshtein";

/** `1234567` as `1,234,567`, whatever the locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function percentage(part: number, whole: number): string {
  return `${(whole && (100 * part) / whole).toFixed(1)}%`;
}

export function listed(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function shortened(text: string, limit = 40): string {
  return text.length <= limit ? text : `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, "")}…`;
}

/** Spells out the characters that a terminal would obey or hide. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\t" ? "    " : `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

function sameLetters(left: string, right: string): boolean {
  return left.length === right.length && [...left].sort().join() === [...right].sort().join();
}

/** How far `typed` is from `known`, or Infinity if that is more than a slip. Short words are all near one another. */
function slipBetween(typed: string, known: string): number {
  const edits = distance(typed, known);
  const letters = Math.min(typed.length, known.length);
  if (edits === 0) return 0;
  const keepsAnEnd = typed[0] === known[0] || typed.at(-1) === known.at(-1);
  if (edits === 2 && letters >= 3 && keepsAnEnd && sameLetters(typed, known)) return 0.5;
  const leastLetters = edits > 1 ? 7 : typed.length === known.length ? 4 : 3;
  return edits <= 2 && letters >= leastLetters ? edits : Number.POSITIVE_INFINITY;
}

/** A note that offers `text` in place of the word at fault. */
export interface Replacement {
  readonly kind: "write";
  readonly text: string;
  readonly fact: string;
}

export function replacement(lead: string, text: string): Replacement {
  return { kind: "write", text, fact: `${lead} ${text}` };
}

/** For a word that other systems have. */
export function calledHere(text: string): Replacement {
  return replacement("here it is called", text);
}

/** A note that offers the known name of which `name` is a slip of the fingers, or no note. */
export function suggestion(name: string, known: Iterable<string>): Replacement[] {
  const folded = (text: string): string => text.slice(0, 100).toUpperCase();
  let best: string | undefined;
  let nearest: number = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const slip = slipBetween(folded(name), folded(candidate));
    if (slip < nearest) [best, nearest] = [candidate, slip];
  }
  return best === undefined ? [] : [{ kind: "write", text: best, fact: `did you mean ${shortened(best)}?` }];
}

/** From rows of names, separated by spaces, and the advice that they share. */
export function adviceByName<Advice>(rows: Readonly<Record<string, Advice>>): ReadonlyMap<string, Advice> {
  return new Map(
    Object.entries(rows).flatMap(([names, advice]) => names.split(" ").map((name) => [name, advice])),
  );
}

const SCALES: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20 };

/** Reads `16384`, `16,384`, `16k` or `1e6`. */
export function parseWholeNumber(text: string): number | undefined {
  const [, digits, scale = ""] = /^(\d+(?:[,_]\d{3})*(?:e\d+)?)([km])?$/.exec(text.toLowerCase()) ?? [];
  const value = Number(digits?.replace(/[,_]/g, "")) * (SCALES[scale] ?? 1);
  return Number.isSafeInteger(value) ? value : undefined;
}
