/**
 * The circuit. It has no bus: each register, and each input of a unit, has a multiplexer of its own.
 *
 *      ┌──────────────► address, new car, new cdr ─► memory ─► CAR CDR ─► fetch unit
 *      │                                                        │           │
 *   operands ◄──── T S E C D  X Y Z  FREE LIMIT BASE SCAN ◄─────┴───────────┤ FIRST REST
 *      │                        ▲                                           │
 *      ├─► ALU, divider ────────┘                                           ▼
 *      └─► test ──────────────────────────────────────────────────────► sequencer ─► control store
 */
import type { Core, Row } from "../chip.js";
import { all, constant, type Expr, lookUp, mux, not, plus, register, update, wire } from "../hdl/expr.js";
import { formatFor } from "../word.js";
import { alu } from "./alu.js";
import { controlStore, wireNameOf } from "./control-store.js";
import { divider } from "./divider.js";
import { encoding } from "./encoding.js";
import { memoryPort } from "./memory-port.js";
import { CODES, type Microinstruction, namesOf, REGISTERS } from "./microinstruction.js";
import { hasPairArrived, partsOf, predicates } from "./predicates.js";
import { declareRegisters, narrowed, operandsFrom } from "./registers.js";
import { sequence } from "./sequencer.js";
import { ATOMS, tagged } from "./word.js";

export function buildCore(rows: readonly Row<Microinstruction>[], cells: number, last?: Expr): Core {
  const button = register("button", 1);
  const control = controlStore(rows);
  const registers = declareRegisters(formatFor(cells).addressBits);
  const { quotient, remainder, ...division } = divider();
  const operands = operandsFrom(
    registers,
    { quotient, remainder, literal: tagged("number", control.bits("literal")) },
    last ?? constant(cells - 1, registers.named.free.width),
  );

  const sequencer = sequence(control, registers, operands, {
    "button?": button,
    "dividing?": division.isBusy,
  });
  const port = memoryPort(control, registers, operands, sequencer);
  const left = wire("left", control.left.choose(operands, ATOMS.nil));
  const right = wire("right", control.right.choose(operands, ATOMS.nil));
  const sources = { ...operands, alu: alu(control, left, right), new: port.made };

  const { named } = registers;
  const loads = REGISTERS.map((name) => {
    const target = named[name];
    const loaded = mux(
      sequencer.deferred,
      target,
      control[name].choose(narrowed(sources, target.width), target),
    );
    if (target === named.c) return update(target, mux(port.fetches, port.bus, loaded));
    return update(target, target === named.free ? mux(port.usesFree, plus(target, 1), loaded) : loaded);
  });
  const startsDividing = wire("starts_dividing", all(control.alu.is("divide"), not(sequencer.deferred)));
  const wantsPair: Expr = lookUp(
    control.mpc,
    rows.map(({ assertions }) => assertions.some(({ predicate }) => predicate === "pair")),
  );

  const { mpc, test } = control;
  const { nextMpc, taken, dispatches } = sequencer;
  const { bus, banks, writes, allocates } = port;
  return {
    inputs: [button],
    updates: [
      ...loads,
      ...port.updates,
      ...division.updates(startsDividing, test.is("dividing?"), left, right),
      ...sequencer.updates,
    ],
    writes,
    cells,
    mpc,
    nextMpc,
    taken,
    context: [...sequencer.returnStack, registers.held],
    registers: named,
    port,
    bus,
    dispatches,
    allocates,
    codes: new Map(namesOf(CODES).map((field) => [wireNameOf(field), CODES[field]])),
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
      predicates({ control, registers, operands, sequencer, left, right, banks }, knowledge),
    suspect: mux(all(wantsPair, not(hasPairArrived(registers))), registers.at, operands.first),
    partsOf: (value) => partsOf(banks, value),
    encoding: () => ({
      ...encoding(rows, registers, banks, sequencer.isFull, cells),
      slowUnit: division.assumed(startsDividing, test.is("dividing?"), left, right),
    }),
  };
}
