/** What a microcode assertion can claim about a clock. These belong to the test bench, not to the chip. */
import { type Knowledge, OPCODE_BITS } from "../chip.js";
import { all, type Expr, fits, HIGH, is, type Memory, not, read, slice, some } from "../hdl/expr.js";
import { encodeCell, NIL_ADDRESS, NUMBER_BITS, TAG, type WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { carField, hasTag, numberField } from "./fields.js";
import { BUS_OPS } from "./microinstruction.js";
import type { Registers } from "./registers.js";

// biome-ignore format: a table
export const PREDICATES = [
  "pair", "numbers", "natural", "nonzero", "fits", "closure", "opcode", "call-frame", "branch-frame", "recipe-frame",
] as const;

interface Datapath {
  readonly format: WordFormat;
  readonly control: ControlStore;
  readonly registers: Registers;
  readonly bus: Expr;
  readonly memory: Memory;
}

export function predicates(
  { format, control, registers, bus, memory }: Datapath,
  { isNoted, isOpcode }: Knowledge,
): Record<(typeof PREDICATES)[number], Expr> {
  const isPair = hasTag(format, bus, "pair");
  const isNumber = hasTag(format, bus, "number");
  const number = numberField(bus);
  /** High for a number whose bits from `low` up are all 0. */
  const isBelow = (low: number): Expr =>
    is(slice(bus, low, format.fieldBit - low), TAG.number * 2 ** (format.tagLow - low));
  const code = read(memory, carField(format, bus));
  const nilWord = encodeCell(format, { tag: "symbol", value: NIL_ADDRESS });
  const noOverflow = BUS_OPS.map((operator) => [
    operator,
    fits(operator, numberField(registers.arg), number),
  ]);

  return {
    pair: isPair,
    numbers: all(hasTag(format, registers.arg, "number"), isNumber),
    natural: isBelow(NUMBER_BITS - 1),
    nonzero: not(is(number, 0)),
    fits: control.alu.choose(Object.fromEntries(noOverflow), HIGH),
    closure: all(isPair, some(hasTag(format, code, "pair"), is(slice(code, 0, format.fieldBit), nilWord))),
    opcode: all(isBelow(OPCODE_BITS), isOpcode(slice(bus, 0, OPCODE_BITS))),
    "call-frame": isNoted(registers.mar, "call-frame"),
    "branch-frame": isNoted(registers.mar, "branch-frame"),
    "recipe-frame": isNoted(registers.mar, "recipe-frame"),
  };
}
