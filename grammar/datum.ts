/** S-expression syntax trees, which assembly, LispKit and arguments share. */

import { refuse } from "./diagnostic.js";
import { type Source, type Span, spanning } from "./source.js";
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
  return /^[!-~]*$/.test(name) ? name.toUpperCase() : name.toUpperCase().normalize("NFC");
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

/** A long program is mostly atoms. Each is its own span, which halves their room. */
abstract class Atom implements Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;

  constructor({ source, start, end }: Span) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  get span(): Span {
    return this;
  }
}

class SymbolAtom extends Atom implements SymbolDatum {
  readonly name: string;

  constructor(token: Token) {
    super(token);
    this.name = token.source.isVerbatim ? unescaped(token) : foldCase(token.text);
  }

  get kind(): "symbol" {
    return "symbol";
  }
}

class NumberAtom extends Atom implements NumberDatum {
  readonly value: number;

  constructor(token: Token, [, sign, digits]: RegExpExecArray) {
    super(token);
    this.value = sign === "" || sign === "+" ? Number(digits) : 0 - Number(digits);
  }

  get kind(): "number" {
    return "number";
  }
}

export function atomOf(token: Token): NumberDatum | SymbolDatum {
  const integer = INTEGER.exec(token.text);
  return integer ? new NumberAtom(token, integer) : new SymbolAtom(token);
}

export function isNil(datum: Datum): boolean {
  return datum.kind === "symbol" ? datum.name === "NIL" : datum.kind === "list" && datum.items.length === 0;
}

/** `(a . (b c))` and `(a b c . NIL)` both become `(a b c)`, so that later stages see one shape. */
export function listOf(open: Span, grown: readonly Datum[], tail: Datum | undefined, close: Span): ListDatum {
  // An array that has grown has room for many more.
  const items = grown.slice();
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
