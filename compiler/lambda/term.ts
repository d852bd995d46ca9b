/** The core of the lambda language, with De Bruijn indices. Every evaluator and compiler starts from this. */
import type { Span } from "../../grammar/source.js";
import { type DataType, halving, type Variant } from "../../values/data-types.js";
import type { BinaryName, UnaryName } from "../../values/primitives.js";
import type { NIL_VALUE, UNIT_VALUE } from "../../values/typed-value.js";

export type Literal = number | boolean | typeof UNIT_VALUE | typeof NIL_VALUE;

/** Names are kept only for people to read. */
type Shape =
  | { readonly kind: "variable"; readonly index: number; readonly name: string; readonly parts: readonly [] }
  | { readonly kind: "literal"; readonly value: Literal; readonly parts: readonly [] }
  /** The parameter is index 0. In a recursive function, the function itself is index 1. */
  | {
      readonly kind: "lambda";
      readonly name: string;
      readonly self?: string;
      /** What to call it, if no `let` does. */
      readonly label?: string;
      /** The span of the terms in it that come before the source's body, such as those that match its parameter. */
      readonly prologue?: Span;
      readonly parts: readonly [body: Term];
    }
  | { readonly kind: "apply"; readonly parts: readonly [callee: Term, argument: Term] }
  | { readonly kind: "let"; readonly name: string; readonly parts: readonly [bound: Term, body: Term] }
  | { readonly kind: "if"; readonly parts: readonly [condition: Term, whenTrue: Term, whenFalse: Term] }
  | {
      readonly kind: "case";
      readonly names: readonly [string, string];
      readonly parts: readonly [subject: Term, left: Term, right: Term];
    }
  | { readonly kind: "construct"; readonly variant: Variant; readonly parts: readonly Term[] }
  /**
   * It has an arm for each of `variants`, which binds that one's fields, the last as index 0.
   * If the type has other variants, one more arm takes them all and binds nothing.
   */
  | {
      readonly kind: "match";
      readonly type: DataType;
      readonly variants: readonly Variant[];
      readonly names: readonly (readonly string[])[];
      readonly parts: readonly [subject: Term, ...arms: Term[]];
    }
  | { readonly kind: "fail"; readonly parts: readonly [] }
  | { readonly kind: "unary"; readonly operator: UnaryName; readonly parts: readonly [Term] }
  | {
      readonly kind: "binary";
      readonly operator: BinaryName;
      readonly parts: readonly [left: Term, right: Term];
    };

export type Term = Shape & {
  readonly span: Span;
  /** One more than its largest free index; 0 when it is closed. */
  readonly reach: number;
  readonly isValue: boolean;
};

/** How many variables the term binds in its part number `at`. */
export function bindersIn(shape: Shape, at: number): number {
  if (shape.kind === "lambda") return shape.self === undefined ? 1 : 2;
  if (shape.kind === "match") return shape.names[at - 1]?.length ?? 0;
  return (shape.kind === "let" || shape.kind === "case") && at > 0 ? 1 : 0;
}

/** What a match calls a field that its arm does not use. */
export const UNUSED_FIELD = "_";

/** Which arm of a match takes the variant. */
export function armFor(variants: readonly Variant[], variant: Variant): number {
  const at = variants.indexOf(variant);
  return at < 0 ? variants.length : at;
}

/** A match as the sums that its type is made of. A side with none of `variants` is opened no further, and gets the last arm. */
export function asSums<Code>(
  type: DataType,
  variants: readonly Variant[],
  arm: (at: number) => Code,
  sum: (left: Code, right: Code) => Code,
): Code {
  const leaves: (Code | undefined)[] = type.variants.map(() => undefined);
  for (const [at, { index }] of variants.entries()) leaves[index] = arm(at);
  const join = (left?: Code, right?: Code): Code | undefined =>
    left === undefined && right === undefined
      ? undefined
      : sum(left ?? arm(variants.length), right ?? arm(variants.length));
  return halving(leaves, join) as Code;
}

const CONSTRUCTORS: readonly string[] = ["inl", "inr", "pair", "cons"];

export function makeTerm(shape: Shape, span: Span): Term {
  const parts: readonly Term[] = shape.parts;
  const reach = parts.reduce(
    (most, part, at) => Math.max(most, part.reach - bindersIn(shape, at)),
    shape.kind === "variable" ? shape.index + 1 : 0,
  );
  const isData =
    (shape.kind === "construct" || ("operator" in shape && CONSTRUCTORS.includes(shape.operator))) &&
    parts.every((part) => part.isValue);
  // Spreading so many shapes is slow. Each caller makes its shape for the purpose.
  return Object.assign(shape, {
    span,
    reach,
    isValue: isData || shape.kind === "literal" || shape.kind === "lambda",
  });
}

export function literal(value: Literal, span: Span): Term {
  return makeTerm({ kind: "literal", value, parts: [] }, span);
}

export function unary(operator: UnaryName, operand: Term, span: Span): Term {
  return makeTerm({ kind: "unary", operator, parts: [operand] }, span);
}

export function binary(operator: BinaryName, left: Term, right: Term, span: Span): Term {
  return makeTerm({ kind: "binary", operator, parts: [left, right] }, span);
}

export function choice(test: Term, yes: Term, no: Term, span: Span): Term {
  return makeTerm({ kind: "if", parts: [test, yes, no] }, span);
}

export function application(callee: Term, argument: Term, span: Span): Term {
  return makeTerm({ kind: "apply", parts: [callee, argument] }, span);
}

export function variableAt(index: number, name: string, span: Span): Term {
  return makeTerm({ kind: "variable", index, name, parts: [] }, span);
}

/** A curried function. The last parameter is index 0 in the body. */
export function functionOf(parameters: readonly string[], body: Term, span: Span): Term {
  return parameters.reduceRight(
    (inner, name) => makeTerm({ kind: "lambda", name, parts: [inner] }, span),
    body,
  );
}

/** The same node with other parts. */
export function withParts(term: Term, parts: readonly Term[]): Term {
  return makeTerm({ ...term, parts } as unknown as Shape, term.span);
}

/** The infix operators that are primitives. `&&`, `||`, `!=` and `++` are written with other terms. */
export const OPERATORS: Readonly<Record<string, BinaryName>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "==": "eq?",
  "<": "lt?",
  "<=": "le?",
  ">": "gt?",
  ">=": "ge?",
  "::": "cons",
  ",": "pair",
};
