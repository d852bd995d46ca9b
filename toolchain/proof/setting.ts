/** What every path through a microprogram shares: the circuit, the chip's contract, and where the collector begins. */
import { rulesOf } from "../../assembler/rules/compile.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { collectorsRows, rowsReachedFrom } from "../../microcode/routines.js";
import type { Core, Storage } from "../../rtl/chip.js";
import { isPause } from "../../rtl/collector.js";
import type { Encoding } from "../../rtl/encoding.js";
import { type Expr, type Register, register } from "../../rtl/hdl/expr.js";
import { buildTestBench, type TestBench } from "../../rtl/test-bench/bench.js";
import { detours, routineAt } from "../../rtl/test-bench/firmware.js";
import { Folder, type Rewrite } from "../../sim/engines/fast/fold.js";
import { hasAssertions } from "../check/expectation.js";
import type { Subject } from "../check/subjects.js";
import { shortestWays } from "./bookkeeping.js";

/** Stands for the value in the contract's expressions, each of which is built once. */
export interface Questions {
  readonly value: Register;
  readonly address: Register;
  readonly tag: Expr;
  readonly payload: Expr;
  readonly car: Expr;
  readonly cdr: Expr;
  readonly hasCell: Expr;
  readonly isValue: Expr;
  readonly fitsCell: Expr;
  /** As `fitsCell`, where no recipe has been overwritten. */
  readonly isUnforced: Expr;
  readonly isScanned: Expr;
  readonly pairAt: Expr;
}

export interface Setting {
  readonly bench: TestBench;
  readonly core: Core;
  readonly encoding: Encoding;
  readonly storage: Storage;
  readonly questions: Questions;
  /** The rows of the routines that give out a cell, as `cons` does. */
  readonly allocators: ReadonlySet<number>;
  readonly allocatorEntries: ReadonlySet<number>;
  /** Where an allocator's tests are taken to lead, if they are not followed each way. */
  readonly allocatorWays: ReadonlyMap<number, number>;
  /** The address of the last cell, which holds the program at the start and the result at the end. */
  readonly mailbox: number;
  readonly collectorRegisters: readonly Register[];
  /** The rows that a dispatch may turn aside to. */
  readonly detours: ReadonlySet<number>;
  /** A ROM table has none, so it is not asked to fault. */
  readonly hasAssertions: boolean;
  readonly hasReadBarrier: boolean;
  /** Whether a terminal is there to be told that the run is over. */
  readonly hasTerminal: boolean;
  /** A signal as it is in one row, with the control store folded away. */
  inRow(row: number, signal: Expr): Expr;
}

/**
 * The routines that give out cells, by their first rows. They are found by what they do, since a ROM table has no labels:
 * each is the collector's, starts with its test for room, and takes a cell. To call one past that test does not count.
 */
function allocatorsOf(bench: TestBench, microprogram: Microprogram): Map<number, Set<number>> {
  const { exits, firmware } = bench;
  const startsWithTest = (entry: number): boolean => {
    let row = entry;
    while (exits[row]?.length === 1 && exits[row]?.[0]?.to === row + 1) row++;
    return exits[row]?.length === 2;
  };
  const called = new Set(exits.flat().flatMap((exit) => (exit.kind === "call" ? exit.to : [])));
  const own = collectorsRows(microprogram);
  const routines = [...called]
    // Where no file is known to be the collector's, any row may be.
    .filter((entry) => own.size === 0 || own.has(entry))
    .filter(startsWithTest)
    .map((entry) => [entry, routineAt(exits, entry)] as const)
    .filter(([, body]) => [...body].some((row) => firmware.rows[row]?.allocates));
  return new Map(
    routines.filter(([entry]) => !routines.some(([other, body]) => other !== entry && body.has(entry))),
  );
}

export function settingOf({ microprogram, set }: Subject, cells: number): Setting {
  const opcodes = microprogram.opcodes.filter((opcode) => set.withOpcode(opcode));
  // A routine that the hardware calls comes back to the same row with nothing changed that the program can see. That is the collector's contract.
  const rows = microprogram.rows.map(({ traps, ...row }) => row);
  // Nothing is taken on trust here, so the bench checks a built-in microprogram as it would a user's.
  const bench = buildTestBench({ ...microprogram, rows, opcodes, trusted: false }, cells, false);
  const { core, chip } = bench;
  const encoding = core.encoding();
  const overwrites = set.specs.some(
    (spec) =>
      opcodes.includes(spec.opcode) &&
      rulesOf(spec).some((rule) => rule.changes.some(({ kind }) => kind === "recipe")),
  );
  const value = register("value", encoding.here.width);
  const address = register("address", core.port.address.width);
  const routines = allocatorsOf(bench, microprogram);
  // One that has tables may call routines of its own to keep them.
  const allocators = microprogram.collector.tables
    ? rowsReachedFrom(bench.exits, routines.keys())
    : new Set([...routines.values()].flatMap((body) => [...body]));
  for (const row of microprogram.errors) allocators.delete(row);
  const collectorRows = microprogram.rows.filter(({ phase }, row) => isPause(phase) || allocators.has(row));
  const used = chip.format.registersIn(collectorRows);
  const folder = new Folder();
  const rewriters = new Map<number, { readonly rewrite: Rewrite; readonly done: Map<Expr, Expr> }>();
  return {
    inRow(row, signal) {
      const own = rewriters.get(row) ?? {
        rewrite: folder.rewriter(new Map([[core.mpc, folder.constant(row, core.mpc.width)]])),
        done: new Map(),
      };
      const folded = own.done.get(signal) ?? own.rewrite(signal);
      own.done.set(signal, folded);
      rewriters.set(row, own);
      return folded;
    },
    bench,
    core,
    encoding,
    storage: chip.storage(cells),
    questions: {
      value,
      address,
      ...core.partsOf(value),
      hasCell: encoding.hasCell(value),
      isValue: encoding.isValue(value),
      fitsCell: encoding.fitsCell(value, overwrites),
      isUnforced: encoding.fitsCell(value, false),
      isScanned: encoding.isScanned(value),
      pairAt: encoding.pairAt(address),
    },
    allocators,
    allocatorEntries: new Set(routines.keys()),
    allocatorWays: shortestWays(bench, allocators),
    mailbox: cells - 1,
    detours: new Set(detours(bench.exits)),
    collectorRegisters: encoding.collectorRegisters.flatMap(
      (name) => (used.includes(name) && core.registers[name]) || [],
    ),
    hasReadBarrier: microprogram.rows.some(({ traps }) => traps?.["read-barrier"]),
    hasTerminal: set.specs.some(({ needs }) => needs !== undefined),
    hasAssertions: hasAssertions(microprogram),
  };
}
