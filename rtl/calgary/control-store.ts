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
  /** A multiplexer steered by the field. */
  choose(cases: Partial<Record<Name, Expr>>, otherwise: Expr): Expr;
}

export type ControlStore = { readonly [Field in FieldName]: Decoder<Code<Field>> } & {
  readonly mpc: Register;
  readonly target: Expr;
};

function decoder<Field extends FieldName>(word: Expr, field: Field): Decoder<Code<Field>> {
  const { names, low, width } = FIELDS[field];
  const code = wire(`${field}_code`, slice(word, low, width));
  return {
    code,
    is: (name) => is(code, codeOf(field, name)),
    choose: (cases, otherwise) =>
      select(
        code,
        names.map((name: Code<Field>) => cases[name] ?? otherwise),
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
    read: decoder(word, "read"),
    write: decoder(word, "write"),
    alu: decoder(word, "alu"),
    test: decoder(word, "test"),
    target: wire("target", slice(word, TARGET_LOW, mpc.width)),
  };
}
