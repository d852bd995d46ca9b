/** The forms that a pattern can test for, with their types. */

import { adviceByName, counted, shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { refuseWhen } from "../../grammar/lambda-foreign.js";
import type { Pattern } from "../../grammar/lambda-patterns.js";
import type { Note } from "../../grammar/remedy.js";
import type { DataType, DataTypes } from "../../values/data-types.js";
import { BINARY_SIGNATURES, type Signature, UNARY_SIGNATURES } from "../../values/primitives.js";
import { BOOL, INT, listType, type Type, UNIT } from "../../values/types.js";
import { checkedNumber } from "../../values/value.js";

export type Form = Extract<Pattern, { kind: "form" }>;

/** All the forms that the values of one type have. Numbers have too many to list. */
export interface Family {
  readonly kind: "number" | "boolean" | "unit" | "pair" | "list" | "sum" | DataType;
  /** The number of parts of each. */
  readonly forms?: ReadonlyMap<string, number>;
}

const BUILT_IN: readonly (readonly [Family["kind"], Readonly<Record<string, Signature>>])[] = [
  ["boolean", { true: () => [BOOL], false: () => [BOOL] }],
  ["unit", { "()": () => [UNIT] }],
  ["pair", { ",": BINARY_SIGNATURES.pair }],
  ["list", { "[]": (a) => [listType(a)], "::": BINARY_SIGNATURES.cons }],
  ["sum", { inl: UNARY_SIGNATURES.inl, inr: UNARY_SIGNATURES.inr }],
];

/** Constructors that other languages have built in. */
// biome-ignore format: a table
export const FOREIGN_FORMS: ReadonlyMap<string, string> = adviceByName({
  "True TRUE": "write true", "False FALSE": "write false", "Nil NIL": "the empty list is []",
});

function builtInWith(name: string): (typeof BUILT_IN)[number] | undefined {
  return BUILT_IN.find(([, forms]) => Object.hasOwn(forms, name));
}

function isNumber(name: string): boolean {
  return /^-?\d/.test(name);
}

/** The types of a form's parts, and last its own. */
export function signatureOf(name: string, data: DataTypes, fresh: () => Type): Type[] {
  const variant = data.variants.get(name);
  if (!variant) return builtInWith(name)?.[1][name]?.(fresh(), fresh()) ?? [INT];
  const parts = variant.owner.parameters.map(fresh);
  return [...data.fieldsOf(variant, parts), data.applied(variant.owner, parts)];
}

/** Refuses a form that there is not, or that has the wrong number of parts. */
export function checkForm({ name, parts, span }: Form, data: DataTypes): void {
  if (isNumber(name)) return void checkedNumber({ value: Number(name), span });
  const arity = signatureOf(name, data, () => UNIT).length - 1;
  // ML's `P when f x` reads as a form with fields to spare.
  const when = parts.slice(arity, -1).find((part) => part.name === "when");
  if (when) refuseWhen(when.span);
  if (!data.variants.has(name) && !builtInWith(name))
    refuse(
      `unknown constructor ${shortened(name)}`,
      span,
      ...suggestion(name, [...data.variants.keys(), "inl", "inr"]),
    );
  if (parts.length !== arity)
    refuse(`${shortened(name)} has ${counted(arity, "field")}, but the pattern has ${parts.length}`, span);
}

export function familyOf(name: string, data: DataTypes): Family {
  const owner = data.variants.get(name)?.owner;
  if (owner)
    return { kind: owner, forms: new Map(owner.variants.map((one) => [one.name, one.fields.length])) };
  const [kind, forms] = builtInWith(name) ?? ["number"];
  const arities = Object.entries(forms ?? {}).map(([form, of]) => [form, of(UNIT, UNIT).length - 1] as const);
  return { kind, forms: forms && new Map(arities) };
}

/** Undefined for a form of another family. */
export function arityIn({ forms }: Family, name: string): number | undefined {
  if (forms) return forms.get(name);
  return isNumber(name) ? 0 : undefined;
}

/** For a name that was meant as a constructor. */
export function adviceOn(name: string, data: DataTypes): Note {
  if (data.variants.has(name)) return "its data comes later, and must come first";
  const [near] = suggestion(name, data.variants.keys());
  return FOREIGN_FORMS.get(name) ?? near ?? "declare it with data, or write _ to match anything";
}
