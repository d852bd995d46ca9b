/** A log of instructions, a count for each straight run of rows, and a count of the clocks that use memory. */
import { OPCODE_BITS } from "../chip.js";
import {
  binary,
  bit,
  concat,
  constant,
  type Expr,
  lookUp,
  type Memory,
  mux,
  plus,
  type Register,
  read,
  register,
  slice,
  some,
  update,
  type WritePort,
  widen,
} from "../hdl/expr.js";
import { MAX_ADDRESS_BITS } from "../word.js";
import { addressIn, type TestBench } from "./bench.js";
import { leadersOf } from "./firmware.js";
import { identityAt, type Tracker } from "./tracker.js";

export const LOG_BITS = 18;

/**
 * The words of an entry in the log. The address is in the image, and the dump is the identity of its top cell. The two counts are the mutator's,
 * modulo 2^32, when the instruction began.
 */
export const LOG_FIELDS = { opcodeAndAddress: 0, dump: 1, cycles: 2, cells: 3 } as const;
export const ENTRY_BITS = 2;

export const MEMORY_CYCLES = "memoryCycles";

export interface ProfilerParts {
  readonly log: Memory;
  readonly logLength: Register;
  /** How often each leader ran: for the mutator, and then, at the same address with a 1 above it, in a pause. */
  readonly leaderCounts: Memory;
  /** For each row, the first of the straight run that it is in. */
  readonly leaders: readonly number[];
}

export function addProfiler(bench: TestBench, tracker: Tracker | undefined): [TestBench, ProfilerParts] {
  const { core, chip, counters, mpc } = bench;
  const { rows, opcodes } = bench.firmware;
  const changesPhase = (address: number): boolean =>
    (["phase", "sweeps"] as const).some((key) => rows[address]?.[key] !== rows[address - 1]?.[key]);
  const leaders = leadersOf(bench.exits, (address) => changesPhase(address) || opcodes.includes(address));

  const leaderCounts: Memory = { name: "leader_counts", width: 32, size: 2 ** (mpc.width + 1) };
  const slot = concat(counters.gcCycles, mpc);
  const countLeader: WritePort = {
    memory: leaderCounts,
    enable: lookUp(
      mpc,
      leaders.map((leader, address) => leader === address),
    ),
    address: slot,
    data: plus(read(leaderCounts, slot), 1),
  };

  const log: Memory = { name: "log", width: 32, size: 2 ** (LOG_BITS + ENTRY_BITS) };
  const logLength = register("log_length", LOG_BITS);
  const cycles = register("clock", 32);
  const cells = register("cells", 32);
  // An instruction begins with its fetch, which is the straight run that ends in the dispatch, unless the one before did that.
  const sinceFetch = lookUp(
    mpc,
    leaders.map((leader, address) => address - leader),
    32,
  );
  const running = widen(identityAt(tracker, addressIn(core, "c")), 32);
  const inImage = mux(bit(running, 31), constant(0, MAX_ADDRESS_BITS), slice(running, 0, MAX_ADDRESS_BITS));
  const entry: Record<keyof typeof LOG_FIELDS, Expr> = {
    opcodeAndAddress: concat(slice(core.nextMpc, 0, OPCODE_BITS), inImage),
    dump: identityAt(tracker, addressIn(core, "d")),
    cycles: chip.overlapsFetch ? plus(cycles, 1) : binary("sub", cycles, sinceFetch),
    cells,
  };
  const logWrites = Object.entries(LOG_FIELDS).map(([name, field]) => ({
    memory: log,
    enable: counters.instructions,
    address: concat(logLength, constant(field, ENTRY_BITS)),
    data: widen(entry[name as keyof typeof LOG_FIELDS], 32),
  }));

  const withMemory = {
    ...counters,
    [MEMORY_CYCLES]: some(core.port.reads, ...core.writes.map(({ enable }) => enable)),
  };
  const updates = [
    ...bench.updates,
    update(logLength, mux(counters.instructions, plus(logLength, 1), logLength)),
    update(cycles, mux(counters.gcCycles, cycles, plus(cycles, 1))),
    update(cells, mux(counters.cellsAllocated, plus(cells, 1), cells)),
  ];
  return [
    { ...bench, updates, writes: [...bench.writes, countLeader, ...logWrites], counters: withMemory },
    { log, logLength, leaderCounts, leaders },
  ];
}
