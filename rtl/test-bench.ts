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
  type Memory,
  mux,
  not,
  type Register,
  register,
  select,
  some,
  update,
  wire,
} from "./expr.js";
import type { Microinstruction } from "./microinstruction.js";
import { NOTES, type Note, type Predicate, predicates } from "./predicates.js";

export const COUNTERS = ["cycles", "gcCycles", "instructions", "collections", "cellsAllocated"] as const;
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
}

/** A microprogram, as far as the hardware and the test bench need to know it. */
export interface Firmware {
  readonly rows: readonly CheckedRow[];
  /** The rows of the jump table that lead to an instruction, in order. */
  readonly opcodes: readonly number[];
  readonly idle: number;
  readonly error: number;
}

export interface Check {
  readonly fault: string;
  readonly holds: Expr;
}

export interface TestBench extends Circuit {
  readonly chip: Chip;
  readonly firmware: Firmware;
  readonly notes: Memory;
  /** C as it was at the last dispatch: the cell of the instruction that is running. */
  readonly instruction: Register;
  /** During a collection, the row at which the interrupted allocation goes on; otherwise 0. */
  readonly resume: Register;
  /** Each counter gains 1 at a clock where its signal is high. */
  readonly counters: Readonly<Record<Counter, Expr>>;
  /** The checks of each row. */
  readonly checks: readonly (readonly Check[])[];
  /** High when every check of this clock holds. A clock for which it is low does not happen. */
  readonly holds: Expr;
  /** High in the idle and the error state. */
  readonly halted: Expr;
}

export function buildTestBench(firmware: Firmware, cells: number, wrap: boolean): TestBench {
  const chip = buildChip(firmware.rows, cells);
  const { registers, sequencer } = chip;
  const { mpc, read, write, test } = chip.control;

  const notes: Memory = { name: "notes", width: 8, size: chip.memory.size };
  const noteCodes = firmware.rows.map((row) => constant(NOTES.indexOf(row.note), notes.width));
  const note = wire("note", select(mpc, noteCodes, constant(0, notes.width)));

  const claims = predicates(chip, notes, firmware.opcodes);
  const checks = firmware.rows.map((row) =>
    row.assertions
      .filter(({ predicate }) => !(wrap && predicate === "fits"))
      .map(({ predicate, fault }) => ({ fault, holds: claims[predicate] })),
  );
  const rowHolds = checks.map((row) => all(...row.map((check) => check.holds)));

  const instruction = register("instruction", registers.c.width);
  const resume = register("resume", mpc.width);
  const nowhere = constant(0, mpc.width);
  const collecting = wire("collecting", not(is(resume, 0)));
  const freeListEmpty = wire(
    "free_list_empty",
    all(read.is("free"), test.is("nil?"), not(collecting), chip.taken),
  );
  const whileCollecting = mux(binary("eq", sequencer.nextMpc, resume), nowhere, resume);

  return {
    inputs: chip.inputs,
    updates: [
      ...chip.updates,
      update(instruction, mux(test.is("dispatch"), registers.c, instruction)),
      update(resume, mux(collecting, whileCollecting, mux(freeListEmpty, sequencer.following, nowhere))),
    ],
    writes: [...chip.writes, { memory: notes, enable: not(is(note, 0)), address: registers.mar, data: note }],
    chip,
    firmware,
    notes,
    instruction,
    resume,
    counters: {
      cycles: HIGH,
      gcCycles: collecting,
      instructions: test.is("dispatch"),
      collections: freeListEmpty,
      cellsAllocated: all(read.is("free"), write.is("mar")),
    },
    checks,
    holds: select(mpc, rowHolds, HIGH),
    halted: some(is(mpc, firmware.idle), is(mpc, firmware.error)),
  };
}
