/** The datapath's registers, and what each one loads when the write field names it. */

import { type Expr, mux, type Register, register, type Update, update } from "../hdl/expr.js";
import type { WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { carField, cdrField } from "./fields.js";
import { type Code, WRITES } from "./microinstruction.js";

export type RegisterName = Exclude<Code<"write">, "none" | "mem">;
export type Registers = Readonly<Record<RegisterName, Register>>;

export const REGISTER_NAMES: readonly RegisterName[] = WRITES.filter(
  (name) => name !== "none" && name !== "mem",
);

const WORD_WIDE: readonly RegisterName[] = ["arg", "buf1", "buf2"];

export function declareRegisters({ wordBits, addressBits }: WordFormat): Registers {
  const entries = REGISTER_NAMES.map((name) => [
    name,
    register(name, WORD_WIDE.includes(name) ? wordBits : addressBits),
  ]);
  return Object.fromEntries(entries) as Registers;
}

export function loadRegisters(
  format: WordFormat,
  control: ControlStore,
  registers: Registers,
  bus: Expr,
  alu: Expr,
): Update[] {
  const cdr = cdrField(format, bus);
  const inputs: Partial<Record<RegisterName, Expr>> = {
    arg: bus,
    buf1: alu,
    buf2: alu,
    car: carField(format, bus),
  };
  return REGISTER_NAMES.map((name) =>
    update(registers[name], mux(control.write.is(name), inputs[name] ?? cdr, registers[name])),
  );
}
