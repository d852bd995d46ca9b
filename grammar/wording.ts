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

/** A note that offers the known name nearest to `name`, or no note when none is near. */
export function suggestion(name: string, known: Iterable<string>): string[] {
  const typed = name.slice(0, 100).toUpperCase();
  let best: string[] = [];
  let bestDistance = Math.max(2, typed.length / 2) + 0.5;
  for (const candidate of known) {
    // Swapped letters are the likeliest slip, though they count as two edits.
    const folded = candidate.slice(0, 100).toUpperCase();
    const edits = sameLetters(typed, folded) ? 0.5 : distance(typed, folded);
    if (edits < bestDistance) [best, bestDistance] = [[`did you mean ${shortened(candidate)}?`], edits];
  }
  return best;
}

const SCALES: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20 };

/** Reads `16384`, `16,384`, `16k` or `1e6`. */
export function parseWholeNumber(text: string): number | undefined {
  const [, digits, scale = ""] = /^(\d+(?:[,_]\d{3})*(?:e\d+)?)([km])?$/.exec(text.toLowerCase()) ?? [];
  const value = Number(digits?.replace(/[,_]/g, "")) * (SCALES[scale] ?? 1);
  return Number.isSafeInteger(value) ? value : undefined;
}
