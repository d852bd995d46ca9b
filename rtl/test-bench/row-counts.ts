/** Enough counts to tell how often each row ran. */
import { concat, lookUp, type Memory, plus, read } from "../hdl/expr.js";
import type { TestBench } from "./bench.js";
import { type Exits, exitsWithTraps, leadersOf, restsAt } from "./firmware.js";

export interface RowCountParts {
  /** How often each leader ran: for the mutator, and then, at the same address with a 1 above it, in a pause. */
  readonly leaderCounts: Memory;
  /** For each row, how many of its clocks it was put off for a trap. Missing if none can be. */
  readonly trapCounts?: Memory;
  /** For each row, the first of the straight run that it is in. */
  readonly leaders: readonly number[];
  /** Leaders that need no count, each with the rows that lead to it. Those are counted, or come earlier here. */
  readonly derived: ReadonlyMap<number, readonly number[]>;
}

/**
 * A leader runs as often as the rows that lead to it do, if none of them can go anywhere else.
 * That fails on both sides of a row at which the chip rests, since control passes through it and it never runs.
 */
function derivedLeaders(
  { firmware }: TestBench,
  exits: Exits,
  leaders: readonly number[],
): Map<number, number[]> {
  const sources = new Map<number, number[]>();
  const counted = new Set(firmware.opcodes);
  for (const [row, ways] of exits.entries())
    for (const exit of ways) {
      if (exit.kind === "call") counted.add(exit.back);
      if (exit.to === undefined || leaders[exit.to] !== exit.to) continue;
      if (ways.length > 1 || restsAt(firmware, row) || restsAt(firmware, exit.to)) counted.add(exit.to);
      sources.set(exit.to, [...(sources.get(exit.to) ?? []), row]);
    }
  const waiting = new Map([...sources].filter(([leader]) => !counted.has(leader)));
  const derived = new Map<number, number[]>();
  // What is left waiting at the end is in a loop, or after one, and so is counted.
  for (let left = 0; left !== waiting.size; ) {
    left = waiting.size;
    for (const [leader, rows] of waiting) {
      if (rows.some((row) => waiting.has(leaders[row] ?? row))) continue;
      derived.set(leader, rows);
      waiting.delete(leader);
    }
  }
  return derived;
}

export function addRowCounts(bench: TestBench): [TestBench, RowCountParts] {
  const { counters, mpc, modes, firmware } = bench;
  const { rows, opcodes } = firmware;
  const changesPhase = (address: number): boolean =>
    (["phase", "sweeps"] as const).some((key) => rows[address]?.[key] !== rows[address - 1]?.[key]);
  const bordersRest = (address: number): boolean =>
    restsAt(firmware, address) || restsAt(firmware, address - 1);
  const exits = exitsWithTraps(firmware);
  const leaders = leadersOf(
    exits,
    (address) => changesPhase(address) || bordersRest(address) || opcodes.includes(address),
  );
  // With modes, a row may run both in pauses and out of them, and those before it do not tell which.
  const derived = modes.length > 0 ? new Map<number, number[]>() : derivedLeaders(bench, exits, leaders);

  const memory: Memory = { name: "leader_counts", width: 32, size: 2 ** (mpc.width + 1) };
  const address = concat(counters.gcCycles, mpc);
  const isCounted = leaders.map((leader, row) => leader === row && !derived.has(row));
  const count = { memory, enable: lookUp(mpc, isCounted), address, data: plus(read(memory, address), 1) };
  const { trapped } = bench.core;
  const traps: Memory = { name: "trap_counts", width: 32, size: 2 ** mpc.width };
  const countTrap = trapped
    ? [{ memory: traps, enable: trapped, address: mpc, data: plus(read(traps, mpc), 1) }]
    : [];
  return [
    { ...bench, writes: [...bench.writes, count, ...countTrap] },
    { leaderCounts: memory, trapCounts: trapped && traps, leaders, derived },
  ];
}
