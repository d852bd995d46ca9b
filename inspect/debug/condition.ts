/** A breakpoint's condition: that a variable has a value. */
import type { Site } from "../../assembler/code-map.js";
import { refuse } from "../../grammar/diagnostic.js";
import { shortened, suggestion } from "../../grammar/wording.js";
import type { Heap } from "../../sim/heap.js";
import { itemsOf } from "../../values/chain.js";
import { textOfVariable, variableNamed } from "./call-stack.js";

export interface Condition {
  readonly variable: string;
  /** As the debugger prints it, but for spaces and the case of letters. */
  readonly value: string;
}

/** What a variable is called where the source map has no names. */
const OPERAND = /^(\(\d+ \. \d+\)|ld \d+)$/i;
/** The debugger may print a value with more spaces and longer words than the user wrote. */
const MOST_GROWTH = 8;

/** A value whose type is not known is printed as cells, so both sides are compared in that form. */
function asCells(text: string): string {
  return text
    .toUpperCase()
    .replace(/^'/, "")
    .replace(/[[(]\s*[\])]/g, " NIL ")
    .replace(/[[(]/g, " ( ")
    .replace(/[\])]/g, " ) ")
    .replace(/[\s,]+/g, " ")
    .replace(/(?<!\S)(?:(T)RUE|(F)ALSE)(?!\S)/g, "$1$2")
    .trim();
}

/** Refuses a variable that none of the sites can see, since the breakpoint would never stop. */
export function checkCondition({ variable }: Condition, sites: readonly Site[]): void {
  const scopes = new Set(sites.map(({ origin }) => origin?.scope));
  const names = new Set([...scopes].flatMap((scope) => itemsOf(scope).flatMap((bindings) => bindings.names)));
  const isNamed = sites.some(({ origin }) => origin !== undefined && "scope" in origin);
  const known = Array.from(names, (name) => ({ name }));
  if (isNamed ? variableNamed(known, variable) : OPERAND.test(variable)) return;
  refuse(
    `there is no variable ${shortened(variable)} at that place`,
    undefined,
    ...(isNamed ? suggestion(variable, names) : ["this code has no names: call it as info locals does"]),
  );
}

export function holds({ variable, value }: Condition, heap: Heap): boolean {
  const text = textOfVariable(heap, variable, MOST_GROWTH * value.length);
  return text !== undefined && asCells(text) === asCells(value);
}
