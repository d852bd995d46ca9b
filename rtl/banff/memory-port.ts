/**
 * The one port to memory, and the fetch unit behind it. A clock reads a cell, or writes either or both of its words.
 * What is read arrives in the next clock. A dispatch has the port to itself: it fetches the cell after the opcode.
 */
import type { Port } from "../chip.js";
import {
  all,
  concat,
  constant,
  type Expr,
  HIGH,
  is,
  LOW,
  type Memory,
  mux,
  not,
  read,
  slice,
  some,
  type Update,
  update,
  type WritePort,
  widen,
  wire,
} from "../hdl/expr.js";
import { NUMBER_BITS } from "../word.js";
import type { ControlStore } from "./control-store.js";
import {
  ALLOCATING_OPS,
  namesOf,
  OPS_AT_FREE,
  PORT_OPERANDS,
  type PortOp,
  READING_OPS,
} from "./microinstruction.js";
import type { Operands, Registers } from "./registers.js";
import type { Sequencer } from "./sequencer.js";
import { ATOMS, COLLECTOR_BITS, flagsIn, KIND, WORD_BITS } from "./word.js";

export interface MemoryPort extends Port {
  readonly banks: readonly [cars: Memory, cdrs: Memory];
  /** The value whose low bits are the address. */
  readonly bus: Expr;
  /** A pointer to the cell at FREE, with the tag for what is written there. */
  readonly made: Expr;
  readonly fetches: Expr;
  readonly usesFree: Expr;
  readonly allocates: Expr;
  readonly writes: readonly WritePort[];
  readonly updates: readonly Update[];
}

const WRITING_OPS = namesOf(PORT_OPERANDS).filter((op) => !["none", ...READING_OPS].includes(op));

export function memoryPort(
  control: ControlStore,
  registers: Registers,
  operands: Operands,
  { deferred, dispatches }: Sequencer,
): MemoryPort {
  const { car, cdr, at, held, heldCar, heldCdr, here, codeCar, codeCdr, named } = registers;
  const does = (ops: readonly PortOp[]): Expr =>
    all(control.port.choose(Object.fromEntries(ops.map((op) => [op, HIGH])), LOW), not(deferred));
  const bank = (name: string): Memory => ({
    name,
    width: WORD_BITS,
    size: 2 ** named.free.width,
    isPartlyUsed: true,
  });
  const cars = bank("cars");
  const cdrs = bank("cdrs");

  const bus = wire("bus", control.address.choose(operands, ATOMS.nil));
  const address = slice(bus, 0, named.free.width);
  const reads = wire("reads", some(dispatches, does(READING_OPS)));
  const fetches = wire("fetches", some(dispatches, does(["fetch"])));

  const two = (bits: number): Expr => constant(bits, 2);
  const asRead = flagsIn(car);
  const kinds = {
    capsule: two(KIND.capsule),
    box: two(KIND.box),
    copy: asRead,
    store: asRead,
    mark: asRead,
    turn: asRead,
  };
  const kind = wire("kind", control.port.choose(kinds, two(KIND.pair)));
  const marks = control.port.choose(
    { leave: two(COLLECTOR_BITS.marked), mark: two(COLLECTOR_BITS.marked), turn: two(COLLECTOR_BITS.turned) },
    two(COLLECTOR_BITS.clear),
  );
  const write = (
    memory: Memory,
    sparedBy: readonly PortOp[],
    flags: Expr,
    field: "newCar" | "newCdr",
  ): WritePort => ({
    memory,
    address,
    enable: does(WRITING_OPS.filter((op) => !sparedBy.includes(op))),
    data: concat(flags, control[field].choose(operands, ATOMS.nil)),
  });

  return {
    banks: [cars, cdrs],
    latches: [car, cdr],
    address,
    reads,
    bus,
    fetches,
    needsCell: does(WRITING_OPS),
    made: concat(LOW, not(is(kind, KIND.pair)), widen(named.free, NUMBER_BITS)),
    usesFree: does(OPS_AT_FREE),
    allocates: does(ALLOCATING_OPS),
    writes: [write(cars, ["set-cdr", "leave"], kind, "newCar"), write(cdrs, ["set-car"], marks, "newCdr")],
    updates: [
      update(car, mux(reads, read(cars, address), car)),
      update(cdr, mux(reads, read(cdrs, address), cdr)),
      update(at, mux(reads, bus, at)),
      // An idle chip stays as reset left it.
      update(held, not(some(fetches, control.test.is("button?")))),
      update(heldCar, codeCar),
      update(heldCdr, codeCdr),
      update(here, mux(dispatches, named.c, here)),
    ],
  };
}
