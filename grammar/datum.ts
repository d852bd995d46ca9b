/** S-expression syntax trees, which assembly, LispKit and arguments share. */

import { refuse } from "./diagnostic.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";

export interface NumberDatum {
  readonly kind: "number";
  readonly value: number;
  readonly span: Span;
}

export interface SymbolDatum {
  readonly kind: "symbol";
  /** Folded to upper case, unless the source is verbatim. */
  readonly name: string;
  readonly span: Span;
}

export interface ListDatum {
  readonly kind: "list";
  readonly items: readonly Datum[];
  /** The atom after the dot, unless the list is proper. */
  readonly tail?: NumberDatum | SymbolDatum;
  readonly span: Span;
}

export type Datum = NumberDatum | SymbolDatum | ListDatum;

/** `.name`, at the top level of a file. */
export interface Directive {
  readonly kind: "directive";
  readonly name: string;
  readonly span: Span;
}

function foldCase(name: string): string {
  return name.toUpperCase().normalize("NFC");
}

/** How a verbatim source writes a symbol: `%28` is a parenthesis, and `%` alone is the empty name. */
export function escapedName(name: string): string {
  const hex = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join("");
  return name.replace(/[^\w!#$*+\-/:<=>?@^~]|^[-+\d](?=\d*$)(?<!^[-+]$)/gu, hex) || "%";
}

function unescaped(token: Token): string {
  try {
    return token.text === "%" ? "" : decodeURIComponent(token.text);
  } catch {
    return refuse("a % in a symbol starts a byte of UTF-8 in hexadecimal, as in %28", token);
  }
}

/** Minus signs and dashes arrive by pasting from books. */
const INTEGER = /^([-+−–—‐‑‒]?)(\d+)$/;

export function atomOf(token: Token): NumberDatum | SymbolDatum {
  const [, sign, digits] = INTEGER.exec(token.text) ?? [];
  if (digits === undefined)
    return {
      kind: "symbol",
      name: token.source.isVerbatim ? unescaped(token) : foldCase(token.text),
      span: token,
    };
  return {
    kind: "number",
    value: sign === "" || sign === "+" ? Number(digits) : 0 - Number(digits),
    span: token,
  };
}

export function isNil(datum: Datum): boolean {
  return datum.kind === "symbol" ? datum.name === "NIL" : datum.kind === "list" && datum.items.length === 0;
}

/** `(a . (b c))` and `(a b c . NIL)` both become `(a b c)`, so that later stages see one shape. */
export function listOf(open: Span, items: Datum[], tail: Datum | undefined, close: Span): ListDatum {
  const span = spanning(open, close);
  if (!tail || isNil(tail)) return { kind: "list", items, span };
  if (tail.kind !== "list") return { kind: "list", items, tail, span };
  return { ...tail, items: items.concat(tail.items), span };
}

/** `'x` is `(QUOTE x)`. */
export function quoted(mark: Token, datum: Datum): ListDatum {
  const items: Datum[] = [{ kind: "symbol", name: "QUOTE", span: mark }, datum];
  return { kind: "list", items, span: spanning(mark, datum.span) };
}

export function directiveOf(dot: Token, name: Token): Directive {
  return { kind: "directive", name: name.text.toLowerCase(), span: spanning(dot, name) };
}
