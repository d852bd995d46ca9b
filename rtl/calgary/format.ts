/** How a row is written and printed: `mem -> car   nil? done`. */
import type { Exit, Format, Reading, RowWording, Word, Written } from "../chip.js";
import { hexWord } from "../word.js";
import {
  ALU_OPS,
  BUS_OPS,
  encodeMicroinstruction,
  hasTarget,
  MAX_LITERAL,
  type Microinstruction,
  READS,
  TARGET_LOW,
  TESTS,
  targetBitsFor,
  WRITES,
} from "./microinstruction.js";
import { PREDICATES } from "./predicates.js";
import { REGISTER_NAMES, registersIn } from "./registers.js";
import { RETURN_STACK_DEPTH } from "./sequencer.js";

const SOURCES = READS.filter((name) => name !== "literal");

function readTransfer<Token extends Word>(
  { driver, operands: [operand, extra], destination }: Written<Token>["transfers"][number],
  { oneOf, refuse }: Reading<Token>,
): Partial<Microinstruction> {
  if (extra) refuse("the other operand is always ARG", extra);
  const write = destination ? oneOf(WRITES, destination, "a destination") : "none";
  const toBuffer = write === "buf1" || write === "buf2";
  const source = (word: Token): Partial<Microinstruction> => {
    if (!/^\d/.test(word.value)) return { read: oneOf(SOURCES, word, "a bus source") };
    if (Number(word.value) > MAX_LITERAL) refuse(`a number in a row is at most ${MAX_LITERAL}`, word);
    return { read: "literal", target: Number(word.value) };
  };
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
  const [transfer, second] = written.transfers;
  const [control, another] = written.controls;
  if (second) reading.refuse("this chip has one bus, so a row makes one transfer", second.driver);
  if (another) reading.refuse("a row of this chip has one test", another.test);
  if (control?.operands[0]) reading.refuse("a test of this chip looks at the bus", control.operands[0]);
  const fields = transfer && readTransfer(transfer, reading);
  if (fields?.read === "literal" && control?.target)
    reading.refuse("a number takes the place of the target, so its row cannot have one", control.target);
  return {
    read: "none",
    write: "none",
    alu: "none",
    test: control ? reading.oneOf(TESTS, control.test, "a test") : "none",
    target: control?.target ? reading.addressOf(control.target) : 0,
    ...fields,
  };
}

function print(row: Microinstruction, _: number, labelOf: (address: number) => string): RowWording {
  const { read, write, alu, test, target } = row;
  const source = read === "literal" ? String(target) : read;
  const driver = alu === "none" ? source : read === "none" || read === "alu" ? alu : `${alu}(${source})`;
  const transfer = write !== "none" ? `${driver} -> ${write}` : driver === "none" ? "" : driver;
  const control = test === "none" ? "" : hasTarget(row) ? `${test} ${labelOf(target)}` : test;
  return { transfer, control, read, write, alu };
}

function exits({ test, target: to }: Microinstruction, address: number): Exit[] {
  const onward: Exit = { kind: "goto", to: address + 1 };
  if (test === "none") return [onward];
  if (test === "return" || test === "dispatch") return [{ kind: test }];
  if (test === "call") return [{ kind: "call", to, back: address + 1 }];
  return test === "jump" ? [{ kind: "goto", to }] : [{ kind: "goto", to }, onward];
}

export const FORMAT: Format<Microinstruction> = {
  returnStackDepth: RETURN_STACK_DEPTH,
  predicates: PREDICATES,
  atDispatch: [],
  registers: REGISTER_NAMES,
  registersIn,
  isRelocatable: false,
  read,
  print,
  encode: (rows) =>
    rows.map((row) =>
      hexWord({ wordBits: TARGET_LOW + targetBitsFor(rows.length) }, encodeMicroinstruction(row)),
    ),
  exits,
  portUse: ({ read, write }) => ({
    aims: write !== "mar" ? undefined : read === "num" ? "mailbox" : "heap",
    writes: write === "mem",
  }),
};
