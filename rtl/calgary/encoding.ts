/** A well-formed state. Every value is the address of a cell, whose word says what it is. */
import type { Encoding } from "../encoding.js";
import {
  all,
  bit,
  constant,
  type Expr,
  HIGH,
  is,
  isBelow,
  type Memory,
  not,
  read,
  slice,
  some,
} from "../hdl/expr.js";
import { NUMBER_BITS, RESERVED_SYMBOLS, type WordFormat } from "../word.js";
import { hasTag, numberField } from "./fields.js";
import { type Microinstruction, SPARE_REGISTERS } from "./microinstruction.js";
import type { Registers } from "./registers.js";

/** A fetch starts where C last goes to MAR before a dispatch. */
function fetchRows(rows: readonly Microinstruction[]): Map<number, Expr> {
  const startOf = (dispatch: number): number =>
    rows.findLastIndex(({ read, write }, address) => address < dispatch && read === "c" && write === "mar");
  const starts = rows.flatMap(({ test }, address) => (test === "dispatch" ? startOf(address) : []));
  return new Map(starts.filter((start) => start >= 0).map((start) => [start, HIGH]));
}

export function encoding(
  rows: readonly Microinstruction[],
  format: WordFormat,
  registers: Registers,
  memory: Memory,
  cells: number,
): Encoding {
  const isAtom = (word: Expr): Expr => bit(word, format.atomBit);
  const isReserved = (number: Expr): Expr => isBelow(number, constant(RESERVED_SYMBOLS.length, 2));
  const padding = format.tagLow - NUMBER_BITS;
  return {
    hasCell: () => HIGH,
    pairAt: (address) => address,
    isValue: (value) => isBelow(value, constant(cells - 1, format.addressBits)),
    fitsCell(value, mayBeForced) {
      const word = read(memory, value);
      const isPadded = padding > 0 ? some(not(isAtom(word)), is(slice(word, NUMBER_BITS, padding), 0)) : HIGH;
      // Only an overwritten recipe is a NIL, a T or an F in another cell than their own.
      const isCopy = all(
        hasTag(format, word, "symbol"),
        isReserved(numberField(word)),
        not(isReserved(value)),
      );
      return mayBeForced ? isPadded : all(isPadded, not(isCopy));
    },
    isScanned: (value) => not(isAtom(read(memory, value))),
    here: registers.c,
    fetched: [],
    between: { rows: fetchRows(rows), copies: [[]] },
    collectorRegisters: ["free", ...SPARE_REGISTERS],
    // A collector does not touch BUF1, so any address in it may be stale afterwards.
    outlastAllocation: [{ register: registers.buf1, when: isAtom(registers.buf1) }],
    lostInBarrier: [registers.buf2, registers.parent],
  };
}
