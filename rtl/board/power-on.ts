/** Flip-flops start at 0, but synthesis may encode a state so that 0 is none, and block RAM takes microseconds to wake. So this resets the rest. */
import { constant, is, mux, not, plus, register, update } from "../hdl/expr.js";
import type { Module } from "../hdl/verilog-module.js";

const AGE_BITS = 6;

export function powerOn(): Module {
  const button = register("button_n", 1);
  const age = register("age", AGE_BITS);
  const isReady = register("is_ready", 1);
  const isOld = is(age, 2 ** AGE_BITS - 1);
  return {
    name: "secd_power_on",
    inputs: [button],
    outputs: { monitor_reset: not(isReady) },
    updates: [
      update(age, mux(button, mux(isOld, age, plus(age, 1)), constant(0, AGE_BITS))),
      update(isReady, isOld),
    ],
  };
}
