/**
 * The reader of Oxford LispKit. It has no comments and no errors, keeps case, and must take its text a piece at a time,
 * so it shares nothing with the other S-expressions but their trees.
 */
import { type Datum, listOf } from "./datum.js";
import { diagnose, refuse, type Warn } from "./diagnostic.js";
import type { Source, Span } from "./source.js";

export type OxfordToken =
  | { readonly kind: "number"; readonly value: number; readonly span: Span }
  | { readonly kind: "symbol"; readonly name: string; readonly span: Span; readonly isMark?: boolean };

const TOKEN = /([ \r\n]*)(?:([().])|([-+]?\d+)|([^ \r\n().]+))/y;

/** The first token from that offset on. A number or a name that runs to the end of the text may not be whole yet. */
export function tokenAt(source: Source, offset: number): OxfordToken | undefined {
  TOKEN.lastIndex = offset;
  const [, blanks, mark, digits, name = ""] = TOKEN.exec(source.text) ?? [];
  if (blanks === undefined) return undefined;
  const span = { source, start: offset + blanks.length, end: TOKEN.lastIndex };
  return digits
    ? { kind: "number", value: Number(digits) + 0, span }
    : { kind: "symbol", name: mark ?? name, span, isMark: mark !== undefined };
}

export function markOf(token: OxfordToken): string | undefined {
  return token.kind === "symbol" && token.isMark ? token.name : undefined;
}

interface OpenList {
  readonly span: Span;
  readonly items: Datum[];
  awaitsTail?: boolean;
}

/** One expression. If the tokens run out first, it gives what `unfinished` makes of the innermost open parenthesis. */
export function readExpression<Else>(
  next: () => OxfordToken | undefined,
  unfinished: (open?: Span) => Else,
): Datum | Else {
  const open: OpenList[] = [];
  for (let token = next(); token; token = next()) {
    const mark = markOf(token);
    const innermost = open.at(-1);
    const takesItem = innermost !== undefined && !innermost.awaitsTail;
    if (mark === "(") open.push({ span: token.span, items: [] });
    else if (mark === "." && takesItem && innermost.items.length > 0) innermost.awaitsTail = true;
    else {
      let datum: Datum = token;
      if (mark === ")" && takesItem)
        datum = listOf((open.pop() as OpenList).span, innermost.items, undefined, token.span);
      for (let list = open.at(-1); list?.awaitsTail; open.pop(), list = open.at(-1)) {
        const discarded = next();
        if (!discarded) return unfinished(list.span);
        datum = listOf(list.span, list.items, datum, discarded.span);
      }
      if (open.length === 0) return datum;
      open.at(-1)?.items.push(datum);
    }
  }
  return unfinished(open.at(-1)?.span);
}

/** A source file, which is one expression. */
export function parseOxford(source: Source, warn?: Warn): Datum {
  let offset = 0;
  const next = (): OxfordToken | undefined => {
    const token = tokenAt(source, offset);
    offset = token?.span.end ?? offset;
    return token;
  };
  const program = readExpression(next, (open) =>
    refuse(open ? "this parenthesis is never closed" : `${source.name} has no expression`, open),
  );
  const extra = next();
  if (extra) warn?.(diagnose("the program has already ended, so the rest is left out", extra.span));
  return program;
}
