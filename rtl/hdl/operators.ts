/** What each operator of the graph means. A value is an unsigned integer of at most 52 bits. */

export type Arithmetic = "add" | "sub" | "mul" | "div" | "rem";
export type Operator = Arithmetic | "and" | "or" | "eq" | "leq";

type Apply = (left: number, right: number) => number;

const EXACT: Readonly<Record<Arithmetic, Apply>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  // The divider takes a zero divisor as 1, so that every clock has a defined outcome.
  div: (left, right) => Math.trunc(left / (right || 1)),
  rem: (left, right) => left % (right || 1),
};

/** Reads `width` bits, at most 32, as two's complement. */
export function signed(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

/** Keeps the low `width` bits, at most 32, of any integer. */
export function unsigned(value: number, width: number): number {
  return (value << (32 - width)) >>> (32 - width);
}

export function bitsOf(value: number, low: number, width: number): number {
  return low + width <= 32 ? unsigned(value >>> low, width) : Math.floor(value / 2 ** low) % 2 ** width;
}

/** The operator on `width`-bit operands. Only `eq` takes more than 32 bits. */
export function meaningOf(operator: Operator, width: number): Apply {
  switch (operator) {
    case "and":
      return (left, right) => (left & right) >>> 0;
    case "or":
      return (left, right) => (left | right) >>> 0;
    case "eq":
      return (left, right) => (left === right ? 1 : 0);
    case "leq":
      return (left, right) => (signed(left, width) <= signed(right, width) ? 1 : 0);
    case "mul":
      // A double would round away the low bits of a large product.
      return (left, right) => unsigned(Math.imul(left, right), width);
    default:
      return (left, right) => unsigned(EXACT[operator](signed(left, width), signed(right, width)), width);
  }
}

/** Gives 1 when the operator's exact, signed result fits in `width` bits. */
export function fitOf(operator: Arithmetic, width: number): Apply {
  const limit = 2 ** (width - 1);
  return (left, right) => {
    const result = EXACT[operator](signed(left, width), signed(right, width));
    return result >= -limit && result < limit ? 1 : 0;
  };
}
