/** Syntax trees of the lambda language, and the builders that its grammar calls. */

import { shortened } from "../base/wording.js";
import { refuse } from "./diagnostic.js";
import type { Pattern } from "./lambda-patterns.js";
import { type Backwards, forwards, type Infix, type Prefix, type Run, resolveRun } from "./precedence.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";
import type { DataSyntax, TypeSyntax } from "./type-syntax.js";

/** All of an arm that comes before its arrow. */
export interface ArmHead {
  readonly pattern: Pattern;
  readonly guard?: Expression;
}

export interface Arm extends ArmHead {
  readonly body: Expression;
}

export interface Definition {
  readonly name: string;
  readonly nameSpan: Span;
  readonly bound: Expression;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "unit" }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "lambda"; readonly parameter: Pattern; readonly body: Expression }
  | { readonly kind: "apply"; readonly callee: Expression; readonly argument: Expression }
  | ({ readonly kind: "let"; readonly body: Expression } & Definition)
  | { readonly kind: "let rec"; readonly definitions: readonly Definition[]; readonly body: Expression }
  | { readonly kind: "data"; readonly types: readonly DataSyntax[]; readonly body: Expression }
  | { readonly kind: "constructor"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: "fst" | "snd" | "not"; readonly operand: Expression }
  | { readonly kind: "fail" }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  /** A `let` with a pattern is a case with one arm, whose variables may be polymorphic. */
  | {
      readonly kind: "case";
      readonly subject: Expression;
      readonly arms: readonly Arm[];
      readonly isLet: boolean;
    }
  | {
      readonly kind: "operator";
      readonly operator: InfixName | ",";
      readonly left: Expression;
      readonly right: Expression;
    }
  /** As in `(+)`. */
  | { readonly kind: "operator function"; readonly operator: InfixName | "," }
  | { readonly kind: "annotated"; readonly inner: Expression; readonly type: TypeSyntax }
);

/** The loosest first. `\`, `let`, `if` and `case` are looser still, and negation and application tighter. */
export const OPERATOR_LEVELS = [
  { groups: "right", names: ["||"] },
  { groups: "right", names: ["&&"] },
  { groups: "none", names: ["==", "!=", "<", "<=", ">", ">="] },
  { groups: "right", names: ["::", "++"] },
  { groups: "left", names: ["+", "-"] },
  { groups: "left", names: ["*", "/", "%"] },
] as const;

export type InfixName = (typeof OPERATOR_LEVELS)[number]["names"][number];

export function precedenceOf(operator: string): number {
  return 1 + OPERATOR_LEVELS.findIndex(({ names }) => names.some((name) => name === operator));
}

export const NEGATION_PRECEDENCE: number = OPERATOR_LEVELS.length + 1;

function operation(operator: InfixName | ",", left: Expression, right: Expression, span: Span): Expression {
  return { kind: "operator", operator, left, right, span };
}

/** `(a, b, c)` is `(a, (b, c))`, and `(a)` is `a`. */
export function tuple(items: readonly Expression[], last: Expression, span: Span): Expression {
  const pair = (rest: Expression, item: Expression): Expression =>
    operation(",", item, rest, spanning(item.span, rest.span));
  return { ...items.reduceRight(pair, last), span };
}

export function infix(token: Token): Infix<Expression> {
  const precedence = precedenceOf(token.value);
  return {
    precedence,
    groups: OPERATOR_LEVELS[precedence - 1]?.groups ?? "left",
    token,
    combine: (left, right) =>
      operation(token.value as InfixName, left, right, spanning(left.span, right.span)),
  };
}

export function typeInfix(token: Token): Infix<TypeSyntax> {
  return {
    precedence: ["->", "+", "*"].indexOf(token.value),
    groups: "right",
    token,
    combine: (left, right) => ({
      name: token.value,
      parts: [left, right],
      span: spanning(left.span, right.span),
    }),
  };
}

/** A minus sign before digits is part of the number, or the smallest could not be written. Otherwise `-e` is `0 - e`. */
export function negation(minus: Token): Prefix<Expression> {
  const wrap = (operand: Expression): Expression => {
    const span = spanning(minus, operand.span);
    if (operand.kind === "number" && operand.value >= 0)
      return { kind: "number", value: 0 - operand.value, span };
    return operation("-", { kind: "number", value: 0, span: minus }, operand, span);
  };
  return { precedence: NEGATION_PRECEDENCE, wrap };
}

function loosest(first: Span, build: (body: Expression, span: Span) => Expression): Prefix<Expression> {
  return { precedence: 0, wrap: (body) => build(body, spanning(first, body.span)) };
}

function curried(parameters: readonly Pattern[], body: Expression): Expression {
  let whole = body;
  for (const parameter of parameters.toReversed())
    whole = { kind: "lambda", parameter, body: whole, span: spanning(parameter.span, body.span) };
  return whole;
}

export function annotated(
  inner: Expression,
  type: TypeSyntax | null | undefined,
  span: Span = inner.span,
): Expression {
  return type ? { kind: "annotated", inner, type, span } : inner;
}

export function denial(sign: Token): Prefix<Expression> {
  return {
    precedence: NEGATION_PRECEDENCE,
    wrap: (operand) => ({ kind: "unary", operator: "not", operand, span: spanning(sign, operand.span) }),
  };
}

export function projection(operand: Expression, index: Token): Expression {
  const operator = index.text === ".1" ? "fst" : "snd";
  return { kind: "unary", operator, operand, span: spanning(operand.span, index) };
}

/** In `\x y: T. e` the type is the last parameter's. */
export function lambdaPrefix(
  first: Token,
  parameters: readonly Pattern[],
  type: TypeSyntax | null,
): Prefix<Expression> {
  const typed = parameters.map((parameter, at) =>
    type && at === parameters.length - 1 ? { ...parameter, type } : parameter,
  );
  return loosest(first, (body, span) => ({ ...curried(typed, body), span }));
}

export interface Written {
  readonly name: Token;
  readonly parameters: readonly Pattern[];
  /** Of the value after the `=`. */
  readonly type: TypeSyntax | null;
  readonly value: Run<Expression>;
}

export function letPrefix(
  first: Token,
  isRecursive: boolean,
  written: Backwards<Written>,
): Prefix<Expression> {
  const all = forwards(written);
  const names = new Set<string>();
  const definitions = all.map(({ name, parameters, type, value }): Definition => {
    if (names.size === names.add(name.text).size) refuse(`${shortened(name.text)} is defined twice`, name);
    const bound = curried(parameters, annotated(resolveRun(value), type));
    return { name: name.text, nameSpan: name, bound };
  });
  if (isRecursive) return loosest(first, (body, span) => ({ kind: "let rec", definitions, body, span }));
  if (all[1])
    refuse("and joins only the functions of a let rec", all[1].name, "give each value a let of its own");
  return loosest(first, (body, span) => ({ kind: "let", ...(definitions[0] as Definition), body, span }));
}

/** `rec f x. e` is `let rec f x = e in f`. */
export function recPrefix(first: Token, nameSpan: Token, parameters: readonly Pattern[]): Prefix<Expression> {
  const name = nameSpan.text;
  return loosest(first, (body, span) => ({
    kind: "let rec",
    definitions: [{ name, nameSpan, bound: curried(parameters, body) }],
    body: { kind: "name", name, span: nameSpan },
    span,
  }));
}

export function dataPrefix(first: Token, types: Backwards<DataSyntax>): Prefix<Expression> {
  return loosest(first, (body, span) => ({ kind: "data", types: forwards(types), body, span }));
}

export function ifPrefix(first: Token, condition: Expression, whenTrue: Expression): Prefix<Expression> {
  return loosest(first, (whenFalse, span) => ({ kind: "if", condition, whenTrue, whenFalse, span }));
}

function sideOf({ pattern, guard }: Partial<ArmHead> = {}): string {
  return !guard && pattern?.kind === "form" && pattern.parts[0]?.kind === "variable" ? pattern.name : "";
}

/** An arm belongs to the innermost case, unless that has just `inl x` and `inr y` already. */
export function casePrefix(
  first: Token,
  subject: Expression,
  head: ArmHead,
  isLet = false,
  before: Backwards<Arm> = null,
): Prefix<Expression> {
  const withBody = (body: Expression): Backwards<Arm> => ({ before, item: { ...head, body } });
  const prefix = loosest(first, (body, span) => ({
    kind: "case",
    subject,
    arms: forwards(withBody(body)),
    isLet,
    span,
  }));
  const isWhole = !before?.before && `${[head, before?.item].map(sideOf).sort()}` === "inl,inr";
  const extend = (body: Expression, next: unknown, isOutermost: boolean): Prefix<Expression> | undefined =>
    isWhole && !isOutermost ? undefined : casePrefix(first, subject, next as ArmHead, false, withBody(body));
  return isLet ? prefix : { ...prefix, extend };
}
