/** Source texts and positions in them. */

export interface Source {
  readonly name: string;
  /** Lines end in `\n` alone. */
  readonly text: string;
  /** Whether a compiler wrote it. Its size was checked as source, so no limit on text applies again. */
  readonly isCompiled?: boolean;
  /** Whether its symbols keep their case, and have `%` escapes for what cannot be written. */
  readonly isVerbatim?: boolean;
}

/** The characters of a source from offset `start` up to `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A span as people count it: lines and columns from 1, in characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters of this line the span covers. */
  readonly length: number;
  readonly lineText: string;
}

const CTRL_Z = "\x1a";

/** Drops what editors add to a text, without moving any line or column. */
export function makeSource(name: string, raw: string): Source {
  let end = raw.length;
  while (raw[end - 1] === CTRL_Z) end--;
  const text = raw
    .slice(0, end)
    .replace(/^\uFEFF+/, "")
    .replace(/\r\r\n|\r\n?/g, "\n")
    .replace(/^#!.*/, "")
    .normalize("NFC");
  return { name, text };
}

export function spanning(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

interface Index {
  readonly lineStarts: readonly number[];
  /** Where the characters are that take two UTF-16 units. */
  readonly astral: readonly number[];
}

const indexes = new WeakMap<Source, Index>();

function indexOf(source: Source): Index {
  const known = indexes.get(source);
  if (known) return known;
  const { text } = source;
  const lineStarts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lineStarts.push(at + 1);
  const index = {
    lineStarts,
    astral: Array.from(text.matchAll(/[\u{10000}-\u{10ffff}]/gu), (match) => match.index + 1),
  };
  indexes.set(source, index);
  return index;
}

function countUpTo(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The line on which a span starts. */
export function lineOf({ source, start }: Span): number {
  return countUpTo(indexOf(source).lineStarts, start);
}

export function lineText(source: Source, line: number): string {
  const starts = indexOf(source).lineStarts;
  return source.text.slice(starts[line - 1], (starts[line] ?? source.text.length + 1) - 1);
}

export function placeOf(span: Span): Place {
  const line = lineOf(span);
  const text = lineText(span.source, line);
  const { lineStarts, astral } = indexOf(span.source);
  const lineStart = lineStarts[line - 1] ?? 0;
  const characters = (from: number, to: number): number =>
    Math.max(0, to - from - (countUpTo(astral, to) - countUpTo(astral, from)));
  return {
    file: span.source.name,
    line,
    column: characters(lineStart, span.start) + 1,
    length: characters(span.start, Math.min(span.end, lineStart + text.length)),
    lineText: text,
  };
}

export function placeName({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}
