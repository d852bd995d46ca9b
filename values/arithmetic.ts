/** The chip's integers, defined apart from the chip. */

import type { Explanation } from "../grammar/remedy.js";
import { NUMBER_BITS } from "../rtl/word.js";
import { NUMBER_RANGE } from "./value.js";

export type Calculation = "add" | "sub" | "mul" | "div" | "rem";

export type ArithmeticFault = "division-by-zero" | "overflow";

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
): number | ArithmeticFault {
  if (right === 0 && (operation === "div" || operation === "rem")) return "division-by-zero";
  const exact = EXACT[operation](BigInt(left), BigInt(right));
  const wrapped = BigInt.asIntN(NUMBER_BITS, exact);
  return wrap || wrapped === exact ? Number(wrapped) : "overflow";
}

export function explainArithmeticFault(
  fault: ArithmeticFault,
  operation: string,
  left: unknown,
  right: unknown,
): Explanation {
  if (fault === "division-by-zero") return [`division by zero: ${operation} of ${left} by 0`];
  const message = `overflow: ${operation} of ${left} and ${right} does not fit in 28 bits`;
  return [message, NUMBER_RANGE, { kind: "wrap" }];
}
