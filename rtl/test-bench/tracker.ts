/**
 * Gives each cell a serial number, which goes with it when the collector moves it, as its note does.
 * A cell that was loaded has its first address as its number. One made since has `MADE`, plus the count of those before it.
 */
import type { Row } from "../chip.js";
import {
  binary,
  concat,
  constant,
  type Expr,
  HIGH,
  type Memory,
  mux,
  plus,
  type Register,
  read,
  register,
  select,
  type Update,
  update,
  type WritePort,
} from "../hdl/expr.js";
import { addressIn, type TestBench } from "./bench.js";

export const MADE: number = 2 ** 31;

export interface Tracker {
  /** The place that a cell has left holds 0. */
  readonly serials: Memory;
  /** The serial number of the instruction that is running, whose cell may be garbage already. */
  readonly running: Register;
  /** How many cells have been made, modulo `MADE`. */
  readonly made: Register;
  /** For each cell that was made, `running` as it was then. */
  readonly makers?: Memory;
}

/** A cell's identity as a signal. Where nothing is tracked, nothing moves, and its address will do. */
export function identityAt(tracker: Tracker | undefined, address: Expr): Expr {
  return tracker ? read(tracker.serials, address) : address;
}

export function addTracker(bench: TestBench, withMakers: boolean): [TestBench, Tracker] {
  const { core, notes, instruction, counters, firmware } = bench;
  const atPort = core.port.address;
  const namedBy = (role: (row: Row) => string | undefined): Expr => {
    const addresses = firmware.rows
      .map((row) => role(row))
      .map((name) => (name ? addressIn(core, name) : atPort));
    return select(core.mpc, addresses, atPort);
  };
  const born = namedBy((row) => row.allocates);
  const source = namedBy((row) => row.moves);
  const [allocates, moves] = [counters.cellsAllocated, counters.cellsMoved];

  const serials: Memory = { ...notes, name: "serials", width: 32 };
  const makers = withMakers ? { ...serials, name: "makers" } : undefined;
  const made = register("made", 31);
  const running = register("running", 32);
  const writes: WritePort[] = [
    { memory: serials, enable: allocates, address: born, data: concat(HIGH, made) },
    ...(makers ? [{ memory: makers, enable: allocates, address: born, data: running }] : []),
    { memory: serials, enable: moves, address: source, data: constant(0, 32) },
    ...[serials, notes, ...(makers ? [makers] : [])].map((memory) => ({
      memory,
      enable: moves,
      address: atPort,
      data: read(memory, source),
    })),
  ];
  const followed = ({ register: target, next }: Update): Update =>
    update(
      target,
      target === instruction
        ? mux(moves, mux(binary("eq", source, instruction), atPort, instruction), next)
        : next,
    );
  const updates = [
    ...bench.updates.map(followed),
    update(made, mux(allocates, plus(made, 1), made)),
    update(running, mux(core.dispatches, read(serials, addressIn(core, "c")), running)),
  ];
  return [
    { ...bench, updates, writes: [...bench.writes, ...writes] },
    { serials, running, made, makers },
  ];
}
