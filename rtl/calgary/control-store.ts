/** The control store: a ROM addressed by the microprogram counter, and the decoders of its fields. */
import { constant, type Expr, is, type Register, register, select, slice, wire } from "../hdl/expr.js";
import {
  type Code,
  codeOf,
  encodeMicroinstruction,
  FIELDS,
  type FieldName,
  type Microinstruction,
  TARGET_LOW,
  targetBitsFor,
} from "./microinstruction.js";

export interface Decoder<Name extends string> {
  readonly code: Expr;
  /** High when the field holds this code. */
  is(name: Name): Expr;
  /** A multiplexer steered by the field. It has no input for a code that no row uses. */
  choose(cases: Partial<Record<Name, Expr>>, otherwise: Expr): Expr;
}

export type ControlStore = { readonly [Field in FieldName]: Decoder<Code<Field>> } & {
  readonly mpc: Register;
  readonly target: Expr;
};

function decoder<Field extends FieldName>(
  word: Expr,
  field: Field,
  rows: readonly Microinstruction[],
): Decoder<Code<Field>> {
  const { names, low, width } = FIELDS[field];
  const code = wire(`${field}_code`, slice(word, low, width));
  const used = new Set<string>(rows.map((row) => row[field]));
  return {
    code,
    is: (name) => is(code, codeOf(field, name)),
    choose: (cases, otherwise) =>
      select(
        code,
        names.map((name: Code<Field>) => (used.has(name) && cases[name]) || otherwise),
        otherwise,
      ),
  };
}

export function controlStore(rows: readonly Microinstruction[]): ControlStore {
  const mpc = register("mpc", targetBitsFor(rows.length));
  const width = TARGET_LOW + mpc.width;
  const words = rows.map((row) => constant(encodeMicroinstruction(row), width));
  const word = wire("microinstruction", select(mpc, words, constant(0, width)));
  return {
    mpc,
    read: decoder(word, "read", rows),
    write: decoder(word, "write", rows),
    alu: decoder(word, "alu", rows),
    test: decoder(word, "test", rows),
    target: wire("target", slice(word, TARGET_LOW, mpc.width)),
  };
}
