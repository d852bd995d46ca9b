/** Syntax trees of the lambda language, and the builders that its grammar calls. */
import { refuse } from "./diagnostic.js";
import type { Infix, Prefix } from "./precedence.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";

/** `name` is a type's name, `list`, or one of `->`, `+` and `*`. */
export interface TypeSyntax {
  readonly name: string;
  readonly parts: readonly TypeSyntax[];
  readonly span: Span;
}

export interface Binder {
  readonly name: string;
  readonly type?: TypeSyntax;
  readonly span: Span;
}

export interface Arm {
  readonly side: Token;
  readonly binder: Binder;
  readonly body: Expression;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "unit" }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "lambda"; readonly parameter: Binder; readonly body: Expression }
  | { readonly kind: "apply"; readonly callee: Expression; readonly argument: Expression }
  | {
      readonly kind: "let";
      readonly recursive: boolean;
      readonly name: string;
      readonly bound: Expression;
      readonly body: Expression;
    }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  | { readonly kind: "case"; readonly subject: Expression; readonly left: Arm; readonly right: Arm }
  | {
      readonly kind: "operator";
      readonly operator: InfixName | ",";
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "annotated"; readonly inner: Expression; readonly type: TypeSyntax }
);

/** The loosest first. `\`, `let`, `if` and `case` are looser still, and negation and application tighter. */
export const OPERATOR_LEVELS = [
  { groups: "right", names: ["||"] },
  { groups: "right", names: ["&&"] },
  { groups: "none", names: ["==", "!=", "<", "<=", ">", ">="] },
  { groups: "right", names: ["::"] },
  { groups: "left", names: ["+", "-"] },
  { groups: "left", names: ["*", "/", "%"] },
] as const;

export type InfixName = (typeof OPERATOR_LEVELS)[number]["names"][number];

export function precedenceOf(operator: string): number {
  return 1 + OPERATOR_LEVELS.findIndex(({ names }) => names.some((name) => name === operator));
}

export const NEGATION_PRECEDENCE: number = OPERATOR_LEVELS.length + 1;

export function operation(
  operator: InfixName | ",",
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  return { kind: "operator", operator, left, right, span };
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

function curried(parameters: readonly Binder[], body: Expression): Expression {
  return parameters.reduceRight<Expression>(
    (inner, parameter) => ({
      kind: "lambda",
      parameter,
      body: inner,
      span: spanning(parameter.span, body.span),
    }),
    body,
  );
}

export function annotated(
  inner: Expression,
  type: TypeSyntax | null | undefined,
  span: Span = inner.span,
): Expression {
  return type ? { kind: "annotated", inner, type, span } : inner;
}

export function binder(name: Token, type?: TypeSyntax): Binder {
  return { name: name.text, type, span: name };
}

/** In `\x y: T. e` the type is the last parameter's. */
export function lambdaPrefix(
  first: Token,
  parameters: readonly Binder[],
  type: TypeSyntax | null,
): Prefix<Expression> {
  const typed = parameters.map((parameter, at) =>
    type && at === parameters.length - 1 ? { ...parameter, type } : parameter,
  );
  return loosest(first, (body, span) => ({ ...curried(typed, body), span }));
}

export interface LetHead {
  readonly recursive: boolean;
  readonly name: string;
  readonly parameters: readonly Binder[];
  /** Of the value after the `=`. */
  readonly type: TypeSyntax | null;
}

export function letPrefix(
  first: Token,
  { recursive, name, parameters, type }: LetHead,
  value: Expression,
): Prefix<Expression> {
  return loosest(first, (body, span) => ({
    kind: "let",
    recursive,
    name,
    bound: curried(parameters, annotated(value, type)),
    body,
    span,
  }));
}

/** `rec f x. e` is `let rec f x = e in f`. */
export function recPrefix(first: Token, name: string, parameters: readonly Binder[]): Prefix<Expression> {
  return loosest(first, (body, span) => ({
    kind: "let",
    recursive: true,
    name,
    bound: curried(parameters, body),
    body: { kind: "name", name, span },
    span,
  }));
}

export function ifPrefix(first: Token, condition: Expression, whenTrue: Expression): Prefix<Expression> {
  return loosest(first, (whenFalse, span) => ({ kind: "if", condition, whenTrue, whenFalse, span }));
}

export function casePrefix(
  first: Token,
  subject: Expression,
  arm: Arm,
  other: Omit<Arm, "body">,
): Prefix<Expression> {
  return loosest(first, (body, span) => {
    const [left, right] = arm.side.text === "inr" ? [{ ...other, body }, arm] : [arm, { ...other, body }];
    const misfit = left.side.text !== "inl" ? left : right.side.text !== "inr" ? right : undefined;
    if (misfit) refuse("case needs one arm for inl and one for inr", misfit.side);
    return { kind: "case", subject, left, right, span };
  });
}
