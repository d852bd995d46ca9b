/** Starts and stops the core, counts its cycles, and works the lamps. A core that is stopped is held in reset. */
import {
  all,
  bit,
  concat,
  constant,
  type Expr,
  is,
  mux,
  not,
  plus,
  register,
  some,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import type { Firmware } from "../test-bench/firmware.js";
import { OUTCOMES } from "./protocol.js";

const HALF = 24;
/** The green lamp follows this bit of the count, and so blinks about three times a second. */
const BLINK_BIT = 21;

export interface RunControl {
  readonly running: Expr;
  readonly presses: Expr;
  readonly outcome: Expr;
  readonly cycles: Expr;
  readonly red: Expr;
  readonly green: Expr;
  readonly updates: readonly Update[];
}

export function runControl({ idle, errors }: Firmware, mpc: Expr, starts: Expr, stops: Expr): RunControl {
  const running = register("running", 1);
  const begun = register("begun", 1);
  const outcome = register("outcome", 2);
  const ticks = register("ticks", 1);
  const low = register("cycles_low", HALF);
  const high = register("cycles_high", HALF);
  const named = (name: (typeof OUTCOMES)[number]): Expr => constant(OUTCOMES.indexOf(name), outcome.width);
  const has = (name: (typeof OUTCOMES)[number]): Expr => is(outcome, OUTCOMES.indexOf(name));

  const atIdle = wire("at_idle", is(mpc, idle));
  const atError = wire("at_error", some(...errors.map((row) => is(mpc, row))));
  const restarts = wire("starts_afresh", all(starts, not(running)));
  const reached = mux(
    all(begun, atIdle),
    named("done"),
    mux(all(begun, atError), named("error"), named("running")),
  );
  const counted = (counter: Expr, when: Expr): Expr =>
    mux(restarts, constant(0, HALF), mux(when, plus(counter, 1), counter));
  return {
    running,
    outcome,
    presses: not(begun),
    cycles: wire("cycles", concat(high, low)),
    red: has("error"),
    green: some(has("done"), all(has("running"), bit(low, BLINK_BIT))),
    updates: [
      update(running, all(some(running, starts), not(stops))),
      update(begun, all(running, some(begun, atIdle))),
      update(
        outcome,
        mux(
          restarts,
          named("running"),
          mux(running, reached, mux(has("running"), named("stopped"), outcome)),
        ),
      ),
      // The count is a clock behind, which keeps it off the core's paths.
      update(ticks, all(begun, not(atIdle), not(atError), running)),
      update(low, counted(low, ticks)),
      update(high, counted(high, all(ticks, is(low, 2 ** HALF - 1)))),
    ],
  };
}
