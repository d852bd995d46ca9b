/** The word format as wiring: taking words apart and putting them together. */
import type { Parts } from "../chip.js";
import { concat, constant, type Expr, is, slice, widen } from "../hdl/expr.js";
import { NUMBER_BITS, TAG, type WordFormat } from "../word.js";

export function carField(format: WordFormat, word: Expr): Expr {
  return slice(word, format.addressBits, format.addressBits);
}

export function cdrField(format: WordFormat, word: Expr): Expr {
  return slice(word, 0, format.addressBits);
}

export function numberField(word: Expr): Expr {
  return slice(word, 0, NUMBER_BITS);
}

export function hasTag(format: WordFormat, word: Expr, tag: keyof typeof TAG): Expr {
  return is(slice(word, format.tagLow, 2), TAG[tag]);
}

/** A word with the collector's bits clear. */
export function taggedWord(format: WordFormat, tag: keyof typeof TAG, payload: Expr): Expr {
  return concat(constant(TAG[tag], 4), widen(payload, format.tagLow));
}

export function partsOfWord(format: WordFormat, word: Expr): Parts {
  const car = carField(format, word);
  const cdr = cdrField(format, word);
  return { tag: slice(word, format.tagLow, 2), payload: numberField(word), car, cdr };
}
