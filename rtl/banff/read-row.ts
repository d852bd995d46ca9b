/** From a line of microassembly to its fields: `read(cdr), car -> x   zero?(car) found`. */
import type { Reading, Word, Written } from "../chip.js";
import {
  ALU_OPERANDS,
  CODES,
  isOneOf,
  LITERAL_BITS,
  type Microinstruction,
  NEW_CELL_OPS,
  OPERANDS,
  OPS_AT_FREE,
  PORT_OPERANDS,
  REGISTERS,
  SEEN,
  TEST_OPERANDS,
} from "./microinstruction.js";

const NAMED_OPERANDS = OPERANDS.filter((name) => name !== "literal");
const OPERATIONS = [...CODES.port, ...CODES.alu, "see"] as const;

/** What an operation gives to fields that it has no operand for. */
const IMPLIED: Readonly<Record<string, Microinstruction>> = {
  cons: { address: "free" },
  capsule: { address: "free" },
  copy: { address: "free", newCar: "car", newCdr: "cdr" },
  "copy-down": { address: "copies", newCar: "car", newCdr: "cdr" },
};

const CLASHES: Readonly<Record<string, string>> = {
  port: "memory has one port, so a row reads or writes one cell, and a row that dispatches does neither",
  alu: "a row has one operation of the ALU",
  literal: "a row has room for one number",
  target: "a row has one test or one call",
  next: "a row has one way to go on when its test fails",
  onward: "a row has only one of call, return and dispatch",
};

class RowReader<Token extends Word> {
  readonly #fields: Record<string, string | number> = {};
  readonly #reading: Reading<Token>;

  constructor(reading: Reading<Token>) {
    this.#reading = reading;
  }

  transfer({ driver, operands, destination }: Written<Token>["transfers"][number]): void {
    const { oneOf, refuse, addressOf } = this.#reading;
    if (operands.length === 0 && !isOneOf(OPERATIONS, driver.value))
      return this.#load(
        destination ?? refuse(`${driver.text} needs a register to go to`, driver),
        this.#operand(driver),
      );
    const op = oneOf(OPERATIONS, driver, "an operation");
    const result = isOneOf(NEW_CELL_OPS, op)
      ? "new"
      : isOneOf(CODES.alu, op) && op !== "divide"
        ? "alu"
        : undefined;
    if (destination) this.#load(destination, result ?? refuse(`${op} has no result`, destination));
    if (op === "see") {
      for (const name of operands.map((word) => oneOf(SEEN, word, "t, car or cdr")))
        this.#fields[`see-${name}`] = addressOf(`see-${name}`);
    } else if (isOneOf(CODES.port, op)) this.#operation("port", driver, operands, PORT_OPERANDS[op]);
    else this.#operation("alu", driver, operands, ALU_OPERANDS[op]);
  }

  control({ test, operands, target }: Written<Token>["controls"][number]): void {
    const { oneOf, addressOf } = this.#reading;
    if (target) this.#set(test.value === "jump" ? "next" : "target", addressOf(target), test);
    if (test.value === "jump") return;
    if (!isOneOf(CODES.onward, test.value))
      return this.#operation("test", test, operands, TEST_OPERANDS[oneOf(CODES.test, test, "a test")]);
    this.#set("onward", test.value, test);
    if (test.value === "return") this.#set("next", 0, test);
    if (test.value !== "dispatch") return;
    this.#set("port", "none", test);
    this.#set("next", addressOf("make-room"), test);
    Object.assign(this.#fields, { address: "rest", "see-first": addressOf("see-first") });
  }

  finish(word: Token | undefined): Microinstruction {
    const row: Microinstruction = { next: this.#reading.address + 1, ...this.#fields };
    const refuse = (message: string): never => this.#reading.refuse(message, word as Token);
    if (row.c && (row.port === "fetch" || row.onward === "dispatch"))
      refuse("a fetch or a dispatch loads C itself");
    if (row.free && isOneOf(OPS_AT_FREE, row.port)) refuse(`${row.port} moves FREE on itself`);
    if (row.copies && row.port === "copy-down") refuse("copy-down moves COPIES itself");
    return row;
  }

  #operation(unit: string, name: Token, operands: readonly Token[], fields: readonly string[]): void {
    if (operands.length !== fields.length)
      this.#reading.refuse(
        `${name.text} takes ${["no operands", "one operand"][fields.length] ?? `${fields.length} operands`}`,
        name,
      );
    this.#set(unit, name.value, name);
    Object.assign(this.#fields, IMPLIED[name.value]);
    for (const [at, word] of operands.entries()) this.#fields[fields[at] ?? ""] = this.#operand(word);
  }

  #operand(word: Token): string {
    if (!/^\d/.test(word.value)) return this.#reading.oneOf(NAMED_OPERANDS, word, "an operand");
    const number = Number(word.value);
    if (number >= 2 ** LITERAL_BITS)
      this.#reading.refuse(`a number in a row is at most ${2 ** LITERAL_BITS - 1}`, word);
    if (this.#fields.literal !== number) this.#set("literal", number, word);
    return "literal";
  }

  #load(destination: Token, source: string): void {
    this.#set(this.#reading.oneOf(REGISTERS, destination, "a register"), source, destination);
  }

  #set(field: string, value: string | number, word: Token): void {
    if (field in this.#fields) this.#reading.refuse(CLASHES[field] ?? `this row loads ${field} twice`, word);
    this.#fields[field] = value;
  }
}

export function readRow<Token extends Word>(
  { transfers, controls }: Written<Token>,
  reading: Reading<Token>,
): Microinstruction {
  const reader = new RowReader(reading);
  for (const transfer of transfers) reader.transfer(transfer);
  for (const control of controls) reader.control(control);
  return reader.finish(transfers[0]?.driver);
}
