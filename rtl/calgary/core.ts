/**
 * The circuit. One bus, one transfer a clock.
 *
 *    S E C D  FREE  PARENT ROOT Y1 Y2  CAR    X1 X2 ─► cons    MAR ─► memory    num nil true false
 *       ↕      ↕           ↕            ↕       ↕       ↓       ↕       ↕               ↓
 *   ═══════════════════════════════════════ bus ═══════════════════════════════════════════════
 *       ↕      ↕        ↑               ↓             ↓
 *      ARG ─► ALU ─► BUF1 BUF2        flags ───► sequencer ─► control store ─► read write ALU test
 *       └───────────────────────────────┘
 */

import type { Core } from "../chip.js";
import { constant, type Expr, read as readMemory, register, some, wire } from "../hdl/expr.js";
import { FALSE_ADDRESS, formatFor, NIL_ADDRESS, TRUE_ADDRESS } from "../word.js";
import { fullAlu, unaryAlu } from "./alu.js";
import { driveBus } from "./bus.js";
import { consUnit } from "./cons-unit.js";
import { controlStore } from "./control-store.js";
import { encoding } from "./encoding.js";
import { partsOfWord } from "./fields.js";
import { branchTaken } from "./flags.js";
import { memoryPort } from "./memory-port.js";
import { FIELDS, type Microinstruction } from "./microinstruction.js";
import { predicates } from "./predicates.js";
import { declareRegisters, loadRegisters, registersIn } from "./registers.js";
import { sequence } from "./sequencer.js";

export function buildCore(rows: readonly Microinstruction[], cells: number, last?: Expr): Core {
  const format = formatFor(cells);
  const address = (cell: number): Expr => constant(cell, format.addressBits);

  const button = register("button", 1);
  const control = controlStore(rows);
  const registers = declareRegisters(format);
  const port = memoryPort(format, control, registers.mar);
  const present = Object.fromEntries(registersIn(rows).map((name) => [name, registers[name]]));
  const unary = unaryAlu(format, control, registers);
  const bus = driveBus(format, control, {
    ...registers,
    ...consUnit(format, registers),
    alu: unary,
    mem: port.data,
    num: last ?? address(cells - 1),
    nil: address(NIL_ADDRESS),
    true: address(TRUE_ADDRESS),
    false: address(FALSE_ADDRESS),
    literal: control.target,
  });
  const alu = fullAlu(format, control, registers.arg, bus, unary);
  const taken = branchTaken(format, control, bus, registers, button);
  const sequencer = sequence(control, bus, taken);

  const { mpc, read, write, test } = control;
  const datapath = { format, control, registers, bus, memory: port.memory };

  return {
    inputs: [button],
    updates: [...loadRegisters(format, control, present, bus, alu), ...sequencer.updates],
    writes: [port.write(bus)],
    cells,
    mpc,
    nextMpc: sequencer.nextMpc,
    taken,
    context: sequencer.returnStack,
    registers: present,
    port: {
      banks: [port.memory],
      address: registers.mar,
      reads: read.is("mem"),
      needsCell: some(read.is("mem"), write.is("mem")),
    },
    bus,
    dispatches: test.is("dispatch"),
    codes: new Map(Object.entries(FIELDS).map(([field, { names }]) => [`${field}_code`, names])),
    waves: { read: read.code, write: write.code, alu: control.alu.code, test: test.code, taken, bus },
    predicates: (knowledge) => predicates(datapath, knowledge),
    suspect: bus,
    partsOf: (cell) => partsOfWord(format, wire("word", readMemory(port.memory, cell))),
    encoding: () => encoding(rows, format, registers, port.memory, cells),
  };
}
