/** What a microcode assertion can claim about a clock. These belong to the test bench, not to the chip. */
import type { Chip } from "./chip.js";
import { all, binary, constant, type Expr, fits, HIGH, is, type Memory, not, read, some } from "./expr.js";
import { carField, hasTag, numberField } from "./fields.js";
import { BUS_OPS } from "./microinstruction.js";
import { encodeCell, NIL_ADDRESS, NUMBER_BITS } from "./word.js";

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

/** High when `value` is one of `members`, which are sorted. Neighbours share one range test. */
function isAmong(value: Expr, members: readonly number[]): Expr {
  const firsts = members.filter((member) => !members.includes(member - 1));
  const lasts = members.filter((member) => !members.includes(member + 1));
  const bound = (member: number | undefined): Expr => constant(member ?? 0, value.width);
  return some(
    ...firsts.map((first, run) =>
      all(binary("leq", bound(first), value), binary("leq", value, bound(lasts[run]))),
    ),
  );
}

export function predicates(chip: Chip, notes: Memory, opcodes: readonly number[]): Record<Predicate, Expr> {
  const { format, bus, registers } = chip;
  const isPair = hasTag(format, bus, "pair");
  const isNumber = hasTag(format, bus, "number");
  const number = numberField(bus);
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
    natural: all(isNumber, binary("leq", constant(0, NUMBER_BITS), number)),
    nonzero: not(is(number, 0)),
    fits: chip.control.alu.choose(Object.fromEntries(noOverflow), HIGH),
    closure: all(isPair, some(hasTag(format, code, "pair"), is(code, nilWord))),
    opcode: all(isNumber, isAmong(number, opcodes)),
    "call-frame": noted("call-frame"),
    "branch-frame": noted("branch-frame"),
    "recipe-frame": noted("recipe-frame"),
  };
}
