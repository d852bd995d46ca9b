/**
 * The circuit. It has no bus: each register, and each input of a unit, has a multiplexer of its own.
 *
 *      ┌──────────────► address, new car, new cdr ─► memory ─► CAR CDR ─► fetch unit
 *      │                                                        │           │
 *   operands ◄──── T S E C D  X Y Z  FREE LIMIT BASE SCAN ◄─────┴───────────┤ FIRST REST
 *      │                        ▲                                           │
 *      ├─► ALU, divider ────────┘                                           ▼
 *      └─► test ──────────────────────────────────────────────────────► sequencer ─► control store
 *
 * Some collectors need more: spare registers, and `watch.ts`, which calls their barriers. Those are built only when a row uses them.
 */
import type { Core, Row } from "../chip.js";
import { all, constant, type Expr, lookUp, mux, not, plus, register, update, wire } from "../hdl/expr.js";
import { formatFor } from "../word.js";
import { alu } from "./alu.js";
import { controlStore, wireNameOf } from "./control-store.js";
import { divider } from "./divider.js";
import { encoding } from "./encoding.js";
import { busOf, memoryPort } from "./memory-port.js";
import { codesIn, type Microinstruction, type RegisterName, registersIn } from "./microinstruction.js";
import { forwarded, hasPairArrived, partsOf, predicates } from "./predicates.js";
import { declareRegisters, narrowed, operandsFrom } from "./registers.js";
import { sequence } from "./sequencer.js";
import { watch } from "./watch.js";
import { ATOMS, tagged } from "./word.js";

export function buildCore(rows: readonly Row<Microinstruction>[], cells: number, last?: Expr): Core {
  const button = register("button", 1);
  const control = controlStore(rows);
  const registers = declareRegisters(registersIn(rows), formatFor(cells).addressBits);
  const { quotient, remainder, ...division } = divider();
  const operands = operandsFrom(
    registers,
    { quotient, remainder, literal: tagged("number", control.bits("literal")) },
    last ?? constant(cells - 1, registers.named.free.width),
  );

  const bus = busOf(control, registers, operands);
  const watcher = watch(control, registers, operands, bus);
  const sequencer = sequence(control, registers, operands, watcher, {
    "button?": button,
    "dividing?": division.isBusy,
  });
  const port = memoryPort(control, registers, operands, bus, sequencer, watcher);
  const left = wire("left", control.left.choose(operands, ATOMS.nil));
  const right = wire("right", control.right.choose(operands, ATOMS.nil));
  const sources = { ...operands, alu: alu(control, left, right), new: port.made };

  const { named, present } = registers;
  /** When the hardware loads a register by itself, and with what. */
  const ownLoads: Partial<Record<RegisterName, readonly [when: Expr | undefined, value: Expr]>> = {
    c: [port.fetches, bus],
    free: [port.usesFree, plus(named.free, 1)],
    copies: [port.usesCopies, port.address],
    w: [sequencer.callsBarrier, bus],
  };
  const loads = present.map((name) => {
    const target = named[name];
    const loaded = mux(
      sequencer.deferred,
      target,
      control[name].choose(narrowed(sources, target.width), target),
    );
    const [when, value = loaded] = ownLoads[name] ?? [];
    return update(target, when ? mux(when, value, loaded) : loaded);
  });
  const startsDividing = wire("starts_dividing", all(control.alu.is("divide"), not(sequencer.deferred)));
  const wantsPair: Expr = lookUp(
    control.mpc,
    rows.map(({ assertions }) => assertions.some(({ predicate }) => predicate === "pair")),
  );

  const { mpc, test } = control;
  const { nextMpc, taken, dispatches } = sequencer;
  const { banks, writes, allocates } = port;
  return {
    inputs: [button],
    updates: [
      ...loads,
      ...port.updates,
      ...division.updates(startsDividing, test.is("dividing?"), left, right),
      ...sequencer.updates,
      ...watcher.updates(port.reads, port.needsCell, sequencer.deferred, sequencer.callsBarrier),
    ],
    writes,
    cells,
    mpc,
    nextMpc,
    taken,
    context: [...sequencer.returnStack, registers.held, ...watcher.flags],
    registers: Object.fromEntries(present.map((name) => [name, named[name]])),
    port,
    bus,
    dispatches,
    trapped: sequencer.trapped,
    allocates,
    codes: new Map(Array.from(codesIn(rows), ([field, names]) => [wireNameOf(field), names])),
    waves: {
      port: control.port.code,
      alu: control.alu.code,
      test: test.code,
      taken,
      bus,
      car: registers.car,
      cdr: registers.cdr,
    },
    predicates: (knowledge) =>
      predicates({ control, registers, operands, sequencer, watcher, left, right, banks }, knowledge),
    suspect: mux(all(wantsPair, not(hasPairArrived(registers))), registers.at, operands.first),
    partsOf: (value) => partsOf(banks, value),
    forwarded: (value) => forwarded(banks, value),
    encoding: () => ({
      ...encoding(rows, registers, banks, sequencer.isFull, cells),
      slowUnit: division.assumed(startsDividing, test.is("dividing?"), left, right),
    }),
  };
}
