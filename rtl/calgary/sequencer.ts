/** The sequencer: the next microaddress, and the return stack, a shift register that fills with zeros. */

import {
  binary,
  constant,
  type Expr,
  mux,
  type Register,
  register,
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
  const returnStack = Array.from({ length: RETURN_STACK_DEPTH }, (_, depth) =>
    register(`return${depth}`, mpc.width),
  );
  const slot = (depth: number): Expr => returnStack[depth] ?? constant(0, mpc.width);

  const following = wire("following", binary("add", mpc, constant(1, mpc.width)));
  const nextMpc = wire(
    "next_mpc",
    test.choose({ dispatch: slice(bus, 0, mpc.width), return: slot(0) }, mux(taken, target, following)),
  );
  const shifts = returnStack.map((entry, depth) =>
    update(
      entry,
      test.choose({ call: depth === 0 ? following : slot(depth - 1), return: slot(depth + 1) }, entry),
    ),
  );
  return { returnStack, nextMpc, updates: [update(mpc, nextMpc), ...shifts] };
}
