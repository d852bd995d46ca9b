/** A breakpoint's condition: that a variable has a value. One that could never hold is refused. */
import type { Site } from "../../assembler/image/code-map.js";
import { usesTerminal } from "../../assembler/image/image.js";
import { shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { firstThatWorks } from "../../grammar/refusals.js";
import type { Simulation } from "../../sim/simulation.js";
import { isAtom, isPair, type Value } from "../../values/value.js";
import { valueOfVariable, variableNamed, variablesAt } from "./call-stack.js";
import { readCells, readTyped, symbolsIn } from "./constant.js";

export interface Condition {
  readonly variable: string;
  /** A constant, as the source would write it. */
  readonly value: string;
}

/** What a variable is called where the source map has no names. */
const OPERAND = /^(\(\d+ \. \d+\)|ld \d+)$/i;

/** The walk follows `wanted`, which has no cycle. The case of letters does not matter. */
function isSame(wanted: Value, found: Value): boolean {
  const work: [Value, Value][] = [[wanted, found]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [left, right] = next;
    if (isPair(left) && isPair(right)) work.push([left.cdr, right.cdr], [left.car, right.car]);
    else if (!isAtom(right) || left !== (typeof right === "string" ? right.toUpperCase() : right))
      return false;
  }
  return true;
}

function wantedValue({ variable, value }: Condition, sites: readonly Site[], simulation: Simulation): Value {
  const { image } = simulation;
  const scopes = sites.flatMap(({ origin }) => (origin && "scope" in origin ? [variablesAt(origin)] : []));
  const names = new Set(scopes.flat().map(({ name }) => name));
  const meanings = scopes.flatMap((scope) => variableNamed(scope, variable) ?? []);
  const missing = `there is no variable ${shortened(variable)} at that place`;
  if (scopes.length > 0 && meanings.length === 0) refuse(missing, undefined, ...suggestion(variable, names));
  if (scopes.length === 0 && !OPERAND.test(variable))
    refuse(missing, undefined, "this code has no names: call it as info locals does");
  if (image.resultType) {
    const types = meanings.length > 0 ? meanings.map(({ type }) => type) : [undefined];
    return firstThatWorks([...new Set(types)], (type) => readTyped(value, type, image.data));
  }

  const wanted = readCells(value);
  const shown = shortened(value);
  if (scopes.some((scope) => variableNamed(scope, value)) && !/^(T|F|NIL)$/i.test(value))
    refuse(`${shown} is a variable, not a constant`, undefined, `the symbol is '${shown}`);
  // A program at a terminal makes symbols as it runs.
  if (usesTerminal(image)) return wanted;
  const known = new Set(simulation.symbols.map((name) => name.toUpperCase()));
  const stranger = symbolsIn(wanted).find((name) => !known.has(name));
  if (stranger !== undefined)
    refuse(`this run has no symbol ${shortened(stranger)}`, undefined, ...suggestion(stranger, known));
  return wanted;
}

/** Gives a test of whether the condition holds now, for a run that is at one of the sites. */
export function testFor(condition: Condition, sites: readonly Site[], simulation: Simulation): () => boolean {
  const wanted = wantedValue(condition, sites, simulation);
  return () => {
    const found = valueOfVariable(simulation.heap(), condition.variable);
    return found !== undefined && isSame(wanted, found);
  };
}
