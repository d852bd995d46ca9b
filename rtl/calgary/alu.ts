/** The ALU, in two halves, so that the half which can drive the bus does not depend on the bus. */

import { binary, constant, type Expr, HIGH, LOW, plus, replace, slice, wire } from "../hdl/expr.js";
import { NUMBER_BITS, type WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { numberField, taggedWord } from "./fields.js";
import { BUS_OPS } from "./microinstruction.js";
import type { Registers } from "./registers.js";

/** The operations on ARG alone. */
export function unaryAlu(format: WordFormat, control: ControlStore, { arg, y2 }: Registers): Expr {
  const results = {
    dec: taggedWord(format, "number", binary("sub", numberField(arg), constant(1, NUMBER_BITS))),
    inc: taggedWord(format, "number", plus(numberField(arg), 1)),
    half: taggedWord(format, "number", slice(arg, 1, NUMBER_BITS - 1)),
    "set-mark": replace(arg, format.markBit, HIGH),
    "set-field": replace(arg, format.fieldBit, HIGH),
    "clear-mark": replace(arg, format.markBit, LOW),
    "clear-field": replace(arg, format.fieldBit, LOW),
    "replace-car": replace(arg, format.addressBits, y2),
    "replace-cdr": replace(arg, 0, y2),
  };
  return wire("alu_unary", control.alu.choose(results, constant(0, format.wordBits)));
}

/** The whole ALU: `ARG op bus`, or the unary half's result. */
export function fullAlu(format: WordFormat, control: ControlStore, arg: Expr, bus: Expr, unary: Expr): Expr {
  const results = BUS_OPS.map((operator) => [
    operator,
    taggedWord(format, "number", binary(operator, numberField(arg), numberField(bus))),
  ]);
  return wire("alu", control.alu.choose(Object.fromEntries(results), unary));
}
