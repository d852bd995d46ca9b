/** A well-formed state. An atom needs no cell, the top of the stack is in T, and the cell after the opcode has been fetched. */
import type { Encoding } from "../encoding.js";
import {
  all,
  binary,
  constant,
  type Expr,
  HIGH,
  is,
  isBelow,
  LOW,
  type Memory,
  mux,
  not,
  some,
  update,
} from "../hdl/expr.js";
import { NUMBER_BITS, RESERVED_SYMBOLS } from "../word.js";
import { ADDRESS_REGISTERS, type Microinstruction, REGISTERS } from "./microinstruction.js";
import { isPairAt, wordAt } from "./predicates.js";
import type { Registers } from "./registers.js";
import { ATOMS, flagsIn, hasTag, isAtom, isPointer, KIND, payloadOf, tagged, valueIn } from "./word.js";

/** Where a dispatch turns aside to, and any row that loads no register as it dispatches. */
function fetchRows(rows: readonly Microinstruction[], isRecipeNext: Expr): Map<number, Expr> {
  const found = new Map<number, Expr>();
  for (const [address, row] of rows.entries()) {
    if (row.onward !== "dispatch") continue;
    found.set(row.next ?? 0, HIGH).set(row["see-first"] ?? 0, isRecipeNext);
    if (!row.test && !REGISTERS.some((name) => name !== "c" && row[name])) found.set(address, HIGH);
  }
  return found;
}

export function encoding(
  rows: readonly Microinstruction[],
  { named, car, cdr, at, held, heldCar, heldCdr, here, codeCar }: Registers,
  [cars, cdrs]: readonly [Memory, Memory],
  isFull: Expr,
  cells: number,
): Encoding {
  const isProperAtom = (value: Expr): Expr => all(isAtom(value), not(binary("eq", value, ATOMS.empty)));
  const isUnder = (value: Expr, limit: number): Expr =>
    isBelow(payloadOf(value), constant(limit, NUMBER_BITS));
  const arrived = [update(held, LOW), update(car, wordAt(cars, named.c)), update(cdr, wordAt(cdrs, named.c))];
  return {
    hasCell: isPointer,
    pairAt: (address) => tagged("pair", address),
    isValue: (value) =>
      some(
        isProperAtom(value),
        all(isPointer(value), isUnder(value, cells - 1), not(isUnder(value, RESERVED_SYMBOLS.length))),
      ),
    fitsCell(value, mayBeForced) {
      const word = wordAt(cars, value);
      const isKind = (kind: keyof typeof KIND): Expr => is(flagsIn(word), KIND[kind]);
      const isBox = all(isKind("box"), isProperAtom(valueIn(word)), isAtom(valueIn(wordAt(cdrs, value))));
      const isForced = some(isKind("pair"), isBox);
      const fitsRecipe = some(isKind("capsule"), mayBeForced ? isForced : LOW);
      return some(isAtom(value), mux(hasTag(value, "pair"), isKind("pair"), fitsRecipe));
    },
    isScanned: () => HIGH,
    emptyTop: ATOMS.empty,
    here,
    fetched: [...arrived, update(at, named.c)],
    collectorRegisters: ADDRESS_REGISTERS,
    outlastAllocation: [],
    lostInBarrier: [],
    between: {
      rows: fetchRows(rows, all(isPairAt(named.c, codeCar), hasTag(valueIn(codeCar), "capsule"))),
      copies: [
        arrived,
        [
          update(held, HIGH),
          update(heldCar, wordAt(cars, named.c)),
          update(heldCdr, valueIn(wordAt(cdrs, named.c))),
        ],
      ],
    },
    room: { atDispatch: not(isFull), forOne: isBelow(named.free, named.limit) },
  };
}
