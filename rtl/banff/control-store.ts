/** The control store: a ROM whose address comes straight from a register, and the decoders of its fields. */
import type { Trap } from "../collector.js";
import { type Decoder, decoder } from "../hdl/control.js";
import { type Expr, lookUp, type Register, register, slice, wire } from "../hdl/expr.js";
import {
  CODES,
  type Code,
  type CodeField,
  codesIn,
  guardBit,
  type Microinstruction,
  rowBitsFor,
  type Slot,
  slotsFor,
  type Vector,
} from "./microinstruction.js";

/** The hardware language has no wider values, so the word is in several parts, side by side. */
const PART_BITS = 52;

/** The field of a spare register is there only if the register is. */
export type ControlStore = { readonly [Field in CodeField]: Decoder<Code<Field>> } & {
  readonly mpc: Register;
  /** A field that holds a number or a flag. */
  bits(name: string): Expr;
  vector(name: Vector | Trap): number;
  /** High in a row that has this guard. Undefined if none has. */
  guards(guard: Trap | "marks"): Expr | undefined;
};

function inParts(slots: readonly Slot[]): Slot[][] {
  const parts: Slot[][] = [];
  let width = PART_BITS;
  for (const slot of slots) {
    width += slot.width;
    if (width > PART_BITS) [parts[parts.length], width] = [[], slot.width];
    parts.at(-1)?.push(slot);
  }
  return parts;
}

export function wireNameOf(field: CodeField): string {
  return `${field.replace(/[A-Z]/, (capital) => `_${capital.toLowerCase()}`)}_code`;
}

export function controlStore(rows: readonly Microinstruction[]): ControlStore {
  const mpc = register("mpc", rowBitsFor(rows.length));
  const fields = new Map<string, Expr>();
  for (const [at, slots] of inParts(slotsFor(rows)).entries()) {
    const words = rows.map((row) =>
      slots.reduceRight((word, { width, valueIn }) => word * 2 ** width + valueIn(row), 0),
    );
    const width = slots.reduce((sum, slot) => sum + slot.width, 0);
    const word = wire(`microinstruction${at || ""}`, lookUp(mpc, words, width));
    let low = 0;
    for (const { name, width } of slots) {
      fields.set(name, wire(name in CODES ? wireNameOf(name as CodeField) : name, slice(word, low, width)));
      low += width;
    }
  }
  const bits = (name: string): Expr => fields.get(name) as Expr;
  const decoders = Array.from(codesIn(rows), ([field, names]) => [
    field,
    decoder<string>(
      bits(field),
      names,
      rows.map((row) => row[field] ?? "none"),
    ),
  ]);
  return {
    ...Object.fromEntries(decoders),
    mpc,
    bits,
    vector: (name) => rows.map((row) => ({ ...row, ...row.traps })[name]).find(Boolean) ?? 0,
    guards: (guard) => fields.get(guardBit(guard)),
  };
}
