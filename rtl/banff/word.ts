/**
 * A cell is two words, which can be written apart. Each holds a value: a tag, and an address or an atom.
 *
 *            31    30   29 28   27                          0
 *   car    │   kind    │ tag │  address, symbol or number   │
 *   cdr    │ mark turn │ tag │  address, symbol or number   │
 *
 * A pointer's tag says what its cell was made as. UPD may since have made a recipe into a pair, or into a box
 * with an atom in its car, so the cell's own kind has the last word.
 */
import { bit, concat, constant, type Expr, is, not, slice, widen } from "../hdl/expr.js";
import { FALSE_ADDRESS, NIL_ADDRESS, NUMBER_BITS, TAG, TRUE_ADDRESS } from "../word.js";

export const VALUE_BITS: number = NUMBER_BITS + 2;
export const WORD_BITS: number = VALUE_BITS + 2;

export const KIND = { pair: TAG.pair, capsule: TAG.capsule, box: 2 } as const;
export const COLLECTOR_BITS = { clear: 0, marked: 2, turned: 3 } as const;

export function packValue(tag: number, payload: number): number {
  return tag * 2 ** NUMBER_BITS + payload;
}

/** T holds this symbol when the stack has no top. It is the car of cell 0, so a pop from NIL gives it. */
export const EMPTY: number = packValue(TAG.symbol, 2 ** (NUMBER_BITS - 1));

export const ATOMS: Readonly<Record<"nil" | "true" | "false" | "empty", Expr>> = {
  nil: constant(packValue(TAG.symbol, NIL_ADDRESS), VALUE_BITS),
  true: constant(packValue(TAG.symbol, TRUE_ADDRESS), VALUE_BITS),
  false: constant(packValue(TAG.symbol, FALSE_ADDRESS), VALUE_BITS),
  empty: constant(EMPTY, VALUE_BITS),
};

export function valueIn(word: Expr): Expr {
  return slice(word, 0, VALUE_BITS);
}

/** A car's kind, or a cdr's two bits for the collector. */
export function flagsIn(word: Expr): Expr {
  return slice(word, VALUE_BITS, 2);
}

export function tagOf(value: Expr): Expr {
  return slice(value, NUMBER_BITS, 2);
}

export function payloadOf(value: Expr): Expr {
  return slice(value, 0, NUMBER_BITS);
}

export function hasTag(value: Expr, tag: keyof typeof TAG): Expr {
  return is(tagOf(value), TAG[tag]);
}

export function isAtom(value: Expr): Expr {
  return bit(value, VALUE_BITS - 1);
}

export function isPointer(value: Expr): Expr {
  return not(isAtom(value));
}

export function tagged(tag: keyof typeof TAG, payload: Expr): Expr {
  return concat(constant(TAG[tag], 2), widen(payload, NUMBER_BITS));
}
