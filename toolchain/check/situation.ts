import type { Registers } from "../../assembler/rules/steps.js";
import { Recipe, settled } from "../../values/recipe.js";
import { isPair, NIL, type Pair, type Value } from "../../values/value.js";

/**
 * A state of the abstract machine, with C on an instruction's opcode. Its values may be shared or cyclic,
 * a `Recipe` among them may have been overwritten, and each frame of D starts with a `Frame`.
 * The cells of S, of D and of the stacks on D are never shared.
 *
 * A `LivePair` hides an overwritten recipe. So hold one in an `OpenPair` or, if no rule is to read it, in a plain pair.
 */
export type Situation = Registers<Value>;

/** A rule sees what the recipes in its fields have become, and `heldIn` sees the recipes. */
export class OpenPair implements Pair {
  readonly held: [car: Value, cdr: Value];

  constructor(car: Value, cdr: Value) {
    this.held = [car, cdr];
  }

  get car(): Value {
    return settled(this.held[0]);
  }

  set car(value: Value) {
    this.held[0] = value;
  }

  get cdr(): Value {
    return settled(this.held[1]);
  }
}

/** The two fields of a pair or a capsule. */
export function heldIn(cell: Exclude<Value, number | string>): readonly [car: Value, cdr: Value] {
  if (cell instanceof OpenPair) return cell.held;
  return isPair(cell) ? [cell.car, cell.cdr] : [cell.code, cell.environment];
}

export function forcedTo(value: Value): Recipe {
  return Object.assign(new Recipe(NIL, NIL), { value });
}

export function isForced(value: Value): boolean {
  return settled(value) !== value;
}

/** The pairs of a list, through any forced recipes, as far as its end or to where it comes round. */
export function spineOf(list: Value): Pair[] {
  const cells = new Set<Pair>();
  for (let rest = settled(list); isPair(rest) && !cells.has(rest); rest = settled(rest.cdr)) cells.add(rest);
  return [...cells];
}

export function itemsIn(list: Value): Value[] {
  return spineOf(list).map((cell) => heldIn(cell)[0]);
}
