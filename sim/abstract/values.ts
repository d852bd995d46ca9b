/** The abstract machine's values, as rules see them. */
import type { Walk, World } from "../../assembler/rules/apply.js";
import type { FrameNote } from "../../assembler/rules/steps.js";
import { calculate } from "../../values/arithmetic.js";
import { LivePair, Recipe, settled } from "../../values/recipe.js";
import { isAtom, isPair, NIL, type Pair, type Value } from "../../values/value.js";

/** The first cell of a frame of the dump. */
export class Frame extends LivePair {
  readonly note: FrameNote;
  /** How many frames the dump has, with this one. */
  readonly depth: number;

  constructor({ car, cdr }: Pair, note: FrameNote) {
    super(car, cdr);
    let under = cdr;
    while (isPair(under) && !(under instanceof Frame)) under = under.cdr;
    this.note = note;
    this.depth = depthOf(under) + 1;
  }
}

export function depthOf(dump: Value): number {
  return dump instanceof Frame ? dump.depth : 0;
}

function car(cell: Value): Value {
  return isAtom(cell) ? NIL : isPair(cell) ? cell.car : settled(cell.code);
}

function cdr(cell: Value): Value {
  return isAtom(cell) ? NIL : isPair(cell) ? cell.cdr : settled(cell.environment);
}

function isCapsule(value: Value): boolean {
  return !isAtom(value) && !isPair(value);
}

function walk(kind: Walk, count: Value, list: Value): Value | undefined {
  const passed: Value[] = [];
  let rest = list;
  for (let left = count as number; left > 0; left--) {
    if (!isPair(rest)) return undefined;
    if (kind === "take") passed.push(rest.car);
    rest = rest.cdr;
    if (kind !== "outward") continue;
    if (!isCapsule(rest)) return undefined;
    rest = cdr(rest);
  }
  return kind === "take" ? passed.reduceRight<Value>((tail, item) => new LivePair(item, tail), NIL) : rest;
}

/** Each two pairs are compared once, so that sharing cannot make it slow, nor a cycle endless. */
function isEqual(first: Value, second: Value): boolean | undefined {
  const met = new Map<Value, Set<Value>>();
  const work: [Value, Value][] = [[first, second]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [left, right] = next;
    if (isPair(left) && isCapsule(right)) return undefined;
    if (!isPair(left) || !isPair(right)) {
      if (!isAtom(left) || left !== right) return false;
    } else if (!met.get(left)?.has(right)) {
      met.set(left, (met.get(left) ?? new Set()).add(right));
      work.push([left.cdr, right.cdr], [left.car, right.car]);
    }
  }
  return true;
}

export function valueWorld(wrap: boolean): World<Value> {
  return {
    is(kind, value) {
      if (kind === "pair") return isPair(value);
      if (kind === "number") return typeof value === "number";
      return kind === "atom" ? isAtom(value) : isCapsule(value);
    },
    atom: (atom) => atom,
    car,
    cdr,
    cons: (first, rest) => new LivePair(first, rest),
    enclose: (code, environment) => new Recipe(code, environment),
    noted: (list, note) => new Frame(list as Pair, note),
    isNoted: (dump, note) => dump instanceof Frame && dump.note === note,
    isSameAtom: (left, right) => left === right && isAtom(left),
    isAtMost: (left, right) => (left as number) <= (right as number),
    calculate(calculation, left, right) {
      const result = calculate(calculation, left as number, right as number, wrap);
      return typeof result === "number" ? result : undefined;
    },
    walk,
    isEqual,
  };
}
