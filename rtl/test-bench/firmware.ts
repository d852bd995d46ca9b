/** A microprogram, as far as the test bench needs to know it, and what follows from its control alone. */
import type { Exit, Row } from "../chip.js";
import { chipNamed } from "../chips.js";
import { type Collector, isPause } from "../collector.js";

export interface Firmware {
  /** The name of the chip that it is for. */
  readonly chip: string;
  readonly rows: readonly Row[];
  /** The rows of the jump table that lead to an instruction, in order. */
  readonly opcodes: readonly number[];
  readonly idle: number;
  /** The rows of the error loop. */
  readonly errors: readonly number[];
  readonly collector: Collector;
  /** Whether its own assertions are known to keep it inside memory and the jump table. */
  readonly trusted?: boolean;
}

export type Exits = readonly (readonly Exit[])[];

/** Whether the chip comes to rest at the row, which then takes no clock. Whoever sets it going again moves it on. */
export function restsAt({ rows, idle, errors }: Firmware, address: number): boolean {
  return rows[address]?.asks !== undefined || address === idle || errors.includes(address);
}

export function exitsOf({ chip, rows }: Pick<Firmware, "chip" | "rows">): Exits {
  const { format } = chipNamed(chip);
  return rows.map((row, address) => format.exits(row, address));
}

/** Each row's own ways on, and then its traps: the calls that the hardware may make for the collector before the row runs. */
export function exitsWithTraps(firmware: Pick<Firmware, "chip" | "rows">): Exits {
  return exitsOf(firmware).map((ways, back) => [
    ...ways,
    ...Object.values(firmware.rows[back]?.traps ?? {}).map(
      (to): Exit => ({ kind: "call", to, back, isTrap: true }),
    ),
  ]);
}

/** The rows that control can reach from one before it returns, less those of the routines that it calls. */
export function routineAt(exits: Exits, entry: number): Set<number> {
  const rows = new Set([entry]);
  for (const row of rows)
    for (const exit of exits[row] ?? []) rows.add(exit.kind === "call" ? exit.back : (exit.to ?? row));
  return rows;
}

/** Whether the routine can come back to one of its rows before it returns. */
function hasLoop(exits: Exits, entry: number): boolean {
  const open = new Set<number>();
  const done = new Set<number>();
  const work = [entry];
  for (let address = work.at(-1); address !== undefined; address = work.at(-1)) {
    if (open.delete(address) || done.has(address)) {
      done.add(work.pop() ?? address);
      continue;
    }
    open.add(address);
    for (const exit of exits[address] ?? []) {
      const next: number | undefined = exit.kind === "call" ? exit.back : exit.to;
      // The error state jumps to itself, and a row that is put off comes back to itself.
      if (next === undefined || (next === address && (exit.kind === "call" || exits[address]?.length === 1)))
        continue;
      if (open.has(next)) return true;
      work.push(next);
    }
  }
  return false;
}

/** The rows of a set to which control may come from a row that is not in it. */
export function waysInto(isInside: readonly boolean[], exits: Exits, opcodes: readonly number[]): number[] {
  const returnsFromOutside = (entry: number): boolean =>
    [...routineAt(exits, entry)].some(
      (row) => !isInside[row] && exits[row]?.some(({ kind }) => kind === "return"),
    );
  const rows = [...opcodes];
  for (const [row, ways] of exits.entries())
    for (const exit of ways) {
      if (exit.to !== undefined && !isInside[row]) rows.push(exit.to);
      if (exit.kind === "call" && isInside[exit.back] && returnsFromOutside(exit.to)) rows.push(exit.back);
    }
  return rows.filter((row) => isInside[row]);
}

/** Where a dispatch goes when it cannot go to the jump table, which is seldom. */
export function detours(exits: Exits): number[] {
  return exits.flatMap((ways) => {
    const dispatch = ways.findIndex(({ kind }) => kind === "dispatch");
    return dispatch < 0
      ? []
      : ways.slice(dispatch).flatMap((exit) => (exit.kind === "goto" ? [exit.to] : []));
  });
}

const MANY_CALLERS = 4;

/** Routines with a loop, such as a marker, that the collector or many rows call. */
export function longRoutines({ rows }: Firmware, exits: Exits): number[] {
  const callers = new Map<number, number>();
  for (const [address, { phase }] of rows.entries())
    for (const exit of exits[address] ?? [])
      if (exit.kind === "call")
        callers.set(exit.to, (callers.get(exit.to) ?? 0) + (isPause(phase) ? MANY_CALLERS : 1));
  return [...callers]
    .filter(([entry, count]) => count >= MANY_CALLERS && hasLoop(exits, entry))
    .map(([entry]) => entry);
}

/** For each row, the first of the straight run that it is in. Control enters a run only at that row. */
export function leadersOf(exits: Exits, mustLead: (address: number) => boolean = () => false): number[] {
  const runsOn = exits.map(
    ([exit, other], address) => !other && exit?.kind === "goto" && exit.to === address + 1,
  );
  const targets = new Set(
    exits.flatMap((ways, address) =>
      runsOn[address]
        ? []
        : ways.flatMap((exit) => (exit.kind === "call" ? [exit.to, exit.back] : [exit.to])),
    ),
  );
  let leader = 0;
  return exits.map((_, address) => {
    if (targets.has(address) || !runsOn[address - 1] || mustLead(address)) leader = address;
    return leader;
  });
}
