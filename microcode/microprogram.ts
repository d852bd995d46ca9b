/** An assembled microprogram. */
import type { Declaration } from "../grammar/micro-tree.js";
import type { Span } from "../grammar/source.js";
import type { CheckedRow, Firmware } from "../rtl/test-bench.js";

export const MAX_ROWS = 16_384;

/** Only `name` and `opcodes` are for users of the library. */
export interface Microprogram extends Firmware {
  readonly name: string;
  /** Where the button sends the idle chip: the first cycle of a run. */
  readonly start: number;
  readonly labels: ReadonlyMap<string, number>;
  /** The instructions that it adds to the classic dialect. */
  readonly instructions: readonly Declaration[];
  /** Where each row was written. */
  readonly spans?: readonly (Span | undefined)[];
}

export function hasTarget({ test }: Pick<CheckedRow, "test">): boolean {
  return test !== "none" && test !== "dispatch" && test !== "return";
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

/** A label such as `ld-items` is part of the routine `ld` above it. */
export function isPartOf(routine: string, label: string): boolean {
  return label.startsWith(`${routine}-`);
}
