/** The control store: a ROM addressed by the microprogram counter, and the decoders of its fields. */
import { type Decoder, decoder } from "../hdl/control.js";
import { constant, type Expr, type Register, register, select, slice, wire } from "../hdl/expr.js";
import {
  type Code,
  encodeMicroinstruction,
  FIELDS,
  type FieldName,
  type Microinstruction,
  TARGET_LOW,
  targetBitsFor,
} from "./microinstruction.js";

export type ControlStore = { readonly [Field in FieldName]: Decoder<Code<Field>> } & {
  readonly mpc: Register;
  readonly target: Expr;
};

function decoderOf<Field extends FieldName>(
  word: Expr,
  field: Field,
  rows: readonly Microinstruction[],
): Decoder<Code<Field>> {
  const { names, low, width } = FIELDS[field];
  return decoder<Code<Field>>(
    wire(`${field}_code`, slice(word, low, width)),
    names,
    rows.map((row) => row[field]),
  );
}

export function controlStore(rows: readonly Microinstruction[]): ControlStore {
  const mpc = register("mpc", targetBitsFor(rows.length));
  const width = TARGET_LOW + mpc.width;
  const words = rows.map((row) => constant(encodeMicroinstruction(row), width));
  const word = wire("microinstruction", select(mpc, words, constant(0, width)));
  return {
    mpc,
    read: decoderOf(word, "read", rows),
    write: decoderOf(word, "write", rows),
    alu: decoderOf(word, "alu", rows),
    test: decoderOf(word, "test", rows),
    target: wire("target", slice(word, TARGET_LOW, mpc.width)),
  };
}
