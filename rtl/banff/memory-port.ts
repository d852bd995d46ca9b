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
  plus,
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
  OPS_AS_READ,
  OPS_AT_FREE,
  PORT_OPERANDS,
  type PortOp,
  READING_OPS,
} from "./microinstruction.js";
import type { Operands, Registers } from "./registers.js";
import type { Sequencer } from "./sequencer.js";
import type { Watch } from "./watch.js";
import { ATOMS, COLLECTOR_BITS, flagsIn, KIND, tagged, valueIn, WORD_BITS } from "./word.js";

export interface MemoryPort extends Port {
  readonly banks: readonly [cars: Memory, cdrs: Memory];
  /** A pointer to the new cell, with the tag for what is written there. */
  readonly made: Expr;
  readonly fetches: Expr;
  readonly usesFree: Expr;
  readonly usesCopies: Expr;
  readonly allocates: Expr;
  readonly writes: readonly WritePort[];
  readonly updates: readonly Update[];
}

const WRITING_OPS = namesOf(PORT_OPERANDS).filter((op) => !["none", ...READING_OPS].includes(op));

/** The value whose low bits are the address. */
export function busOf(control: ControlStore, { named }: Registers, operands: Operands): Expr {
  const given = control.address.choose(operands, ATOMS.nil);
  const underCopies = tagged("pair", plus(named.copies, -1));
  return wire(
    "bus",
    control.port.isUsed("copy-down") ? mux(control.port.is("copy-down"), underCopies, given) : given,
  );
}

export function memoryPort(
  control: ControlStore,
  registers: Registers,
  operands: Operands,
  bus: Expr,
  { deferred, dispatches }: Sequencer,
  { isRepairing }: Watch,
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

  const address = slice(bus, 0, named.free.width);
  const reads = wire("reads", some(dispatches, does(READING_OPS)));
  const fetches = wire("fetches", some(dispatches, does(["fetch"])));

  const two = (bits: number): Expr => constant(bits, 2);
  const asRead = flagsIn(car);
  const kinds = {
    capsule: two(KIND.capsule),
    box: two(KIND.box),
    ...Object.fromEntries(OPS_AS_READ.map((op) => [op, asRead])),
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

  const plainWrite = write(cdrs, ["set-car"], marks, "newCdr");
  const keeps = control.guards("marks");
  const isUnmarking = is(marks, COLLECTOR_BITS.clear);
  const markMask = keeps && { keeps: wire("keeps_marks", all(keeps, isUnmarking)), data: plainWrite.data };
  // This is no second port: it says what a RAM does when those two bits are not enabled.
  const unchanged = concat(flagsIn(read(cdrs, address)), valueIn(plainWrite.data));
  const cdrWrite = markMask
    ? { ...plainWrite, data: mux(markMask.keeps, unchanged, plainWrite.data) }
    : plainWrite;
  const newAddress = control.port.isUsed("copy-down") ? address : named.free;
  // An idle chip stays as reset left it.
  const isInHand = not(some(fetches, control.test.is("button?")));

  return {
    banks: [cars, cdrs],
    latches: [car, cdr],
    address,
    reads,
    markMask,
    fetches,
    needsCell: does(WRITING_OPS),
    made: concat(LOW, not(is(kind, KIND.pair)), widen(newAddress, NUMBER_BITS)),
    usesFree: does(OPS_AT_FREE),
    usesCopies: does(["copy-down"]),
    allocates: does(ALLOCATING_OPS),
    writes: [write(cars, ["set-cdr", "leave"], kind, "newCar"), cdrWrite],
    updates: [
      update(car, mux(reads, read(cars, address), car)),
      update(cdr, mux(reads, read(cdrs, address), cdr)),
      update(at, mux(reads, bus, at)),
      update(held, isRepairing ? mux(isRepairing, all(held, isInHand), isInHand) : isInHand),
      update(heldCar, codeCar),
      update(heldCdr, codeCdr),
      update(here, mux(dispatches, named.c, here)),
    ],
  };
}
