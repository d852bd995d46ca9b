/** The calls that are under way, each with its variables. The dump has saved each caller's environment, and the source map names what is in it. */
import type { Origin } from "../../assembler/image/code.js";
import type { Site } from "../../assembler/image/code-map.js";
import { usesTerminal } from "../../assembler/image/image.js";
import { type Place, placeOf } from "../../grammar/source.js";
import { callFrames, currentSite } from "../../sim/backtrace.js";
import type { Heap } from "../../sim/heap.js";
import { itemsOf } from "../../values/chain.js";
import { brief } from "../../values/print.js";
import { printTyped, typedValueOf } from "../../values/typed-value.js";
import { resolved, type Type } from "../../values/types.js";
import { firstItems, isPair, NIL, type Value } from "../../values/value.js";
import { abbreviatingReader } from "../heap/registers.js";

const [MOST_VARIABLES, WIDTH] = [100, 200];
/** An environment is as long as its code is deep, unless the program has made it go round. */
const LONGEST_ENVIRONMENT = 50_000;

export interface Location {
  readonly functionName?: string;
  readonly place?: Place;
}

export interface Variable {
  /** The source's name or, in assembly, the operand that would load it. */
  readonly name: string;
  readonly value: string;
  /** Whether the function binds it, and not one around it. */
  readonly isLocal: boolean;
}

export interface Call extends Location {
  /** The innermost first. */
  readonly variables: readonly Variable[];
}

export interface CallStack {
  /** The one that is running comes first. */
  readonly calls: readonly Call[];
  /** How many earlier ones are left out. */
  readonly more: number;
}

export function locationOf(site: Site | undefined): Location {
  return { functionName: site?.functionName, place: site?.origin && placeOf(site.origin.span) };
}

type Named = readonly [name: string, cells: Value, text: (width: number) => string];

/** A variable that is printed only if it is wanted. */
interface Binding extends Omit<Variable, "value"> {
  readonly cells: Value;
  text(width: number): string;
}

/** The name as it is written or, failing that, in any case. */
export function variableNamed<Item extends { readonly name: string }>(
  variables: readonly Item[],
  wanted: string,
): Item | undefined {
  return (
    variables.find(({ name }) => name === wanted) ??
    variables.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  );
}

function itemsOfFrame(frame: Value, depth: number, names?: readonly string[]): Named[] {
  return firstItems(frame, Math.min(MOST_VARIABLES, names?.length ?? MOST_VARIABLES)).map((item, at) => [
    names?.[at] ?? `(${depth} . ${at})`,
    item,
    (width) => brief(item, width),
  ]);
}

/** An entry with several names is a tuple, nested to the right. */
function typedParts(names: readonly string[], whole: Type | undefined): { name: string; type?: Type }[] {
  let rest = whole;
  return names.map((name, at) => {
    let type = rest && resolved(rest);
    if (at < names.length - 1) [type, rest] = type?.kind === "*" ? type.parts : [];
    return { name, type };
  });
}

function partsOfEntry(heap: Heap, entry: Value, type: Type | undefined, names: readonly string[]): Named[] {
  let rest = entry;
  return typedParts(names, type).map(({ name, type: valueType }, at) => {
    let value = rest;
    if (at < names.length - 1 && isPair(rest)) [value, rest] = [rest.car, rest.cdr];
    const { data } = heap.loaded.image;
    const text = (width: number): string =>
      valueType && !isOpaque(value)
        ? printTyped(typedValueOf(value, valueType, data), width).text
        : brief(value, width);
    return [name, value, text];
  });
}

function isOpaque(value: Value): boolean {
  return typeof value === "object" && !isPair(value);
}

function bindingsOf(heap: Heap, environment: Value, origin: Origin | undefined): Binding[] {
  const { resultType, traits } = heap.loaded.image;
  // Typed code keeps the function that is running beside its entries.
  const entries = resultType && isPair(environment) ? environment.car : environment;
  const held = firstItems(entries, LONGEST_ENVIRONMENT);
  const isNamed = origin !== undefined && "scope" in origin;
  const scope = itemsOf(origin?.scope);
  const schemes = itemsOf(origin?.environment);
  // The loader calls an Oxford program with an empty frame.
  if (usesTerminal(heap.loaded.image) && held.length > scope.length && held.at(-1) === NIL) held.pop();
  // An instruction that is about to leave a frame, or to fill one, has it in E but not in its scope.
  const extra = isNamed ? held.length - scope.length : 0;
  if (extra < 0 || (!origin && traits.isCompiled)) return [];
  const spareSchemes = schemes.length - (held.length - extra);

  const variables: Binding[] = [];
  let isLocal = true;
  for (const [depth, value] of held.slice(extra, extra + MOST_VARIABLES).entries()) {
    const { names, owner } = scope[depth] ?? {};
    isLocal &&= isNamed ? owner === origin.owner : depth === 0;
    const named = resultType
      ? partsOfEntry(heap, value, schemes[depth + spareSchemes]?.type, names ?? [`ld ${depth}`])
      : itemsOfFrame(value, depth, names);
    // The compiler makes up names such as _3 for what it keeps while it matches a pattern.
    for (const [name, cells, text] of named)
      if (variables.length < MOST_VARIABLES && !(resultType && /^_\d*$/.test(name)))
        variables.push({ name, cells, text, isLocal });
  }
  return variables;
}

/** The value of a variable that the running instruction can see. */
export function valueOfVariable(heap: Heap, name: string): Value | undefined {
  const environment = heap.machineRegister("e", abbreviatingReader(heap));
  return variableNamed(bindingsOf(heap, environment, currentSite(heap)?.origin), name)?.cells;
}

/** The variables that the source has at a place, the innermost first. Only typed code knows their types. */
export function variablesAt({ scope, environment }: Origin): { name: string; type?: Type }[] {
  const entries = itemsOf(scope);
  const schemes = itemsOf(environment);
  return entries.flatMap(({ names }, depth) =>
    typedParts(names, schemes[depth + schemes.length - entries.length]?.type),
  );
}

/** It leaves out the innermost `skipped` calls. */
export function callStackOf(heap: Heap, mostCalls: number, skipped = 0): CallStack {
  const read = abbreviatingReader(heap);
  const call = (site: Site | undefined, environment: Value): Call => ({
    ...locationOf(site),
    variables: (site ? bindingsOf(heap, environment, site.origin) : []).map(({ name, text, isLocal }) => ({
      name,
      value: text(WIDTH),
      isLocal,
    })),
  });
  const calls = skipped > 0 ? [] : [call(currentSite(heap), heap.machineRegister("e", read))];
  let [depth, more] = [0, 0];
  for (const { caller, cells } of callFrames(heap)) {
    if (++depth < skipped) continue;
    if (calls.length < mostCalls) calls.push(call(caller, read(heap.follow(cells[1], "car"))));
    else more++;
  }
  return { calls, more };
}
