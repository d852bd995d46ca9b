/** Reads a constant that the user has typed, as the cells that would hold it. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { counted, shortened, suggestion } from "../../base/wording.js";
import { parseData } from "../../grammar/assembly.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { parseLambda } from "../../grammar/lambda.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { orRefusal } from "../../grammar/refusals.js";
import type { Note } from "../../grammar/remedy.js";
import { makeSource, textOf } from "../../grammar/source.js";
import { DataTypes, nested, sidesOf } from "../../values/data-types.js";
import { resolved, type Type, TypePrinter, variable } from "../../values/types.js";
import { checkedNumber, cons, datumValue, isPair, list, NIL, truth, type Value } from "../../values/value.js";

const ADVICE = "a condition compares one variable with one constant, as in if n = 3";
const ANY: Type = variable(0);

function refuseText(text: string, ...notes: Note[]): never {
  return refuse(`${shortened(text)} is not a constant`, undefined, ...notes, ADVICE);
}

export function symbolsIn(value: Value): string[] {
  const symbols: string[] = [];
  const work = [value];
  for (let next = work.pop(); next !== undefined; next = work.pop())
    if (isPair(next)) work.push(next.cdr, next.car);
    else if (typeof next === "string") symbols.push(next);
  return symbols;
}

/** One S-expression, which may have a quote mark. */
export function readCells(text: string): Value {
  const data = orRefusal(() => parseData(makeSource("value", text.replace(/^'/, ""))));
  if (data instanceof SecdError) refuseText(text, data.message);
  const [datum, extra] = data;
  return datum && !extra ? datumValue(datum) : refuseText(text);
}

function onSide(side: string, value: Value): Value {
  return cons(truth(side === "inl"), value);
}

function* cellsOf(expression: Expression, type: Type, data: DataTypes): Deep<Value> {
  const { span } = expression;
  const wanted = resolved(type);
  /** The types of its parts, if it may be of that kind. */
  const partsAs = (kind: string): readonly Type[] => {
    if (wanted.kind === "variable") return [];
    if (wanted.kind === kind) return wanted.parts;
    return refuse(`a value of type ${new TypePrinter().print(wanted)} is never ${shortened(textOf(span))}`);
  };
  const part = (inner: Expression, innerType: Type = ANY): Deep<Value> =>
    descend(cellsOf(inner, innerType, data));
  const atom = (kind: string, value: Value): Value => {
    partsAs(kind);
    return value;
  };

  if (expression.kind === "number") return atom("Int", checkedNumber(expression));
  if (expression.kind === "boolean") return atom("Bool", truth(expression.value));
  if (expression.kind === "unit") return atom("Unit", NIL);
  if (expression.kind === "list") {
    const [itemType] = partsAs("list");
    const items: Value[] = [];
    for (const item of expression.items) items.push(yield* part(item, itemType));
    return list(items);
  }
  if (expression.kind === "operator" && (expression.operator === "," || expression.operator === "::")) {
    const [first, second = wanted] = partsAs(expression.operator === "," ? "*" : "list");
    return cons(yield* part(expression.left, first), yield* part(expression.right, second));
  }

  const fields: Expression[] = [];
  let head: Expression = expression;
  for (; head.kind === "apply"; head = head.callee) fields.unshift(head.argument);
  const name = "name" in head ? head.name : "";
  const side = name.toLowerCase();
  const [only] = fields;
  const variant = head.kind === "constructor" ? data.variants.get(name) : undefined;
  if (!variant && (side === "inl" || side === "inr") && only && fields.length === 1)
    return onSide(side, yield* part(only, partsAs("+")[side === "inl" ? 0 : 1]));
  if (!variant) refuseText(textOf(span), ...suggestion(name, [...data.variants.keys(), "true", "false"]));
  if (fields.length !== variant.fields.length)
    refuse(`${shortened(name)} has ${counted(variant.fields.length, "field")}, not ${fields.length}`);
  const known = partsAs(data.applied(variant.owner, []).kind);
  const parameters = variant.owner.parameters.map((_, at) => known[at] ?? ANY);
  const types = data.fieldsOf(variant, parameters);
  const values: Value[] = [];
  for (const [at, field] of fields.entries()) values.push(yield* part(field, types[at]));
  return sidesOf(variant).reduceRight((inner, each) => onSide(each, inner), nested<Value>(values, NIL, cons));
}

/** A constant of the lambda language. Where the type is not known it may also be cells, as the debugger prints them. */
export function readTyped(text: string, type: Type = ANY, data: DataTypes = new DataTypes()): Value {
  const mayBeCells = resolved(type).kind === "variable" && /^([-\d\s().]|\b(T|F|NIL)\b)+$/.test(text);
  if (mayBeCells && !data.variants.has(text)) {
    const cells = readCells(text);
    if (symbolsIn(cells).every((name) => /^(T|F|NIL)$/.test(name))) return cells;
  }
  const constructors = new Map(Array.from(data.variants, ([name, { fields }]) => [name, fields.length]));
  const expression = orRefusal(() => parseLambda(makeSource("value", text), constructors));
  return expression instanceof SecdError ? refuseText(text) : runDeep(cellsOf(expression, type, data));
}
