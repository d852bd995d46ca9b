/** What a microcode assertion can claim about a clock. These belong to the test bench, not to the chip. */
import type { Chip } from "./chip.js";
import { all, type Expr, fits, HIGH, is, type Memory, not, read, slice, some } from "./expr.js";
import { carField, hasTag, numberField } from "./fields.js";
import { BUS_OPS } from "./microinstruction.js";
import { encodeCell, NIL_ADDRESS, NUMBER_BITS, TAG } from "./word.js";

/**
 * Calls, branches and recipes leave dump cells that look alike, so the test bench keeps a note beside each cell.
 * A note's code is its place in this list.
 */
export const NOTES = ["none", "call-frame", "branch-frame", "recipe-frame"] as const;

export const PREDICATES = [
  "pair",
  "numbers",
  "natural",
  "nonzero",
  "fits",
  "closure",
  "opcode",
  "call-frame",
  "branch-frame",
  "recipe-frame",
] as const;

export type Note = (typeof NOTES)[number];
export type Predicate = (typeof PREDICATES)[number];

export const OPCODE_BITS = 8;

export function predicates(chip: Chip, notes: Memory, isOpcode: Memory): Record<Predicate, Expr> {
  const { format, bus, registers } = chip;
  const isPair = hasTag(format, bus, "pair");
  const isNumber = hasTag(format, bus, "number");
  const number = numberField(bus);
  /** High for a number whose bits from `low` up are all 0. */
  const isBelow = (low: number): Expr =>
    is(slice(bus, low, format.fieldBit - low), TAG.number * 2 ** (format.tagLow - low));
  const noted = (note: Note): Expr => is(read(notes, registers.mar), NOTES.indexOf(note));
  const code = read(chip.memory, carField(format, bus));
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
    fits: chip.control.alu.choose(Object.fromEntries(noOverflow), HIGH),
    closure: all(isPair, some(hasTag(format, code, "pair"), is(slice(code, 0, format.fieldBit), nilWord))),
    opcode: all(isBelow(OPCODE_BITS), read(isOpcode, slice(bus, 0, OPCODE_BITS))),
    "call-frame": noted("call-frame"),
    "branch-frame": noted("branch-frame"),
    "recipe-frame": noted("recipe-frame"),
  };
}
