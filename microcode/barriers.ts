/** Sees that a collector's barriers are called: by the hardware, where it can, and otherwise by each row that changes a cell. */

import { counted } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import type { Chip, Row } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { BARRIER, type Guards, MUTATOR, TRAPS, type Trap } from "../rtl/collector.js";
import { exitsOf } from "../rtl/test-bench/firmware.js";
import { KEEP_FIELDS, staleRows } from "./board-rules.js";
import { hasTrait } from "./conditions.js";
import type { Placed } from "./gather.js";
import type { Microprogram } from "./microprogram.js";
import { followPaths } from "./paths.js";
import { rowName } from "./print.js";
import { rowsReachedFrom } from "./routines.js";

/** The rows outside a pause and the barrier in which a collector may turn the port to its tables, and back to the cell that it gives. */
function bookkeepingRows(microprogram: Microprogram): Set<number> {
  const { collector, labels } = microprogram;
  if (!collector.tables) return new Set();
  const entries = ["prepare", "cons", "box"].flatMap((name) => labels.get(name) ?? []);
  return rowsReachedFrom(exitsOf(microprogram), entries);
}

/** A function that gives a row its `Guards`, if the chip has such things. */
export function guarding(
  { guardsRows, format }: Chip,
  statements: readonly Placed[],
  addressOf: (label: string) => number,
): (row: Row) => Row {
  const routines = TRAPS.filter((trap) => hasTrait(statements, trap));
  const hasMarks = hasTrait(statements, "marks");
  return (row) => {
    if (!guardsRows || row.phase !== MUTATOR) return row;
    const { aims, writes, allocates = false } = format.portUse(row);
    const changes = writes && !allocates && aims === "heap";
    const needs: Record<Trap, boolean> = { "read-barrier": true, barrier: changes, "next-run": allocates };
    const traps = routines.filter((trap) => needs[trap]).map((trap) => [trap, addressOf(trap)]);
    const guards: Guards = {
      ...(traps.length > 0 && { traps: Object.fromEntries(traps) }),
      ...(hasMarks && changes && { keepsMarks: true }),
    };
    return { ...row, ...guards };
  };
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

/** A routine that breaks into an instruction keeps only so much, and the instruction must need no more. */
function checkTraps(microprogram: Microprogram, programRows: readonly Row[]): void {
  const { rows, spans, labels, collector, chip } = microprogram;
  if (!rows.some(({ traps }) => traps)) return;
  for (const barrier of TRAPS.filter((trap) => trap !== "next-run")) {
    const entry = labels.get(barrier) ?? -1;
    if (rows[entry]?.phase === MUTATOR && rows.some(({ traps }) => traps?.[barrier]))
      refuse(
        `${barrier} is in the phase ${MUTATOR}, so it would call itself`,
        spans?.[entry],
        "put `.phase barrier` above it",
      );
  }
  const stale = staleRows(microprogram).find((row) => rows[row]?.traps);
  if (stale !== undefined)
    refuse(
      `under ${collector.name}, CAR and CDR do not outlast a write, but ${rowName(microprogram, stale)} uses them after one`,
      spans?.[stale],
      `${KEEP_FIELDS}; a routine that the chip calls must end with the same cell in hand`,
    );
  const { registersIn } = chipNamed(chip).format;
  const usual = registersIn([]);
  const ofProgram = new Set(programRows);
  const collectors = registersIn(rows.filter((row) => !ofProgram.has(row)));
  for (const row of programRows) {
    const shared = registersIn([{ ...row, traps: undefined }]).find(
      (name) => !usual.includes(name) && collectors.includes(name),
    );
    if (shared)
      refuse(
        `${collector.name} may change ${shared.toUpperCase()} in the middle of an instruction, so this row cannot use it`,
        spans?.[rows.lastIndexOf(row)],
      );
  }
}

/** `programRows` are those that are not in a collector's file. */
export function checkBarriers(microprogram: Microprogram, programRows: readonly Row[]): void {
  if (chipNamed(microprogram.chip).guardsRows) checkTraps(microprogram, programRows);
  else checkCalls(microprogram);
}
