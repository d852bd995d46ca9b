/** The cons unit: packs X1 and X2 into one word. */
import { concat, type Expr, wire } from "../hdl/expr.js";
import type { WordFormat } from "../word.js";
import { taggedWord } from "./fields.js";
import type { Registers } from "./registers.js";

export interface ConsUnit {
  readonly cons: Expr;
  readonly capsule: Expr;
}

export function consUnit(format: WordFormat, { x1, x2 }: Registers): ConsUnit {
  const fields = concat(x1, x2);
  return {
    cons: wire("cons", taggedWord(format, "pair", fields)),
    capsule: wire("capsule", taggedWord(format, "capsule", fields)),
  };
}
