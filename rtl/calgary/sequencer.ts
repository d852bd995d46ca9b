/** The sequencer: the next microaddress, and the return stack. */

import { ReturnStack } from "../hdl/control.js";
import {
  binary,
  constant,
  type Expr,
  mux,
  type Register,
  slice,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import type { ControlStore } from "./control-store.js";

export const RETURN_STACK_DEPTH = 4;

export interface Sequencer {
  readonly returnStack: readonly Register[];
  readonly nextMpc: Expr;
  readonly updates: readonly Update[];
}

export function sequence({ mpc, test, target }: ControlStore, bus: Expr, taken: Expr): Sequencer {
  const stack = new ReturnStack(RETURN_STACK_DEPTH, mpc.width);
  const following = wire("following", binary("add", mpc, constant(1, mpc.width)));
  const nextMpc = wire(
    "next_mpc",
    test.choose({ dispatch: slice(bus, 0, mpc.width), return: stack.at(0) }, mux(taken, target, following)),
  );
  const shifts = stack.updates(test.is("call"), following, test.is("return"));
  return { returnStack: stack.entries, nextMpc, updates: [update(mpc, nextMpc), ...shifts] };
}
