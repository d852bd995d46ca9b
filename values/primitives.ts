/** The operations on typed values, with their types. The lambda language and typed assembly share them. */
import type { Span } from "../grammar/source.js";
import { type Calculation, calculate, explainArithmeticFault } from "./arithmetic.js";
import type { DataType } from "./data-types.js";
import { Halt } from "./evaluation.js";
import { printTyped, sameValue, type TypedValue } from "./typed-value.js";
import { BOOL, INT, listType, pairType, sumType, type Type } from "./types.js";

export type UnaryName = "fst" | "snd" | "head" | "tail" | "null" | "not" | "inl" | "inr";
export type BinaryName = Calculation | "eq?" | "lt?" | "le?" | "gt?" | "ge?" | "cons" | "pair";

/** The types of the operands, and last the type of the result, in terms of two variables. */
export type Signature = (a: Type, b: Type) => Type[];

const arithmetic: Signature = () => [INT, INT, INT];
const order: Signature = () => [INT, INT, BOOL];

export const UNARY_SIGNATURES: Readonly<Record<UnaryName, Signature>> = {
  fst: (a, b) => [pairType(a, b), a],
  snd: (a, b) => [pairType(a, b), b],
  head: (a) => [listType(a), a],
  tail: (a) => [listType(a), listType(a)],
  null: (a) => [listType(a), BOOL],
  not: () => [BOOL, BOOL],
  inl: (a, b) => [a, sumType(a, b)],
  inr: (a, b) => [b, sumType(a, b)],
};

export const BINARY_SIGNATURES: Readonly<Record<BinaryName, Signature>> = {
  add: arithmetic,
  sub: arithmetic,
  mul: arithmetic,
  div: arithmetic,
  rem: arithmetic,
  "eq?": (a) => [a, a, BOOL],
  "lt?": order,
  "le?": order,
  "gt?": order,
  "ge?": order,
  cons: (a) => [a, listType(a), listType(a)],
  pair: (a, b) => [a, b, pairType(a, b)],
};

export function isUnary(name: string): name is UnaryName {
  return Object.hasOwn(UNARY_SIGNATURES, name);
}

export function isBinary(name: string): name is BinaryName {
  return Object.hasOwn(BINARY_SIGNATURES, name);
}

/** Only a program that skipped the type check can get stuck. */
function stuck(what: string, needs: string, got: TypedValue, span: Span | undefined): never {
  throw new Halt("fault", `stuck: ${what} needs ${needs}, but got ${printTyped(got, 60).text}`, span);
}

export function asBoolean(value: TypedValue, what: string, span?: Span): boolean {
  return typeof value === "boolean" ? value : stuck(what, "a boolean", value, span);
}

export function asClosure<Closure>(value: TypedValue<Closure>, span?: Span): Closure {
  return typeof value === "object" && value.tag === "function"
    ? value.closure
    : stuck("a call", "a function", value, span);
}

export function asSum<Closure>(
  value: TypedValue<Closure>,
  span?: Span,
): { tag: string; first: TypedValue<Closure> } {
  const isSum = typeof value === "object" && (value.tag === "inl" || value.tag === "inr");
  return isSum ? value : stuck("case", "inl or inr", value, span);
}

export function asData<Closure>(
  value: TypedValue<Closure>,
  type: DataType,
  span?: Span,
): Extract<TypedValue<Closure>, { tag: "data" }> {
  const isOfType = typeof value === "object" && value.tag === "data" && value.variant.owner === type;
  return isOfType ? value : stuck("case", `a value of ${type.name}`, value, span);
}

export const NO_MATCH = "no case matches the value";

export function fail(span?: Span): never {
  throw new Halt("fault", NO_MATCH, span);
}

export function applyUnary<Closure>(
  name: UnaryName,
  value: TypedValue<Closure>,
  span?: Span,
): TypedValue<Closure> {
  if (name === "inl" || name === "inr") return { tag: name, first: value };
  if (name === "not") return !asBoolean(value, name, span);
  const wanted = name === "fst" || name === "snd" ? "pair" : "cons";
  if (typeof value === "object" && value.tag === "nil" && wanted === "cons") {
    if (name === "null") return true;
    throw new Halt("fault", `${name} of the empty list`, span);
  }
  if (typeof value !== "object" || value.tag !== wanted)
    return stuck(name, wanted === "pair" ? "a pair" : "a list", value, span);
  return name === "null" ? false : name === "fst" || name === "head" ? value.first : value.second;
}

const ORDERS = {
  "lt?": (left: number, right: number): boolean => left < right,
  "le?": (left: number, right: number): boolean => left <= right,
  "gt?": (left: number, right: number): boolean => left > right,
  "ge?": (left: number, right: number): boolean => left >= right,
};

export function applyBinary<Closure>(
  name: BinaryName,
  left: TypedValue<Closure>,
  right: TypedValue<Closure>,
  wrap: boolean,
  span?: Span,
): TypedValue<Closure> {
  if (name === "cons" || name === "pair") return { tag: name, first: left, second: right };
  if (name === "eq?") return sameValue(left, right);
  if (typeof left !== "number") return stuck(name, "integers", left, span);
  if (typeof right !== "number") return stuck(name, "integers", right, span);
  if (name === "lt?" || name === "le?" || name === "gt?" || name === "ge?") return ORDERS[name](left, right);
  const result = calculate(name, left, right, wrap);
  if (typeof result === "number") return result;
  const [message, ...notes] = explainArithmeticFault(result, name, left, right);
  throw new Halt("fault", message, span, ...notes);
}
