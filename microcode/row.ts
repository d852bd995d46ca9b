/** One line of microassembly to the fields of one microinstruction. */
import { refuse } from "../grammar/diagnostic.js";
import {
  DECLARED_OPERANDS,
  type Declaration,
  type RowSyntax,
  type StatementOf,
  type Transfer,
} from "../grammar/micro-tree.js";
import type { Token } from "../grammar/token.js";
import { suggestion } from "../grammar/wording.js";
import { ALU_OPS, BUS_OPS, type Microinstruction, READS, TESTS, WRITES } from "../rtl/microinstruction.js";
import { NOTES, PREDICATES } from "../rtl/predicates.js";
import type { CheckedRow } from "../rtl/test-bench.js";
import { EMPTY_ROW } from "./microprogram.js";

function oneOf<Name extends string>(names: readonly Name[], token: Token, what: string): Name {
  const usable = names.filter((name) => name !== "none");
  return (
    usable.find((name) => name === token.value) ??
    refuse(`${token.text} is not ${what}`, token, ...suggestion(token.value, usable))
  );
}

function transferFields({ driver, operand, destination }: Transfer): Partial<Microinstruction> {
  if (!driver) return {};
  const write = destination ? oneOf(WRITES, destination, "a destination") : "none";
  const toBuffer = write === "buf1" || write === "buf2";
  const alu = ALU_OPS.find((name) => name === driver.value && name !== "none");
  if (!alu && !operand) {
    if (toBuffer) refuse(`${write} loads the ALU's output, not the bus`, driver);
    return { read: oneOf(READS, driver, "a bus source"), write };
  }
  const operation = oneOf(ALU_OPS, driver, "an ALU operation");
  if (BUS_OPS.some((name) => name === operation)) {
    if (!operand) refuse(`${operation} needs an operand on the bus, as in ${operation}(mem)`, driver);
    if (!toBuffer)
      refuse(
        `the bus carries the operand of ${operation}, so its result can only go to buf1 or buf2`,
        driver,
      );
  }
  if (!operand) return { read: toBuffer ? "none" : "alu", alu: operation, write };
  return { read: oneOf(READS, operand, "a bus source"), alu: operation, write };
}

export function assembleRow(
  { transfer, control, remarks }: RowSyntax,
  addressOf: (label: Token) => number,
): CheckedRow {
  const note = remarks.find((remark) => "note" in remark)?.note;
  return {
    ...EMPTY_ROW,
    ...(transfer && transferFields(transfer)),
    test: control ? oneOf(TESTS, control.test, "a test") : "none",
    target: control?.target ? addressOf(control.target) : 0,
    assertions: remarks
      .filter((remark) => "predicate" in remark)
      .map(({ predicate, fault }) => ({
        predicate: oneOf(PREDICATES, predicate, "a predicate"),
        fault: fault.value,
      })),
    note: note ? oneOf(NOTES, note, "a note") : "none",
  };
}

export function declarationOf(
  { code, label }: StatementOf<"opcode">,
  operands: readonly Token[],
): Declaration {
  return {
    opcode: Number(code.value),
    mnemonic: label.value.toUpperCase(),
    operands: operands.map((operand) => oneOf(DECLARED_OPERANDS, operand, "a kind of operand")),
  };
}
