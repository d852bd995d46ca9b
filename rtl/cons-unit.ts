/** The cons unit: packs X1 and X2 into one word. */
import { concat, type Expr, wire } from "./expr.js";
import { taggedWord } from "./fields.js";
import type { Registers } from "./registers.js";
import type { WordFormat } from "./word.js";

export interface ConsUnit {
  readonly cons: Expr;
}

export function consUnit(format: WordFormat, { x1, x2 }: Registers): ConsUnit {
  return { cons: wire("cons", taggedWord(format, "pair", concat(x1, x2))) };
}
