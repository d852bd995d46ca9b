/** The chip's integers, defined apart from the chip. */
import { NUMBER_BITS } from "../../rtl/word.js";

export type Calculation = "add" | "sub" | "mul" | "div" | "rem";

const EXACT: Readonly<Record<Calculation, (left: bigint, right: bigint) => bigint>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  div: (left, right) => left / right,
  rem: (left, right) => left % right,
};

/** The result, or the name of the fault. */
export function calculate(
  operation: Calculation,
  left: number,
  right: number,
  wrap: boolean,
): number | "division-by-zero" | "overflow" {
  if (right === 0 && (operation === "div" || operation === "rem")) return "division-by-zero";
  const exact = EXACT[operation](BigInt(left), BigInt(right));
  const wrapped = BigInt.asIntN(NUMBER_BITS, exact);
  return wrap || wrapped === exact ? Number(wrapped) : "overflow";
}
