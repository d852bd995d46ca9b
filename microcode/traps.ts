/** The routines that a chip calls by itself, in the middle of an instruction: which rows call them, and what each side must leave alone. */
import { refuse } from "../grammar/diagnostic.js";
import type { Chip, Kept, Row } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { type Guards, MUTATOR, TRAPS, type Trap } from "../rtl/collector.js";
import { type Exits, exitsOf } from "../rtl/test-bench/firmware.js";
import { KEEP_FIELDS, staleRows } from "./board-rules.js";
import { hasTrait } from "./conditions.js";
import type { Placed } from "./gather.js";
import type { Microprogram } from "./microprogram.js";
import { rowName } from "./print.js";
import { rowsReachedFrom } from "./routines.js";

/** A routine with more ways through it than this is taken on trust. */
const MOST_WAYS = 100_000;

/** A function that gives a row its `Guards`, if the chip has such things. */
export function guarding(
  { format }: Chip,
  statements: readonly Placed[],
  addressOf: (label: string) => number,
): (row: Row) => Row {
  const routines = TRAPS.filter((trap) => hasTrait(statements, trap));
  const hasMarks = hasTrait(statements, "marks");
  return (row) => {
    if (!format.keeping || row.phase !== MUTATOR) return row;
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

/** How far one value has been followed through a routine. */
interface Way {
  readonly address: number;
  readonly returns: readonly number[];
  /** Where the value is now. */
  readonly places: readonly string[];
  /** The row that put it out of its own place, if it is not back there. */
  readonly lostAt?: number;
}

/** The row at which the routine loses a value, on some way to its return. It may keep a copy, and put that back. */
function rowThatLoses(
  { rows, chip }: Microprogram,
  exits: Exits,
  entry: number,
  kept: Kept,
): number | undefined {
  const { keeping, returnStackDepth } = chipNamed(chip).format;
  const [home] = kept.places;
  const seen = new Set<string>();
  const work: Way[] = [{ address: entry, returns: [], places: kept.places }];
  for (let way = work.pop(); way && seen.size < MOST_WAYS; way = work.pop()) {
    const { address, returns, places: before } = way;
    const key = `${address} ${returns} ${before}`;
    const row = rows[address];
    if (!row || seen.has(key)) continue;
    seen.add(key);

    const loads = keeping?.loads(row) ?? new Map<string, undefined>();
    const copies = [...loads].flatMap(([to, from]) => (from && before.includes(from) ? to : []));
    const places = [...before.filter((place) => !loads.has(place)), ...copies].sort();
    const lostAt = places.includes(home) ? undefined : (way.lostAt ?? address);
    const go = (to: number, stack: readonly number[]): number =>
      work.push({ address: to, returns: stack, places, lostAt });
    const [back, ...outer] = returns;
    for (const exit of exits[address] ?? []) {
      if (exit.kind === "goto") go(exit.to, returns);
      if (exit.kind === "call" && returns.length < returnStackDepth) go(exit.to, [exit.back, ...returns]);
      if (exit.kind !== "return") continue;
      if (back !== undefined) go(back, outer);
      else if (lostAt !== undefined) return lostAt;
    }
  }
  return undefined;
}

/** The routine must come back to the row that was put off, with all that the row needs. */
function checkRoutine(microprogram: Microprogram, trap: Trap, entry: number): void {
  const { rows, spans, errors, chip } = microprogram;
  const exits = exitsOf(microprogram);
  for (const address of rowsReachedFrom(exits, [entry])) {
    if (errors.includes(address)) continue;
    if (exits[address]?.some(({ kind }) => kind === "dispatch"))
      refuse(`${trap} breaks into an instruction, so it must return, not dispatch`, spans?.[address]);
    // `next-run` is a part of allocating, so its cycles may be the mutator's.
    if (rows[address]?.traps || (rows[address]?.phase === MUTATOR && trap !== "next-run"))
      refuse(
        `${trap} has this row in the phase ${MUTATOR}, where the chip takes it for the program's and may break into it`,
        spans?.[address],
        "put `.phase barrier` above it",
      );
  }
  for (const kept of chipNamed(chip).format.keeping?.kept ?? []) {
    const address = rowThatLoses(microprogram, exits, entry, kept);
    if (address !== undefined)
      refuse(
        `${trap} breaks into an instruction, so it must keep ${kept.name}, which this row loses`,
        spans?.[address],
        kept.advice,
      );
  }
}

/** The instructions must need nothing that such a routine may lose. */
function checkInstructions(microprogram: Microprogram, programRows: readonly Row[]): void {
  const { rows, spans, collector, chip } = microprogram;
  const stale = staleRows(microprogram).find((row) => rows[row]?.traps);
  if (stale !== undefined)
    refuse(
      `under ${collector.name}, CAR and CDR do not outlast a write, but ${rowName(microprogram, stale)} uses them after one`,
      spans?.[stale],
      KEEP_FIELDS,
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

export function checkTraps(microprogram: Microprogram, programRows: readonly Row[]): void {
  const { rows } = microprogram;
  for (const trap of TRAPS) {
    const entry = rows.find(({ traps }) => traps?.[trap] !== undefined)?.traps?.[trap];
    if (entry !== undefined) checkRoutine(microprogram, trap, entry);
  }
  if (rows.some(({ traps }) => traps)) checkInstructions(microprogram, programRows);
}
