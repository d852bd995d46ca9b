/**
 * A compiler stops at the first slip. To learn about the rest of a text, a draft of it is mended there and read again,
 * until it is whole. Only the first slip is reported, since a later one may be the mend's doing.
 */

import { append } from "../../grammar/parse.js";
import { type Place, type Source, type Span, textOf } from "../../grammar/source.js";
import type { Facts, Name, Remark } from "./facts.js";
import { type Edit, edited, type Mender, type Stretch } from "./mender.js";

const MOST_READINGS = 30;
/** Over all readings, so that a long text gets fewer. */
const MOST_CHARACTERS = 400_000;

const ADDED = -1;

/** `origins` has, for each unit of a draft, its offset in the user's text. */
function originsAfter(origins: readonly number[], edits: readonly Edit[]): number[] {
  const pieces = edits.flatMap(({ start, text }, at) => [
    origins.slice(edits[at - 1]?.end ?? 0, start),
    Array<number>(text.length).fill(ADDED),
  ]);
  return [...pieces, origins.slice(edits.at(-1)?.end ?? 0)].flat();
}

function stretchOf(text: string, { line, column, length, lineText }: Place): Stretch {
  const lineStart = text.split("\n", line - 1).reduce((offset, before) => offset + before.length + 1, 0);
  const offset = (characters: number): number =>
    lineStart + [...lineText].slice(0, characters).join("").length;
  return { start: offset(column - 1), end: offset(column - 1 + length) };
}

function keyOf({ source, start, end }: Span): string {
  return `${start} ${end} ${source.name}`;
}

/** What a later reading says of a span replaces what an earlier one said, which had seen less. */
function takeOver(facts: Facts, draft: Facts, origins: readonly number[]): void {
  const { source } = facts;
  const original = (span: Span): Span[] => {
    if (span.source.name !== source.name) return [span];
    const [start = ADDED, last = ADDED] = [origins[span.start], origins[span.end - 1]];
    return start === ADDED || last === ADDED ? [] : [{ source, start, end: last + 1 }];
  };
  const known = new Set(facts.names.flatMap(({ uses }) => uses.map(keyOf)));
  for (const { span, kind, uses } of draft.names)
    for (const definition of original(span)) {
      facts.defined(definition, kind);
      for (const use of uses.flatMap(original)) if (!known.has(keyOf(use))) facts.used(use, definition);
    }
  const fresh = draft.remarks.flatMap((remark) => original(remark.span).map((span) => ({ ...remark, span })));
  const renewed = new Set(fresh.map(({ span }) => keyOf(span)));
  const older = facts.remarks.splice(0).filter(({ span }) => !renewed.has(keyOf(span)));
  for (const remark of [...older, ...fresh]) facts.remarks.push(remark);
}

/** A name that no reading reached is taken to mean the nearest definition above it, or else the first below. */
function guessTheRest(facts: Facts, { namesIn, fold = (name: string): string => name }: Mender): void {
  const { source } = facts;
  const reached = new Set(facts.names.flatMap(({ span, uses }) => [span, ...uses].map(({ start }) => start)));
  const rest = namesIn?.(source.text).filter(({ start }) => !reached.has(start)) ?? [];
  for (const { start, end, kind } of rest) if (kind) facts.defined({ source, start, end }, kind);

  const bySpelling = new Map<string, Name[]>();
  for (const name of facts.names.sort((left, right) => left.span.start - right.span.start)) {
    const spelling = fold(textOf(name.span));
    bySpelling.set(spelling, append(bySpelling.get(spelling) ?? [], name));
  }
  const remarks = new Map<string, Remark>(facts.remarks.map((remark) => [keyOf(remark.span), remark]));
  for (const { start, end, kind } of rest) {
    const span = { source, start, end };
    const alike = (!kind && bySpelling.get(fold(textOf(span)))) || [];
    const name =
      alike.findLast((other) => other.span.start < start) ??
      alike.find((other) => other.kind !== "parameter");
    if (!name) continue;
    facts.used(span, name.span);
    const remark = remarks.get(keyOf(name.span));
    if (remark && !remarks.has(keyOf(span))) facts.remarks.push({ ...remark, span });
  }
}

export function recover(facts: Facts, mender: Mender, read: (source: Source) => Facts): void {
  const { name, text: whole } = facts.source;
  const readings = Math.min(MOST_READINGS, MOST_CHARACTERS / whole.length);
  let origins = Array.from({ length: whole.length }, (_, offset) => offset);
  let draft = facts;
  let lastStart: number | undefined;
  for (let done = 0; done < readings && draft.slip?.place?.file === name; done++) {
    const { text } = draft.source;
    const slip = stretchOf(text, draft.slip.place);
    const edits = mender.mend(text, slip, slip.start === lastStart || origins[slip.start] === ADDED);
    if (edits.length === 0) break;
    lastStart = slip.start;
    origins = originsAfter(origins, edits);
    draft = read({ name, text: edited(text, edits) });
    takeOver(facts, draft, origins);
  }
  guessTheRest(facts, mender);
}
