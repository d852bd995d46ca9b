/**
 * Finds the collector in a microprogram or a ROM table that declares none, by the look of its code.
 *
 * An allocation is `free -> mar`. A collection runs from a taken `nil?` test of FREE until control is at the row after
 * that test, and marks until it first reads NUM or writes FREE. FREE heads a list or, with `.lazy-sweep`, is the sweep's pointer.
 */
import type { Adapter, Core, Row } from "../chip.js";
import { type Collector, type CollectorSignals, MUTATOR } from "../collector.js";
import {
  all,
  binary,
  constant,
  type Expr,
  is,
  lookUp,
  mux,
  not,
  plus,
  register,
  some,
  update,
  wire,
} from "../hdl/expr.js";
import type { Microinstruction } from "./microinstruction.js";

type Rows = readonly Row<Microinstruction>[];

const testsFree = ({ read, test }: Microinstruction): boolean => read === "free" && test === "nil?";
const takesCell = ({ read, write }: Microinstruction): boolean => read === "free" && write === "mar";
const sweepsLazily = (rows: Rows): boolean => rows.some((row) => row.sweeps);

function adapt(rows: Rows, name: string): { rows: Row<Microinstruction>[]; collector: Collector } {
  const lazy = { free: [{ kind: "unmarked", below: "free" }], marks: { from: 0, to: "free" } } as const;
  const cells = sweepsLazily(rows) ? lazy : ({ free: [{ kind: "list", head: "free" }] } as const);
  return {
    rows: rows.map(({ allocates, moves, collects, ends, ...row }) => ({
      ...row,
      phase: MUTATOR,
      ...(takesCell(row) && { allocates: "free" }),
    })),
    collector: {
      name,
      isDeclared: false,
      ...(rows.some(testsFree) ? { phases: ["mark", "sweep"], ...cells } : { phases: [], free: [] }),
      spaces: [],
      pointers: [],
      hasBarrier: false,
    },
  };
}

function signals({ mpc, nextMpc, taken }: Core, rows: Rows): CollectorSignals {
  const rowIs = (holds: (row: Rows[number]) => boolean | undefined): Expr =>
    lookUp(
      mpc,
      rows.map((row) => holds(row) === true),
    );
  /** During a collection, the row at which the interrupted allocation goes on; otherwise 0. */
  const resume = register("resume", mpc.width);
  const sweeping = register("sweeping", 1);
  const nowhere = constant(0, mpc.width);

  const collecting = wire("collecting", not(is(resume, 0)));
  const asksForCell = all(not(collecting), rowIs(testsFree));
  const aboutToCollect = wire("free_list_empty", all(asksForCell, taken));
  const goesOn = wire("collection_goes_on", all(collecting, not(binary("eq", nextMpc, resume))));
  const endsMarking = rowIs(({ read, write }) => read === "num" || write === "free");
  const lazily = all(
    not(collecting),
    rowIs((row) => row.sweeps),
  );
  const firstRow = lookUp(resume, [0, ...rows.map((row) => row.target)], mpc.width);

  return {
    phases: new Map([
      ["mark", all(collecting, not(sweeping))],
      ["sweep", some(sweeping, lazily)],
    ]),
    pausing: some(collecting, lazily),
    asking: () => (sweepsLazily(rows) ? rowIs(takesCell) : asksForCell),
    aboutToCollect,
    collectionStarts: all(collecting, binary("eq", mpc, firstRow)),
    entries: rows.filter(testsFree).map((row) => row.target),
    modes: [resume, sweeping],
    updates: [
      update(resume, mux(goesOn, resume, mux(aboutToCollect, plus(mpc, 1), nowhere))),
      update(sweeping, all(goesOn, some(sweeping, endsMarking))),
    ],
  };
}

export const ADAPTER: Adapter<Microinstruction> = {
  covers: ({ free, hasBarrier }) =>
    !hasBarrier && free.length > 0 && free.every(({ kind }) => kind !== "range"),
  startsCollection: testsFree,
  adapt,
  signals,
};
