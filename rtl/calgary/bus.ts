/** The bus: the read field picks its one driver. Bits that the driver lacks read as 0. */

import { constant, type Expr, widen, wire } from "../hdl/expr.js";
import type { WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";
import type { Code } from "./microinstruction.js";

export type Drivers = Readonly<Record<Exclude<Code<"read">, "none">, Expr>>;

export function driveBus({ wordBits }: WordFormat, control: ControlStore, drivers: Drivers): Expr {
  const widened = Object.entries(drivers).map(([name, driver]) => [name, widen(driver, wordBits)]);
  return wire("bus", control.read.choose(Object.fromEntries(widened), constant(0, wordBits)));
}
