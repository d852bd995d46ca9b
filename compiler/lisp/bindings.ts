/** Takes a LET or LETREC apart, whether its body comes first, as Henderson's does, or last, as Scheme's does. */
import { type Datum, isNil, type ListDatum, type SymbolDatum } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { spanning } from "../../grammar/source.js";
import { keywordOf } from "./keywords.js";

export interface Binding {
  readonly name: SymbolDatum;
  readonly value: Datum;
  /** In `(name e)`: e. By Henderson's rule the value is the call `(e)`, but its author may mean e itself. */
  readonly lone?: Datum;
}

export interface Bindings {
  readonly bindings: readonly Binding[];
  readonly body: Datum;
}

/** What stands in the place of the parameters, if the datum is a LAMBDA. */
function lambdaParameters(datum: Datum): Datum | undefined {
  const [head, parameters] = datum.kind === "list" ? datum.items : [];
  return head?.kind === "symbol" && keywordOf(head.name, false) === "LAMBDA" ? parameters : undefined;
}

export function parametersOf(datum: Datum | undefined): readonly Datum[] | undefined {
  return datum && (isNil(datum) ? [] : datum.kind === "list" && !datum.tail ? datum.items : undefined);
}

/** How many parameters it has, if the datum is a LAMBDA. */
export function arityOf(datum: Datum): number | undefined {
  return parametersOf(lambdaParameters(datum))?.length;
}

/** `(name . expression)` */
function dottedBinding(datum: Datum): Binding | undefined {
  if (datum.kind !== "list") return undefined;
  const [name, first] = datum.items;
  if (name?.kind !== "symbol") return undefined;
  if (!first) return { name, value: datum.tail ?? { kind: "list", items: [], span: datum.span } };
  const lone = datum.items.length === 2 && !datum.tail ? first : undefined;
  const span = spanning(first.span, (datum.tail ?? datum.items.at(-1) ?? first).span);
  return { name, value: { ...datum, items: datum.items.slice(1), span }, lone };
}

/** `((name expression)…)` */
function schemeBindings(datum: Datum): Binding[] | undefined {
  if (datum.kind !== "list" || datum.tail) return undefined;
  const bindings = datum.items.flatMap((item) => {
    const [name, value, extra] = item.kind === "list" && !item.tail ? item.items : [];
    return name?.kind === "symbol" && value && !extra && !keywordOf(name.name, true) ? [{ name, value }] : [];
  });
  return bindings.length === datum.items.length ? bindings : undefined;
}

/** `(LET ((F 1) (G 2)) (F …))` has both shapes. It is Henderson's only if that is the one to make sense. */
function readsAsHenderson(
  scheme: readonly Binding[],
  last: Datum,
  isBound: (name: string) => boolean,
): boolean {
  const binding = dottedBinding(last);
  if (!binding || keywordOf(binding.name.name, false)) return false;
  const { name, value } = binding;
  if (value.kind !== "list") return true;
  const [head] = value.items;
  if (head?.kind !== "symbol") return false;
  const isSchemeName = scheme.some((other) => other.name.name === head.name);
  if (keywordOf(head.name, isSchemeName || isBound(head.name))) return true;
  const names = scheme.map((other) => other.name.name);
  return (
    names.length > 1 &&
    scheme.some((other) => other.name.name === name.name && !lambdaParameters(other.value)) &&
    [head.name, ...names].every((other) => other === name.name || isBound(other))
  );
}

export function bindingsOf(form: ListDatum, shape: string, isBound: (name: string) => boolean): Bindings {
  const [, first, ...rest] = form.items;
  const notes = [`write ${shape}, or bindings first: ${shape.replace(/ .*/, " ((name expression)…) body)")}`];
  if (!first) refuse("this form has no body", form.span, ...notes);
  const [last, extra] = rest;
  const scheme = last && !extra && (isNil(first) ? [] : schemeBindings(first));
  if (scheme && !readsAsHenderson(scheme, last, isBound)) return { bindings: scheme, body: last };
  return {
    bindings: rest.map(
      (datum) => dottedBinding(datum) ?? refuse("this is not a binding", datum.span, ...notes),
    ),
    body: first,
  };
}
