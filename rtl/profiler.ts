/** More instruments for the test bench: a log of instructions, and a count for each straight run of rows. */
import {
  binary,
  concat,
  constant,
  type Expr,
  LOW,
  type Memory,
  mux,
  type Register,
  read,
  register,
  select,
  slice,
  update,
  type WritePort,
  widen,
} from "./expr.js";
import type { Firmware, TestBench } from "./test-bench.js";

export const LOG_BITS = 18;

/** The words of an entry in the log. The two counts are the mutator's, modulo 2^32, when the fetch began. */
export const LOG_FIELDS = { opcodeAndAddress: 0, dump: 1, cycles: 2, cells: 3 } as const;

export interface ProfilerParts {
  readonly log: Memory;
  readonly logLength: Register;
  /** How often each leader ran: for the mutator, and then, at the same address with a 1 above it, in a collection. */
  readonly leaderCounts: Memory;
  /** For each row, the first of the straight run that it is in. Control enters a run only at that row. */
  readonly leaders: readonly number[];
}

function leadersOf({ rows }: Firmware): number[] {
  const targets = new Set(rows.map((row) => row.target));
  let leader = 0;
  return rows.map((row, address) => {
    const before = rows[address - 1];
    if (targets.has(address) || before?.test !== "none" || before.sweeps !== row.sweeps) leader = address;
    return leader;
  });
}

const plus = (value: Expr, amount: number): Expr => binary("add", value, constant(amount >>> 0, value.width));

export function withProfiler(bench: TestBench): TestBench {
  const { chip, counters, firmware } = bench;
  const { mpc } = chip.control;
  const leaders = leadersOf(firmware);
  const byRow = (valueAt: (leader: number, address: number) => number, width: number): Expr =>
    select(
      mpc,
      leaders.map((leader, address) => constant(valueAt(leader, address), width)),
      width === 1 ? LOW : constant(0, width),
    );

  const leaderCounts: Memory = { name: "leader_counts", width: 32, size: 2 ** (mpc.width + 1) };
  const slot = concat(bench.events.collecting, mpc);
  const countLeader: WritePort = {
    memory: leaderCounts,
    enable: byRow((leader, address) => Number(leader === address), 1),
    address: slot,
    data: plus(read(leaderCounts, slot), 1),
  };

  const log: Memory = { name: "log", width: 32, size: 2 ** (LOG_BITS + 2) };
  const [logLength, cycles, cells] = [
    register("log_length", LOG_BITS),
    register("clock", 32),
    register("cells", 32),
  ];
  const entry: Record<keyof typeof LOG_FIELDS, Expr> = {
    opcodeAndAddress: concat(slice(chip.bus, 0, 8), widen(chip.registers.c, 24)),
    dump: widen(chip.registers.d, 32),
    // The fetch is the straight run that ends in the dispatch.
    cycles: binary(
      "sub",
      cycles,
      byRow((leader, address) => address - leader, 32),
    ),
    cells,
  };
  const logWrites = Object.entries(LOG_FIELDS).map(([name, field]) => ({
    memory: log,
    enable: counters.instructions,
    address: concat(logLength, constant(field, 2)),
    data: entry[name as keyof typeof LOG_FIELDS],
  }));

  return {
    ...bench,
    updates: [
      ...bench.updates,
      update(logLength, mux(counters.instructions, plus(logLength, 1), logLength)),
      update(cycles, mux(counters.gcCycles, cycles, plus(cycles, 1))),
      update(cells, mux(counters.cellsAllocated, plus(cells, 1), cells)),
    ],
    writes: [...bench.writes, countLeader, ...logWrites],
    profiler: { log, logLength, leaderCounts, leaders },
  };
}
