/** `.data (Tree a) ((Leaf) (Node (Tree a) a (Tree a)))`. Its names keep their case. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Datum, Directive } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type Span, textOf } from "../../grammar/source.js";
import type { DataSyntax, TypeSyntax } from "../../grammar/type-syntax.js";
import { DataTypes } from "../../values/data-types.js";

function misfit(span: Span): never {
  return refuse("a data type is written .data (Name parameter…) ((Constructor type…)…)", span);
}

/** A name alone, or a name and what follows it in a list. */
function named(datum: Datum): [name: Span, rest: Datum[]] {
  const [first, ...rest] = datum.kind === "list" && !datum.tail ? datum.items : [datum];
  return first?.kind === "symbol" ? [first.span, rest] : misfit(datum.span);
}

function* typeIn(datum: Datum): Deep<TypeSyntax> {
  const [name, rest] = named(datum);
  const parts: TypeSyntax[] = [];
  for (const part of rest) parts.push(yield* descend(typeIn(part)));
  return { name: textOf(name), parts, span: name };
}

function declarationIn(
  directive: Directive,
  head: Datum | Directive | undefined,
  body: Datum | Directive | undefined,
): DataSyntax {
  if (!head || head.kind === "directive" || body?.kind !== "list" || body.tail || body.items.length === 0)
    misfit(directive.span);
  const [name, parameters] = named(head);
  return {
    name,
    parameters: parameters.map(({ kind, span }) => (kind === "symbol" ? span : misfit(span))),
    variants: body.items
      .map(named)
      .map(([variant, fields]) => ({ name: variant, fields: fields.map((field) => runDeep(typeIn(field))) })),
  };
}

/** Takes the declarations out of a file. They may all use one another. */
export function readData(entries: readonly (Datum | Directive)[]): {
  data: DataTypes;
  others: (Datum | Directive)[];
} {
  const group: DataSyntax[] = [];
  const others: (Datum | Directive)[] = [];
  const data = new DataTypes();
  const rest = entries.values();
  for (const entry of rest)
    if (entry.kind === "directive" && entry.name === "data")
      group.push(declarationIn(entry, rest.next().value, rest.next().value));
    else others.push(entry);
  data.declare(group);
  return { data, others };
}
