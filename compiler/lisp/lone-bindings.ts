/** Settles whether the binding `(x e)` gives x the value of e, as in Scheme, or of the call `(e)`, as Henderson has it. */

import { shortened } from "../../base/wording.js";
import type { Datum } from "../../grammar/datum.js";
import { diagnose, type Warn } from "../../grammar/diagnostic.js";
import { textOf } from "../../grammar/source.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import { arityOf, type Binding } from "./bindings.js";
import { keywordOf } from "./keywords.js";

/** The forms whose value may be a function. */
const OPEN_FORMS: ReadonlySet<string> = new Set(["IF", "LET", "LETREC", "CAR", "CDR", "FORCE"]);

export interface Surroundings {
  readonly lookUp: (name: string) => { readonly arity?: number } | undefined;
  /** Whether the program has a function without parameters, anywhere. */
  readonly hasThunk: () => boolean;
  readonly warn: Warn;
}

export function containsThunk(program: Datum): boolean {
  const work = [program];
  for (let datum = work.pop(); datum; datum = work.pop()) {
    if (datum.kind !== "list") continue;
    // In a binding the LAMBDA is second, after the name.
    if ([datum, { ...datum, items: datum.items.slice(1, 3) }].some((form) => arityOf(form) === 0))
      return true;
    for (const item of datum.items) work.push(item);
  }
  return false;
}

function cannotBeCalledAlone(datum: Datum, { lookUp }: Surroundings): boolean {
  if (datum.kind === "number") return true;
  if (datum.kind === "symbol") {
    const variable = lookUp(datum.name);
    return variable ? (variable.arity ?? 0) > 0 : RESERVED_SYMBOLS.includes(datum.name);
  }
  const [head] = datum.items;
  const keyword = head?.kind === "symbol" && keywordOf(head.name, lookUp(head.name) !== undefined);
  return keyword ? !OPEN_FORMS.has(keyword) && arityOf(datum) !== 0 : !head;
}

/** It is the call unless that makes no sense, or the bindings beside it are all written the other way. */
export function settleLone(bindings: readonly Binding[], around: Surroundings): Binding[] {
  const isPlain = ({ lone }: Binding): boolean => lone !== undefined && cannotBeCalledAlone(lone, around);
  const isStyle = bindings.every(({ lone }) => lone) && bindings.some(isPlain);
  return bindings.map((binding) => {
    const { name, lone } = binding;
    if (!lone) return binding;
    if (isStyle || isPlain(binding)) return { name, value: lone };
    if (around.hasThunk()) return binding;
    const dotted = `(${shortened(textOf(name.span))} . ${shortened(textOf(lone.span))})`;
    const note = "by Henderson's rule it would be a call with no arguments, which no function here takes";
    around.warn(diagnose(`this binding is read as ${dotted}`, lone.span, note));
    return { name, value: lone };
  });
}
