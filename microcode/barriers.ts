/** Sees that a collector's barriers are called: by the hardware, where it can, and otherwise by each row that changes a cell. */

import { counted } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import type { Row } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { BARRIER, MUTATOR } from "../rtl/collector.js";
import { exitsOf } from "../rtl/test-bench/firmware.js";
import type { Microprogram } from "./microprogram.js";
import { followPaths } from "./paths.js";
import { rowName } from "./print.js";
import { rowsReachedFrom } from "./routines.js";
import { checkTraps } from "./traps.js";

/** The rows outside a pause and the barrier in which a collector may turn the port to its tables, and back to the cell that it gives. */
function bookkeepingRows(microprogram: Microprogram): Set<number> {
  const { collector, labels } = microprogram;
  if (!collector.tables) return new Set();
  const entries = ["prepare", "cons", "box"].flatMap((name) => labels.get(name) ?? []);
  return rowsReachedFrom(exitsOf(microprogram), entries);
}

/** A write is safe if, since the port was last turned, the barrier has run or the cell was allocated. */
export function unguardedRows(microprogram: Microprogram): number[] {
  const { format } = chipNamed(microprogram.chip);
  const unguarded = new Set<number>();
  const bookkeeping = bookkeepingRows(microprogram);
  followPaths(microprogram, ({ address, flag: wasSafe }) => {
    const row = microprogram.rows[address];
    if (row && bookkeeping.has(address)) return wasSafe || row.allocates !== undefined;
    if (row?.phase !== MUTATOR) return row?.phase === BARRIER;
    const { aims, writes, allocates } = format.portUse(row);
    const isSafe = allocates || row.allocates !== undefined || (aims ? aims === "mailbox" : wasSafe);
    if (writes && !isSafe) unguarded.add(address);
    return isSafe;
  });
  return [...unguarded].sort((left, right) => left - right);
}

function checkCalls(microprogram: Microprogram): void {
  const { name, collector, spans } = microprogram;
  const rows = collector.hasBarrier ? unguardedRows(microprogram) : [];
  if (rows.length === 0) return;
  refuse(
    `${collector.name} needs a write barrier, but ${name} changes cells without one, in ${counted(rows.length, "row")}`,
    spans?.[rows[0] ?? 0],
    ...rows.map((row) => rowName(microprogram, row)),
    "before each, with the port on the cell, put `call barrier  .if barrier`; or choose a collector that needs none",
  );
}

/** `programRows` are those that are not in a collector's file. */
export function checkBarriers(microprogram: Microprogram, programRows: readonly Row[]): void {
  if (chipNamed(microprogram.chip).format.keeping) checkTraps(microprogram, programRows);
  else checkCalls(microprogram);
}
