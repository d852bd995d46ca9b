/** All that the chip remembers, but for its control unit and divider, and the operands that it makes of that. */
import { type Expr, is, mux, type Register, register, slice, wire } from "../hdl/expr.js";
import { ADDRESS_REGISTERS, type Operand, type RegisterName, VALUE_REGISTERS } from "./microinstruction.js";
import { ATOMS, flagsIn, KIND, payloadOf, tagged, VALUE_BITS, valueIn, WORD_BITS } from "./word.js";

export interface Registers {
  readonly named: Readonly<Record<RegisterName, Register>>;
  /** Those of `named` that are built. */
  readonly present: readonly RegisterName[];
  /** The words that the last read brought, and the value that it was given. They last until the next write. */
  readonly car: Register;
  readonly cdr: Register;
  readonly at: Register;
  /** The fetch unit keeps a copy of the cell at C. `held` is low in the clock in which that cell arrives. */
  readonly heldCar: Register;
  readonly heldCdr: Register;
  readonly held: Register;
  /** The cell at C, from the memory or from that copy. */
  readonly codeCar: Expr;
  readonly codeCdr: Expr;
  /** C as it was at the last dispatch. */
  readonly here: Register;
}

export function declareRegisters(present: readonly RegisterName[], addressBits: number): Registers {
  const named = Object.fromEntries([
    ...VALUE_REGISTERS.map((name) => [name, register(name, VALUE_BITS)]),
    ...ADDRESS_REGISTERS.map((name) => [name, register(name, addressBits)]),
  ]);
  const car = register("car_word", WORD_BITS);
  const cdr = register("cdr_word", WORD_BITS);
  const heldCar = register("held_car", WORD_BITS);
  const heldCdr = register("held_cdr", VALUE_BITS);
  const held = register("held", 1);
  return {
    named,
    present,
    car,
    cdr,
    heldCar,
    heldCdr,
    held,
    at: register("at", VALUE_BITS),
    here: register("here", VALUE_BITS),
    codeCar: wire("code_car", mux(held, heldCar, car)),
    codeCdr: wire("code_cdr", mux(held, heldCdr, valueIn(cdr))),
  };
}

export type Operands = Readonly<Record<Exclude<Operand, "none">, Expr>>;

export function operandsFrom(
  { named, car, cdr, at, here, codeCar, codeCdr }: Registers,
  others: Pick<Operands, "literal" | "quotient" | "remainder">,
  last: Expr,
): Operands {
  return {
    ...named,
    ...Object.fromEntries(ADDRESS_REGISTERS.map((name) => [name, tagged("pair", named[name])])),
    ...ATOMS,
    ...others,
    at,
    here,
    car: valueIn(car),
    cdr: valueIn(cdr),
    value: wire("seen", mux(is(flagsIn(car), KIND.box), valueIn(car), tagged("pair", payloadOf(at)))),
    first: valueIn(codeCar),
    rest: codeCdr,
    num: tagged("pair", last),
  };
}

/** The low bits of each value, for a multiplexer that needs no more. */
export function narrowed(values: Readonly<Record<string, Expr>>, width: number): Record<string, Expr> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, slice(value, 0, width)]));
}
