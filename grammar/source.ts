/** Source texts and positions in them. */

export interface Source {
  readonly name: string;
  /** Lines end in `\n` alone. */
  readonly text: string;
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

const lineStartsOf = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsOf.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStartsOf.set(source, starts);
  }
  return starts;
}

/** The line on which a span starts. */
export function lineOf({ source, start }: Span): number {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle;
  }
  return low + 1;
}

export function lineText(source: Source, line: number): string {
  const starts = lineStarts(source);
  return source.text.slice(starts[line - 1], (starts[line] ?? source.text.length + 1) - 1);
}

export function placeOf(span: Span): Place {
  const line = lineOf(span);
  const text = lineText(span.source, line);
  const lineStart = lineStarts(span.source)[line - 1] ?? 0;
  const characters = (from: number, to: number): number =>
    [...text.slice(from - lineStart, to - lineStart)].length;
  return {
    file: span.source.name,
    line,
    column: characters(lineStart, span.start) + 1,
    length: characters(span.start, span.end),
    lineText: text,
  };
}

export function placeName({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}
