/** The values of the typed dialect and the lambda language, printed as they are written. */

import { type DataTypes, unnested, type Variant, variantIn } from "./data-types.js";
import { brief, cutAt, MAX_PRINTED_LENGTH, type Printed } from "./print.js";
import { dataNameOf, resolved, type Type } from "./types.js";
import { isPair, type Value } from "./value.js";

/** Each evaluator has its own kind of closure. */
export type TypedValue<Closure = unknown> =
  | number
  | boolean
  | { readonly tag: "unit" }
  | { readonly tag: "nil" }
  | {
      readonly tag: "pair" | "cons";
      readonly first: TypedValue<Closure>;
      readonly second: TypedValue<Closure>;
    }
  | { readonly tag: "inl" | "inr"; readonly first: TypedValue<Closure> }
  | { readonly tag: "data"; readonly variant: Variant; readonly fields: readonly TypedValue<Closure>[] }
  | { readonly tag: "function"; readonly closure: Closure }
  /** In a polymorphic function, a debugger knows only the cells. */
  | { readonly tag: "cells"; readonly text: string };

export const UNIT_VALUE = { tag: "unit" } as const;
export const NIL_VALUE = { tag: "nil" } as const;

const CELLS_WIDTH = 100;

type Piece = string | { readonly value: TypedValue; readonly inList?: boolean };

function asArgument(value: TypedValue): Piece[] {
  const needsParentheses =
    typeof value !== "object"
      ? Number(value) < 0
      : value.tag === "data"
        ? value.variant.fields.length > 0
        : value.tag === "inl" || value.tag === "inr";
  return needsParentheses ? [" (", { value }, ")"] : [" ", { value }];
}

function piecesOf(value: TypedValue, inList: boolean): Piece[] {
  if (inList) {
    if (typeof value === "object" && value.tag === "nil") return ["]"];
    // Only a program that skipped the type check can end a list in anything else.
    if (typeof value !== "object" || value.tag !== "cons") return [" | ", { value }, "]"];
  }
  if (typeof value !== "object") return [String(value)];
  switch (value.tag) {
    case "unit":
      return ["()"];
    case "nil":
      return ["[]"];
    case "function":
      return ["<fun>"];
    case "cells":
      return [value.text];
    case "pair":
      return ["(", { value: value.first }, ", ", { value: value.second }, ")"];
    case "cons":
      return [inList ? ", " : "[", { value: value.first }, { value: value.second, inList: true }];
    case "data":
      return [value.variant.name, ...value.fields.flatMap(asArgument)];
    default:
      return [value.tag, ...asArgument(value.first)];
  }
}

export function printTyped(value: TypedValue, limit: number = MAX_PRINTED_LENGTH): Printed {
  let text = "";
  const work: Piece[] = [{ value }];
  for (let next = work.pop(); next !== undefined && text.length <= limit; next = work.pop()) {
    if (typeof next === "string") text += next;
    else work.push(...piecesOf(next.value, next.inList === true).reverse());
  }
  return cutAt(text, limit);
}

/** Equality by structure. A function equals nothing, not even itself. */
export function sameValue(first: TypedValue, second: TypedValue): boolean {
  // Shared parts are compared once, or a small value could take exponential time.
  const met = new Map<TypedValue, Set<TypedValue>>();
  const work: [TypedValue, TypedValue][] = [[first, second]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [left, right] = next;
    if (typeof left !== "object" || typeof right !== "object") {
      if (left !== right) return false;
      continue;
    }
    if (left.tag !== right.tag || left.tag === "function") return false;
    if (met.get(left)?.has(right)) continue;
    met.set(left, (met.get(left) ?? new Set()).add(right));
    if (left.tag === "data" && right.tag === "data") {
      if (left.variant !== right.variant) return false;
      for (const [at, field] of left.fields.entries()) work.push([field, right.fields[at] ?? field]);
    }
    if ("second" in left && "second" in right) work.push([left.second, right.second]);
    if ("first" in left && "first" in right) work.push([left.first, right.first]);
  }
  return true;
}

/** A compound value whose parts are worked out when they are looked at. */
export function lazyValue(
  tag: "pair" | "cons" | "inl" | "inr",
  first: () => TypedValue,
  second?: () => TypedValue,
): TypedValue {
  const parts: PropertyDescriptorMap = second
    ? { first: { get: first }, second: { get: second } }
    : { first: { get: first } };
  return Object.defineProperties({ tag }, parts) as TypedValue;
}

export function lazyData(variant: Variant, fields: () => TypedValue[]): TypedValue {
  let known: TypedValue[] | undefined;
  return {
    tag: "data",
    variant,
    get fields(): TypedValue[] {
      known ??= fields();
      return known;
    },
  };
}

/** What the chip's cells mean at a type. Booleans are T and F, unit is NIL, and `inl x` and `inr x` are (T . x) and (F . x). */
export function typedValueOf(value: Value, type: Type, data?: DataTypes): TypedValue {
  const found = resolved(type);
  const declared = data?.types.get(dataNameOf(found.kind) ?? "");
  if (data && declared && found.kind !== "variable") {
    const split = (pair: Value): [Value, Value] => (isPair(pair) ? [pair.car, pair.cdr] : [pair, pair]);
    const [variant, whole] = variantIn(declared, value, (sum) => [split(sum)[0] === "T", split(sum)[1]]);
    return lazyData(variant, () => {
      const types = data.fieldsOf(variant, found.parts);
      return unnested(variant, whole, split).map((field, at) =>
        typedValueOf(field, types[at] ?? found, data),
      );
    });
  }
  if (typeof value === "number") return value;
  if (found.kind === "variable") return { tag: "cells", text: brief(value, CELLS_WIDTH) };
  if (typeof value === "string")
    return found.kind === "Bool" ? value === "T" : found.kind === "list" ? NIL_VALUE : UNIT_VALUE;
  const [left = found, right = found] = found.parts;
  if (!isPair(value)) return { tag: "function", closure: value };
  if (found.kind === "+") {
    return lazyValue(value.car === "T" ? "inl" : "inr", () =>
      typedValueOf(value.cdr, value.car === "T" ? left : right, data),
    );
  }
  return lazyValue(
    found.kind === "list" ? "cons" : "pair",
    () => typedValueOf(value.car, left, data),
    () => typedValueOf(value.cdr, right, data),
  );
}
