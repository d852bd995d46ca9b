/** Sums for each instruction of the program, and a log of calls and returns. */
import { OPCODE_BITS } from "../chip.js";
import {
  all,
  binary,
  bit,
  concat,
  constant,
  type Expr,
  HIGH,
  LOW,
  lookUp,
  type Memory,
  mux,
  not,
  plus,
  type Register,
  read,
  register,
  slice,
  type Update,
  update,
  type WritePort,
  widen,
} from "../hdl/expr.js";
import { addressIn, type TestBench } from "./bench.js";
import { addRowCounts, type RowCountParts } from "./row-counts.js";
import { identityAt, type Tracker } from "./tracker.js";

/** A record, of sums or in the log, has room for four words. */
export const RECORD_BITS = 2;

/**
 * An instruction's account is its address in the image. Start-up has 0, and code from elsewhere has one for each opcode, past all addresses.
 * These are the words of an account, modulo 2^32. An instruction is added when the next begins. The cycles are the mutator's.
 */
export const SUMS = { count: 0, cycles: 1, cells: 2 } as const;

/** The numbers of functions that are not in the image. */
export const OTHER_FUNCTIONS = { startUp: 0, madeAtRunTime: 1 } as const;

export const LOG_BITS = 21;
/** The words of an entry, which is for an instruction whose function or dump may not be that of the one before. A dump is the identity of its top cell. */
export const LOG_FIELDS = { function: 0, dump: 1, cycles: 2 } as const;

export interface ProfilerParts extends RowCountParts {
  /** For a run to fill in. At the address of each instruction: the number of its function, with its opcode below that. */
  readonly sites: Memory;
  readonly sums: Memory;
  /** High in an instruction's first clock, in which it is looked up. */
  readonly begins: Expr;
  /** Of the instruction that is running. `cycles` and `cells` are the counts when it began. `function` and `dump` hold only as it begins. */
  readonly open: Readonly<Record<"account" | "function" | "dump" | "cycles" | "cells", Expr>>;
  readonly log: Memory;
  readonly logLength: Register;
}

/** In the jump table: the instruction's account and its function. Its cell may have been used again, so the opcode must match too. */
function lookUpSite(
  { mpc, instruction }: TestBench,
  tracker: Tracker | undefined,
  sites: Memory,
): Record<"address" | "site" | "opcode" | "account" | "inFunction", Expr> {
  const { width } = instruction;
  const address = tracker
    ? mux(bit(tracker.running, 31), constant(0, width), slice(tracker.running, 0, width))
    : instruction;
  const site = read(sites, address);
  const opcode = slice(mpc, 0, OPCODE_BITS);
  const isInImage = binary("eq", slice(site, 0, OPCODE_BITS), opcode);
  const inFunction = slice(site, OPCODE_BITS, site.width - OPCODE_BITS);
  return {
    address,
    site,
    opcode,
    account: mux(isInImage, widen(address, width + 1), concat(HIGH, widen(opcode, width))),
    inFunction: mux(isInImage, inFunction, constant(OTHER_FUNCTIONS.madeAtRunTime, inFunction.width)),
  };
}

function inRecord(record: Expr, field: number): Expr {
  return concat(record, constant(field, RECORD_BITS));
}

/** `clock` counts the mutator's cycles. */
export function addProfiler(
  inner: TestBench,
  tracker: Tracker | undefined,
  clock: Register,
): [TestBench, ProfilerParts] {
  const [bench, rowCounts] = addRowCounts(inner);
  const { core, chip, counters, mpc, notes } = bench;
  const dispatches = counters.instructions;
  const sites: Memory = { ...notes, name: "sites", width: 32 };
  const { address, site, opcode, inFunction, ...found } = lookUpSite(bench, tracker, sites);

  // An instruction begins with its fetch: the straight run that ends in the dispatch. Where fetches overlap, it begins after the dispatch.
  const sinceFetch = rowCounts.leaders.map((leader, row) => row - leader);
  const cycles = chip.overlapsFetch ? plus(clock, 1) : binary("sub", clock, lookUp(mpc, sinceFetch, 32));
  const cells = register("cells", 32);
  const dump = identityAt(tracker, addressIn(core, "d"));
  const updates: Update[] = [update(cells, mux(counters.cellsAllocated, plus(cells, 1), cells))];
  const latched = (name: string, when: Expr, value: Expr): Register => {
    const latch = register(name, value.width);
    updates.push(update(latch, mux(when, value, latch)));
    return latch;
  };

  // The looking up waits for the jump table, where the opcode is a constant to the fast engine. A jump may lead there too.
  const inTable = lookUp(
    mpc,
    bench.firmware.rows.map((_, row) => bench.table.includes(row)),
  );
  const hasBegun = register("has_begun", 1);
  const begins = all(inTable, not(hasBegun));
  updates.push(update(hasBegun, mux(dispatches, LOW, mux(inTable, HIGH, hasBegun))));
  const lastFunction = register("last_function", inFunction.width);
  const lastDump = register("last_dump", dump.width);
  // Most instructions are the image's, and have the function and the dump of the one before. Two comparisons tell.
  const isUsual = all(binary("eq", site, concat(lastFunction, opcode)), binary("eq", dump, lastDump));
  const logs = all(begins, not(isUsual));
  const account = mux(isUsual, widen(address, found.account.width), found.account);
  updates.push(
    update(lastFunction, mux(logs, inFunction, lastFunction)),
    update(lastDump, mux(logs, dump, lastDump)),
  );
  const open = {
    account: mux(begins, account, latched("last_account", begins, account)),
    function: inFunction,
    dump,
    cycles: latched("began_at", dispatches, cycles),
    cells: latched("cells_before", dispatches, cells),
  };

  const sums: Memory = { name: "sums", width: 32, size: (sites.size + 2 ** OPCODE_BITS) * 2 ** RECORD_BITS };
  const add = (field: number, amount: Expr): WritePort => {
    const word = inRecord(open.account, field);
    return { memory: sums, enable: dispatches, address: word, data: binary("add", read(sums, word), amount) };
  };

  const log: Memory = { name: "log", width: 32, size: 2 ** (LOG_BITS + RECORD_BITS), isLog: true };
  const logLength = register("log_length", LOG_BITS);
  const note = (field: number, value: Expr): WritePort => ({
    memory: log,
    enable: logs,
    address: inRecord(logLength, field),
    data: widen(value, 32),
  });

  return [
    {
      ...bench,
      context: [...bench.context, hasBegun],
      roms: [...bench.roms, sites],
      updates: [...bench.updates, ...updates, update(logLength, mux(logs, plus(logLength, 1), logLength))],
      writes: [
        ...bench.writes,
        add(SUMS.count, constant(1, 32)),
        add(SUMS.cycles, binary("sub", cycles, open.cycles)),
        add(SUMS.cells, binary("sub", cells, open.cells)),
        note(LOG_FIELDS.function, inFunction),
        note(LOG_FIELDS.dump, dump),
        note(LOG_FIELDS.cycles, open.cycles),
      ],
    },
    { ...rowCounts, sites, sums, begins, open, log, logLength },
  ];
}
