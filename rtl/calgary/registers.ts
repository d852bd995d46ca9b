/** The datapath's registers, and what each one loads when the write field names it. */

import { type Expr, mux, type Register, register, type Update, update } from "../hdl/expr.js";
import { NUMBER_BITS, type WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { carField, cdrField, numberField } from "./fields.js";
import { type Code, type Microinstruction, SPARE_REGISTERS, WRITES } from "./microinstruction.js";

export type RegisterName = Exclude<Code<"write">, "none" | "mem">;
export type Registers = Readonly<Record<RegisterName, Register>>;

export const REGISTER_NAMES: readonly RegisterName[] = WRITES.filter(
  (name) => name !== "none" && name !== "mem",
);

const WORD_WIDE: readonly RegisterName[] = ["arg", "buf1", "buf2"];
const NUMBER_WIDE: readonly RegisterName[] = ["count", "room"];
const TESTED: Readonly<Record<string, RegisterName>> = { "full?": "limit", "below?": "base" };

/** Calgary's own, and the spare ones that the rows use. */
export function registersIn(rows: readonly Microinstruction[]): RegisterName[] {
  const used = new Set<string | undefined>();
  for (const { read, write, test } of rows) used.add(read).add(write).add(TESTED[test]);
  return REGISTER_NAMES.filter((name) => !SPARE_REGISTERS.some((spare) => spare === name) || used.has(name));
}

export function declareRegisters({ wordBits, addressBits }: WordFormat): Registers {
  const widthOf = (name: RegisterName): number =>
    WORD_WIDE.includes(name) ? wordBits : NUMBER_WIDE.includes(name) ? NUMBER_BITS : addressBits;
  return Object.fromEntries(REGISTER_NAMES.map((name) => [name, register(name, widthOf(name))])) as Registers;
}

export function loadRegisters(
  format: WordFormat,
  control: ControlStore,
  registers: Partial<Registers>,
  bus: Expr,
  alu: Expr,
): Update[] {
  const cdr = cdrField(format, bus);
  const number = numberField(bus);
  const inputs: Partial<Record<RegisterName, Expr>> = {
    arg: bus,
    buf1: alu,
    buf2: alu,
    car: carField(format, bus),
    count: number,
    room: number,
  };
  return (Object.entries(registers) as [RegisterName, Register][]).map(([name, target]) =>
    update(target, mux(control.write.is(name), inputs[name] ?? cdr, target)),
  );
}
