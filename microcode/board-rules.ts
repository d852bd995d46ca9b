/** What a microprogram may do in the simulator, but not with the RAM of a board. */
import { type Diagnostic, diagnose } from "../grammar/diagnostic.js";
import { chipNamed } from "../rtl/chips.js";
import type { Microprogram } from "./microprogram.js";
import { followPaths } from "./paths.js";
import { describeRows, rowName } from "./print.js";

/** The rows that may use the words of the last read after a write, which such a RAM has lost by then. */
export function staleRows(microprogram: Microprogram): number[] {
  const { format } = chipNamed(microprogram.chip);
  const uses = microprogram.rows.map((row) => format.portUse(row));
  const stale = new Set<number>();
  if (uses.some(({ usesLatches }) => usesLatches))
    followPaths(microprogram, ({ address, flag: isWritten }) => {
      const { usesLatches, reads, writes = false } = uses[address] ?? {};
      if (isWritten && usesLatches) stale.add(address);
      return writes || (isWritten && !reads);
    });
  return [...stale].sort((left, right) => left - right);
}

export const KEEP_FIELDS = "keep the field in a register before the write, or read the cell again";

export function unfitForBoard(microprogram: Microprogram): Diagnostic[] {
  const { rows, spans, collector } = microprogram;
  const stale = staleRows(microprogram).map((address) =>
    diagnose(
      `row ${address} (${describeRows(microprogram)[address]?.place}) would fail on a board, where CAR and CDR do not outlast a write`,
      spans?.[address],
      KEEP_FIELDS,
    ),
  );
  const masked = rows.findIndex(({ keepsMarks }) => keepsMarks);
  if (masked < 0) return stale;
  const message = `${collector.name} would fail on a board, whose RAM cannot write a cdr and leave its marks alone`;
  return [
    ...stale,
    diagnose(message, undefined, `it declares .marks, and ${rowName(microprogram, masked)} is such a write`),
  ];
}
