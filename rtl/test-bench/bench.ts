/**
 * A chip with the instruments that watch it. They only listen, so they cost no cycles.
 * Both engines run this circuit, which is why they count and check alike.
 *
 * Every run has the counters, the checks and the notes. The other files here add instruments that a run may ask for.
 */
import { type Chip, type Core, NOTES } from "../chip.js";
import { chipNamed } from "../chips.js";
import { BARRIER, type CollectorSignals, isPause } from "../collector.js";
import {
  all,
  type Expr,
  is,
  LOW,
  lookUp,
  type Memory,
  mux,
  not,
  type Register,
  register,
  slice,
  some,
  update,
  wire,
} from "../hdl/expr.js";
import type { Sequenced } from "../hdl/sequenced.js";
import { buildChecks, type Checks } from "./checks.js";
import { declaredSignals, type RowIs } from "./declared.js";
import { detours, type Exits, exitsOf, type Firmware, longRoutines, restsAt, waysInto } from "./firmware.js";

/** To add a counter, add its signal here. It is then in `state.counts`, on both engines. */
function countersOf(core: Core, collector: CollectorSignals, rowIs: RowIs) {
  return {
    instructions: core.dispatches,
    cellsAllocated: some(
      core.allocates ?? LOW,
      rowIs((row) => row.allocates),
    ),
    collections: collector.aboutToCollect,
    cellsMoved: rowIs((row) => row.moves),
    gcCycles: collector.pausing,
    barrierCycles: rowIs((row) => row.phase === BARRIER),
    ...Object.fromEntries(Array.from(collector.phases, ([name, signal]) => [phaseCounter(name), signal])),
  };
}

export function phaseCounter(phase: string): string {
  return `phase ${phase}`;
}

export type Counter = keyof ReturnType<typeof countersOf>;

/** Signals to stop a run at. */
interface Events {
  /** In the jump table, where S, E, C and D are as the instruction finds them. */
  readonly dispatched: Expr;
  /** In a row that decides whether the collector must work before an allocation. */
  readonly asking: Expr;
  readonly pausing: Expr;
  readonly mutating: Expr;
  readonly collectionStarts: Expr;
  /** In a row that says that this pause is a collection's last. Missing if each collection is one pause. */
  readonly collectionEnds?: Expr;
}

export interface TestBench extends Sequenced<Counter>, Checks {
  readonly chip: Chip;
  readonly core: Core;
  readonly firmware: Firmware;
  readonly exits: Exits;
  readonly notes: Memory;
  /** The address of the instruction that is running: C as it was at the last dispatch. */
  readonly instruction: Register;
  /** High in each phase of a pause, by name. */
  readonly phases: ReadonlyMap<string, Expr>;
  /** Every row in which a pause may start. */
  readonly pauseStarts: ReadonlySet<number>;
  readonly events: Events;
}

/** The address in one of the chip's registers. */
export function addressIn({ registers, port }: Core, name: string): Expr {
  const found = registers[name];
  if (!found) throw new RangeError(`the chip has no register ${name}`);
  return slice(found, 0, port.address.width);
}

/** The counter of the clocks that use memory, which a run has with the profiler or a cache. */
export const MEMORY_CYCLES = "memoryCycles";

/** High in a clock in which the port reads or writes. */
export function usesMemory({ port, writes }: Core): Expr {
  return some(port.reads, ...writes.map(({ enable }) => enable));
}

/** Rows are in one zone if the events of the collector are the same in them. */
function zonesOf({ rows }: Firmware): number[] {
  const events = rows.map(({ phase, collects, ends }) => [isPause(phase), !!collects, !!ends].join());
  const kinds = [...new Set(events)];
  return events.map((kind) => kinds.indexOf(kind));
}

/** `last` is as for `Chip.build`. */
export function buildTestBench(firmware: Firmware, cells: number, wrap: boolean, last?: Expr): TestBench {
  const { rows, opcodes } = firmware;
  const chip = chipNamed(firmware.chip);
  const core = chip.build(rows, cells, last);
  const exits = exitsOf(firmware);
  const { mpc, port } = core;
  const rowIs: RowIs = (holds) =>
    lookUp(
      mpc,
      rows.map((row, address) => !!holds(row, address)),
    );

  const adapter = firmware.collector.isDeclared ? undefined : chip.adapter;
  const collector = adapter?.signals(core, rows) ?? declaredSignals(chip, core, firmware, exits, rowIs);
  const { pausing, collectionStarts } = collector;
  let asking: Expr | undefined;
  const mutating = not(pausing);

  const notes: Memory = { name: "notes", width: 8, size: 2 ** port.address.width, isPartlyUsed: true };
  const note = wire(
    "note",
    lookUp(
      mpc,
      rows.map((row) => NOTES.indexOf(row.note)),
      notes.width,
    ),
  );
  const isNoted = core.trapped ? all(not(is(note, 0)), not(core.trapped)) : not(is(note, 0));
  const instruction = register("instruction", port.address.width);
  const isCollectors = rows.map(({ phase, sweeps }) => isPause(phase) || (!!adapter && !!sweeps));
  const inTable = new Set(opcodes);

  return {
    inputs: core.inputs,
    updates: [
      ...core.updates,
      ...collector.updates,
      update(instruction, mux(core.dispatches, addressIn(core, "c"), instruction)),
    ],
    writes: [...core.writes, { memory: notes, enable: isNoted, address: port.address, data: note }],
    mpc,
    table: opcodes,
    context: core.context,
    modes: collector.modes,
    landmarks: new Set([...collector.entries, ...longRoutines(firmware, exits), ...detours(exits)]),
    zones: zonesOf(firmware),
    counters: countersOf(core, collector, rowIs),
    ...buildChecks(core, firmware, exits, notes, wrap, last),
    halted: rowIs((_, address) => restsAt(firmware, address)),
    chip,
    core,
    firmware,
    exits,
    notes,
    instruction,
    phases: collector.phases,
    pauseStarts: new Set([...collector.entries, ...waysInto(isCollectors, exits, opcodes)]),
    events: {
      dispatched: all(
        mutating,
        rowIs((_, address) => inTable.has(address)),
        ...(core.trapped ? [not(core.trapped)] : []),
      ),
      get asking(): Expr {
        asking ??= collector.asking();
        return asking;
      },
      pausing,
      mutating,
      collectionStarts,
      collectionEnds: rows.some((row) => row.ends) ? rowIs((row) => row.ends) : undefined,
    },
  };
}
