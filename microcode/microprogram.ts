/** An assembled microprogram. */
import type { CheckedRow, Firmware } from "../rtl/test-bench.js";

export interface Microprogram extends Firmware {
  /** Where the button sends the idle chip: the first cycle of a run. */
  readonly start: number;
  readonly labels: ReadonlyMap<string, number>;
}

export const EMPTY_ROW: CheckedRow = {
  read: "none",
  write: "none",
  alu: "none",
  test: "none",
  target: 0,
  assertions: [],
  note: "none",
  sweeps: false,
};
