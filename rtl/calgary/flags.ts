/** The flags: whether this clock's test sends the sequencer to the target. */

import { binary, bit, type Expr, HIGH, is, isBelow, LOW, not, wire } from "../hdl/expr.js";
import { NIL_ADDRESS, type WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { cdrField, hasTag, numberField } from "./fields.js";
import type { Registers } from "./registers.js";

export function branchTaken(
  format: WordFormat,
  control: ControlStore,
  bus: Expr,
  { arg, limit, base }: Registers,
  button: Expr,
): Expr {
  const flags = {
    jump: HIGH,
    call: HIGH,
    "mark?": bit(bus, format.markBit),
    "field?": bit(bus, format.fieldBit),
    "atom?": bit(bus, format.atomBit),
    "capsule?": hasTag(format, bus, "capsule"),
    "eq?": binary("eq", arg, bus),
    "leq?": binary("leq", numberField(arg), numberField(bus)),
    "nil?": is(cdrField(format, bus), NIL_ADDRESS),
    "zero?": is(numberField(bus), 0),
    "full?": not(isBelow(cdrField(format, bus), limit)),
    "below?": isBelow(cdrField(format, bus), base),
    "button?": button,
  };
  return wire("taken", control.test.choose(flags, LOW));
}
