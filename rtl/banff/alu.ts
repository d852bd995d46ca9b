/** The ALU. A number comes out with its tag, and a comparison as T or F. */
import { all, binary, type Expr, mux, not, plus, slice, wire } from "../hdl/expr.js";
import { NUMBER_BITS } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { ATOMS, isAtom, payloadOf, tagged } from "./word.js";

export function alu(control: ControlStore, left: Expr, right: Expr): Expr {
  const a = payloadOf(left);
  const b = payloadOf(right);
  const number = (value: Expr): Expr => tagged("number", value);
  const truth = (flag: Expr): Expr => mux(flag, ATOMS.true, ATOMS.false);
  const results = {
    add: number(binary("add", a, b)),
    sub: number(binary("sub", a, b)),
    mul: number(binary("mul", a, b)),
    inc: number(plus(a, 1)),
    dec: number(plus(a, -1)),
    half: number(slice(a, 1, NUMBER_BITS - 1)),
    eq: truth(all(isAtom(left), binary("eq", left, right))),
    leq: truth(binary("leq", a, b)),
    less: truth(not(binary("leq", b, a))),
    atom: truth(isAtom(left)),
  };
  return wire("alu", control.alu.choose(results, ATOMS.nil));
}
