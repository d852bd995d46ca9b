/** The values that programs compute with: numbers, symbols (by name) and pairs. Code is a value too. */

import { type Deep, descend, runDeep } from "../base/deep.js";
import { grouped, shortened } from "../base/wording.js";
import type { Datum, NumberDatum } from "../grammar/datum.js";
import { refuse } from "../grammar/diagnostic.js";
import { textOf } from "../grammar/source.js";
import { MAX_NUMBER, MIN_NUMBER } from "../rtl/word.js";

export interface Pair {
  car: Value;
  cdr: Value;
}

/** Code with its environment, which no instruction can take apart: a typed function, or a recipe. */
export interface Capsule {
  /** What it prints as, if not as a recipe. */
  readonly kind?: string;
  readonly code: Value;
  readonly environment: Value;
}

export type Atom = number | string;
export type Value = Atom | Pair | Capsule;

export const NIL = "NIL";

/** Stands for something that is shown only by name. */
export function opaque(kind: string | undefined): Capsule {
  return { kind, code: NIL, environment: NIL };
}

export function isPair(value: Value): value is Pair {
  return typeof value === "object" && "car" in value;
}

export function isAtom(value: Value): value is Atom {
  return typeof value !== "object";
}

export function truth(holds: boolean): Value {
  return holds ? "T" : "F";
}

export function cons(car: Value, cdr: Value): Pair {
  return { car, cdr };
}

export function list(items: readonly Value[], tail: Value = NIL): Value {
  return items.reduceRight<Value>((rest, item) => cons(item, rest), tail);
}

/** The first `limit` items of a list, which may be improper or cyclic. */
export function firstItems(value: Value, limit: number): Value[] {
  const items: Value[] = [];
  for (let rest = value; isPair(rest) && items.length < limit; rest = rest.cdr) items.push(rest.car);
  return items;
}

export const NUMBER_RANGE: string = `numbers have 28 bits, from -${grouped(-MIN_NUMBER)} to ${grouped(MAX_NUMBER)}`;

export function checkedNumber({ value, span }: Pick<NumberDatum, "value" | "span">): number {
  if (value < MIN_NUMBER || value > MAX_NUMBER)
    refuse(`the number ${shortened(textOf(span))} is out of range`, span, NUMBER_RANGE);
  return value;
}

function* convert(datum: Datum): Deep<Value> {
  if (datum.kind === "number") return checkedNumber(datum);
  if (datum.kind === "symbol") return datum.name;
  const items: Value[] = [];
  for (const item of datum.items) items.push(yield* descend(convert(item)));
  return list(items, datum.tail ? yield* convert(datum.tail) : NIL);
}

export function datumValue(datum: Datum): Value {
  return runDeep(convert(datum));
}
