/**
 * Long division of magnitudes, a bit a clock. The dividend shifts out of the top of one register, and the quotient in at its bottom.
 * Leading zeros go by seven at a time, so small numbers are quick.
 */
import type { SlowUnit } from "../encoding.js";
import {
  all,
  binary,
  bit,
  concat,
  constant,
  type Expr,
  is,
  isBelow,
  LOW,
  mux,
  not,
  plus,
  register,
  slice,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import { NUMBER_BITS } from "../word.js";
import { payloadOf, tagged } from "./word.js";

const SKIP = 7;
const COUNT_BITS = 5;

export interface Divider {
  readonly quotient: Expr;
  readonly remainder: Expr;
  readonly isBusy: Expr;
  /** `steps` is high in a row that waits for it. */
  updates(starts: Expr, steps: Expr, dividend: Expr, divisor: Expr): Update[];
  /** What a proof takes it to do, in place of those updates. */
  assumed(starts: Expr, steps: Expr, dividend: Expr, divisor: Expr): SlowUnit;
}

function signOf(number: Expr): Expr {
  return bit(number, NUMBER_BITS - 1);
}

function negatedIf(flag: Expr, number: Expr): Expr {
  return mux(flag, binary("sub", constant(0, NUMBER_BITS), number), number);
}

export function divider(): Divider {
  const digits = register("digits", NUMBER_BITS);
  const partial = register("partial", NUMBER_BITS);
  const by = register("divisor", NUMBER_BITS);
  const count = register("digits_left", COUNT_BITS);
  const isNegative = register("is_negative", 1);
  const signsDiffer = register("signs_differ", 1);

  const brought = wire("brought_down", concat(slice(partial, 0, NUMBER_BITS - 1), signOf(digits)));
  const goes = wire("goes", not(isBelow(brought, by)));
  const skips = wire(
    "skips",
    all(
      is(partial, 0),
      is(slice(digits, NUMBER_BITS - SKIP, SKIP), 0),
      not(isBelow(count, constant(SKIP, COUNT_BITS))),
    ),
  );
  const shifted = (incoming: Expr): Expr => concat(slice(digits, 0, NUMBER_BITS - incoming.width), incoming);
  const isBusy = not(is(count, 0));

  return {
    quotient: tagged("number", negatedIf(signsDiffer, digits)),
    remainder: tagged("number", negatedIf(isNegative, partial)),
    isBusy,
    assumed(starts, steps, dividend, divisor) {
      const unsigned = [update(isNegative, LOW), update(signsDiffer, LOW)];
      const answer = (operator: "div" | "rem"): Expr =>
        binary(operator, payloadOf(dividend), payloadOf(divisor));
      return {
        assumption: "the divider divides",
        registers: [digits, partial, by, count, isNegative, signsDiffer],
        starts,
        works: all(steps, isBusy),
        busy: [...unsigned, update(count, constant(1, COUNT_BITS))],
        done: [
          ...unsigned,
          update(count, constant(0, COUNT_BITS)),
          update(digits, answer("div")),
          update(partial, answer("rem")),
        ],
      };
    },
    updates(starts, steps, dividend, divisor) {
      const a = payloadOf(dividend);
      const b = payloadOf(divisor);
      const works = wire("divides", all(steps, isBusy));
      const courses = [
        [digits, negatedIf(signOf(a), a), mux(skips, shifted(constant(0, SKIP)), shifted(goes))],
        [partial, constant(0, NUMBER_BITS), mux(goes, binary("sub", brought, by), brought)],
        [count, constant(NUMBER_BITS, COUNT_BITS), mux(skips, plus(count, -SKIP), plus(count, -1))],
        [by, negatedIf(signOf(b), b), by],
        [isNegative, signOf(a), isNegative],
        [signsDiffer, not(binary("eq", signOf(a), signOf(b))), signsDiffer],
      ] as const;
      return courses.map(([target, first, then]) =>
        update(target, mux(starts, first, mux(works, then, target))),
      );
    },
  };
}
