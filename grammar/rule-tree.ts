/** Syntax trees of rules. A pattern and an expression are written alike, so both are terms. */
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";

/** Written before a list, they say what kind of cell it is: `closure(f . e)`. */
export const FORMS = ["closure", "capsule", "scope", "forcing"] as const;

/** Each with its number of operands. */
export const HELPERS = {
  nth: 2,
  take: 2,
  drop: 2,
  outward: 2,
  equal: 2,
  atom: 1,
  number: 1,
  car: 1,
  cdr: 1,
} as const;

export interface ListTerm {
  readonly kind: "list";
  readonly span: Span;
  readonly form?: Token;
  readonly items: readonly Term[];
  readonly tail?: Term;
  /** From an `else` before its closing parenthesis. */
  readonly fault?: Token | null;
}

/** A helper or a sign, with its operands. */
export interface Application {
  readonly kind: "application";
  readonly span: Span;
  readonly name: Token;
  readonly operands: readonly Term[];
}

/** A variable, `_`, a symbol or a number. */
export interface WordTerm {
  readonly kind: "word";
  readonly span: Span;
  readonly token: Token;
}

export type Term = WordTerm | ListTerm | Application;
export type StateTerms = readonly [s: Term, e: Term, c: Term, d: Term];

export type Clause = { readonly fault: Token | null } & (
  | { readonly holds: Term }
  | { readonly pattern: Term; readonly value: Term }
  | { readonly target: Term; readonly value: Term }
);

export interface RuleSyntax {
  readonly before: StateTerms;
  readonly after: { readonly state: StateTerms } | { readonly result: Term } | { readonly fault: Token };
  readonly clauses: readonly Clause[];
}

export function separated<Item>(first: Item, more: readonly [unknown, Item][]): Item[] {
  return [first, ...more.map(([, item]) => item)];
}

export function listOf([open, inside, close]: [Token, Omit<ListTerm, "kind" | "span">, Token]): ListTerm {
  return { kind: "list", span: spanning(open, close), ...inside };
}

export function applied([name, , first, more, close]: [Token, Token, Term, [Token, Term][], Token]): Term {
  return { kind: "application", span: spanning(name, close), name, operands: separated(first, more) };
}

export function operated([left, name, right]: [Term, Token, Term]): Term {
  return { kind: "application", span: spanning(left.span, right.span), name, operands: [left, right] };
}

/** The lowest number has no opposite, so a sign before digits is part of the number. */
export function negated([sign, operand]: [Token, Token | Term]): Term {
  const token = "kind" in operand ? (operand.kind === "word" ? operand.token : undefined) : operand;
  const number = (value: number, span: Span): Term => ({
    kind: "word",
    span,
    token: { ...sign, ...span, type: "number", value: String(value) },
  });
  if (token?.type === "number") return number(-Number(token.value), spanning(sign, token));
  return operated([number(0, sign), sign, operand as Term]);
}
