/**
 * The chip with the instruments that watch it: counters and assertions. They only listen, so they cost no cycles.
 * Both engines run this circuit, which is why they count and check alike.
 */

import { buildChip, type Chip } from "./chip.js";
import {
  all,
  binary,
  type Circuit,
  constant,
  type Expr,
  HIGH,
  is,
  LOW,
  type Memory,
  mux,
  not,
  type Register,
  register,
  select,
  some,
  update,
  widen,
  wire,
} from "./expr.js";
import type { Microinstruction } from "./microinstruction.js";
import { NOTES, type Note, OPCODE_BITS, type Predicate, predicates } from "./predicates.js";
import type { ProfilerParts } from "./profiler.js";

export const COUNTERS = [
  "cycles",
  "gcCycles",
  "markCycles",
  "instructions",
  "collections",
  "cellsAllocated",
] as const;
export type Counter = (typeof COUNTERS)[number];

export interface Assertion {
  readonly predicate: Predicate;
  /** The name of the fault that stops the run when the predicate is false. */
  readonly fault: string;
}

export interface CheckedRow extends Microinstruction {
  readonly assertions: readonly Assertion[];
  /** What to note about the cell at MAR. */
  readonly note: Note;
  /** Whether it belongs to a lazy sweep, whose cycles are the collector's though no collection is under way. */
  readonly sweeps: boolean;
}

/** A microprogram, as far as the hardware and the test bench need to know it. */
export interface Firmware {
  readonly rows: readonly CheckedRow[];
  /** The rows of the jump table that lead to an instruction, in order. */
  readonly opcodes: readonly number[];
  readonly idle: number;
  /** The rows of the error loop. */
  readonly errors: readonly number[];
  /** Whether its own assertions are known to keep it inside memory and the jump table. */
  readonly trusted?: boolean;
}

export interface Check {
  readonly fault: string;
  readonly holds: Expr;
}

/** `dispatched`: in the jump table, where S, E, C and D are as the instruction finds them. */
export type Event = "dispatched" | "allocating" | "collecting" | "mutating" | "collectionStarts";

export interface TestBench extends Circuit {
  readonly chip: Chip;
  readonly firmware: Firmware;
  readonly notes: Memory;
  readonly roms: readonly Memory[];
  /** C as it was at the last dispatch: the cell of the instruction that is running. */
  readonly instruction: Register;
  /** During a collection, the row at which the interrupted allocation goes on; otherwise 0. */
  readonly resume: Register;
  /** High from where a collection first reads NUM or writes FREE, which ends its marking. */
  readonly sweeping: Register;
  /** Whether FREE is the pointer of a lazy sweep, and not the head of a list. */
  readonly lazySweep: boolean;
  /** Signals to stop a run at. */
  readonly events: Readonly<Record<Event, Expr>>;
  readonly profiler?: ProfilerParts;
  /** Each counter gains 1 at a clock where its signal is high. */
  readonly counters: Readonly<Record<Counter, Expr>>;
  /** The checks of each row. */
  readonly checks: readonly (readonly Check[])[];
  /** High when every check of this clock holds. A clock for which it is low does not happen. */
  readonly holds: Expr;
  /** High in the idle and the error state. */
  readonly halted: Expr;
}

/** What no microprogram may do, whether or not it says so. */
function guardsOf(
  { registers: { mar }, cells, memory }: Chip,
  { read, write }: CheckedRow,
  address: number,
): Check[] {
  // The return stack fills with zeros, and nothing else leads to row 0 in a run.
  if (address === 0) return [{ fault: "no-return-address", holds: LOW }];
  if ((read !== "mem" && write !== "mem") || cells === memory.size) return [];
  return [{ fault: "no-such-cell", holds: binary("leq", widen(mar, 32), constant(cells - 1, 32)) }];
}

export function buildTestBench(firmware: Firmware, cells: number, wrap: boolean): TestBench {
  const chip = buildChip(firmware.rows, cells);
  const { registers, sequencer } = chip;
  const { mpc, read, write, test } = chip.control;

  const notes: Memory = { name: "notes", width: 8, size: chip.memory.size };
  const noteCodes = firmware.rows.map((row) => constant(NOTES.indexOf(row.note), notes.width));
  const note = wire("note", select(mpc, noteCodes, constant(0, notes.width)));

  const contents = Array.from({ length: 2 ** OPCODE_BITS }, (_, code) =>
    Number(firmware.opcodes.includes(code)),
  );
  const isOpcode: Memory = { name: "is_opcode", width: 1, size: contents.length, contents };
  const claims = predicates(chip, notes, isOpcode);
  const checks = firmware.rows.map((row, address) => [
    ...(firmware.trusted ? [] : guardsOf(chip, row, address)),
    ...row.assertions
      .filter(({ predicate }) => !(wrap && predicate === "fits"))
      .map(({ predicate, fault }) => ({ fault, holds: claims[predicate] })),
    ...(row.test === "dispatch" && !firmware.trusted
      ? [{ fault: "not-an-opcode", holds: claims.opcode }]
      : []),
  ]);
  const rowHolds = checks.map((row) => all(...row.map((check) => check.holds)));

  const instruction = register("instruction", registers.c.width);
  const resume = register("resume", mpc.width);
  const nowhere = constant(0, mpc.width);
  const collecting = wire("collecting", not(is(resume, 0)));
  const mutating = not(collecting);
  const testsFree = all(read.is("free"), test.is("nil?"), mutating);
  const freeListEmpty = wire("free_list_empty", all(testsFree, chip.taken));
  const takesCell = all(read.is("free"), write.is("mar"));
  const sweeping = register("sweeping", 1);
  const lazySweep = firmware.rows.some((row) => row.sweeps);
  const rowIs = (holds: (row: CheckedRow, address: number) => boolean): Expr =>
    select(
      mpc,
      firmware.rows.map((row, address) => (holds(row, address) ? HIGH : LOW)),
      LOW,
    );
  const collectorEntries = [0, ...firmware.rows.map((row) => row.target)].map((row) =>
    constant(row, mpc.width),
  );
  const whileCollecting = mux(binary("eq", sequencer.nextMpc, resume), nowhere, resume);

  return {
    inputs: chip.inputs,
    updates: [
      ...chip.updates,
      update(instruction, mux(test.is("dispatch"), registers.c, instruction)),
      update(resume, mux(collecting, whileCollecting, mux(freeListEmpty, sequencer.following, nowhere))),
      update(
        sweeping,
        all(collecting, not(is(whileCollecting, 0)), some(sweeping, read.is("num"), write.is("free"))),
      ),
    ],
    writes: [...chip.writes, { memory: notes, enable: not(is(note, 0)), address: registers.mar, data: note }],
    chip,
    firmware,
    notes,
    roms: [isOpcode],
    instruction,
    resume,
    sweeping,
    lazySweep,
    events: {
      dispatched: all(
        mutating,
        rowIs((_, address) => firmware.opcodes.includes(address)),
      ),
      allocating: lazySweep ? takesCell : testsFree,
      collecting,
      mutating,
      collectionStarts: all(collecting, binary("eq", mpc, select(resume, collectorEntries, nowhere))),
    },
    counters: {
      cycles: HIGH,
      gcCycles: some(
        collecting,
        rowIs((row) => row.sweeps),
      ),
      markCycles: all(collecting, not(sweeping)),
      instructions: test.is("dispatch"),
      collections: freeListEmpty,
      cellsAllocated: takesCell,
    },
    checks,
    holds: select(mpc, rowHolds, LOW),
    halted: rowIs((_, address) => address === firmware.idle || firmware.errors.includes(address)),
  };
}
