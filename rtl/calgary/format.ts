/** How a row is written and printed: `mem -> car   nil? done`. */
import type { Exit, Format, Reading, RowWording, Word, Written } from "../chip.js";
import { hexWord } from "../word.js";
import {
  ALU_OPS,
  BUS_OPS,
  encodeMicroinstruction,
  hasTarget,
  type Microinstruction,
  READS,
  TARGET_LOW,
  TESTS,
  targetBitsFor,
  WRITES,
} from "./microinstruction.js";
import { PREDICATES } from "./predicates.js";
import { REGISTER_NAMES } from "./registers.js";
import { RETURN_STACK_DEPTH } from "./sequencer.js";

function readTransfer<Token extends Word>(
  { driver, operands: [operand, extra], destination }: Written<Token>["transfers"][number],
  { oneOf, refuse }: Reading<Token>,
): Partial<Microinstruction> {
  if (extra) refuse("the other operand is always ARG", extra);
  const write = destination ? oneOf(WRITES, destination, "a destination") : "none";
  const toBuffer = write === "buf1" || write === "buf2";
  const source = (word: Token): Partial<Microinstruction> => ({ read: oneOf(READS, word, "a bus source") });
  if (!operand && !ALU_OPS.some((name) => name === driver.value && name !== "none")) {
    if (toBuffer) refuse(`${write} loads the ALU's output, not the bus`, driver);
    return { ...source(driver), write };
  }
  const alu = oneOf(ALU_OPS, driver, "an ALU operation");
  if (BUS_OPS.some((name) => name === alu)) {
    if (!operand) refuse(`${alu} needs an operand on the bus, as in ${alu}(mem)`, driver);
    if (!toBuffer)
      refuse(`the bus carries the operand of ${alu}, so its result can only go to buf1 or buf2`, driver);
  }
  return { ...(operand ? source(operand) : { read: toBuffer ? "none" : "alu" }), alu, write };
}

function read<Token extends Word>(written: Written<Token>, reading: Reading<Token>): Microinstruction {
  const [[transfer, second], [control, another]] = [written.transfers, written.controls];
  if (second) reading.refuse("this chip has one bus, so a row makes one transfer", second.driver);
  if (another) reading.refuse("a row of this chip has one test", another.test);
  if (control?.operands[0]) reading.refuse("a test of this chip looks at the bus", control.operands[0]);
  return {
    read: "none",
    write: "none",
    alu: "none",
    test: control ? reading.oneOf(TESTS, control.test, "a test") : "none",
    target: control?.target ? reading.addressOf(control.target) : 0,
    ...(transfer && readTransfer(transfer, reading)),
  };
}

function print(row: Microinstruction, _: number, labelOf: (address: number) => string): RowWording {
  const { read, write, alu, test, target } = row;
  const driver = alu === "none" ? read : read === "none" || read === "alu" ? alu : `${alu}(${read})`;
  const transfer = write !== "none" ? `${driver} -> ${write}` : driver === "none" ? "" : driver;
  const control = test === "none" ? "" : hasTarget(row) ? `${test} ${labelOf(target)}` : test;
  return { transfer, control, read, write, alu };
}

function exits({ test, target: to }: Microinstruction, address: number): Exit[] {
  const onward: Exit = { kind: "goto", to: address + 1 };
  if (test === "none") return [onward];
  if (test === "return" || test === "dispatch") return [{ kind: test }];
  if (test === "call") return [{ kind: "call", to }];
  return test === "jump" ? [{ kind: "goto", to }] : [{ kind: "goto", to }, onward];
}

export const FORMAT: Format<Microinstruction> = {
  returnStackDepth: RETURN_STACK_DEPTH,
  predicates: PREDICATES,
  registers: REGISTER_NAMES,
  isRelocatable: false,
  read,
  print,
  encode: (row, rows) => hexWord({ wordBits: TARGET_LOW + targetBitsFor(rows) }, encodeMicroinstruction(row)),
  exits,
  portUse: ({ read, write }) => ({
    aims: write !== "mar" ? undefined : read === "num" ? "mailbox" : "heap",
    writes: write === "mem",
  }),
};
