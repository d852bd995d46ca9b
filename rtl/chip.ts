/**
 * The chip. One bus, one transfer a clock.
 *
 *    S E C D  FREE  PARENT ROOT Y1 Y2  CAR    X1 X2 ─► cons    MAR ─► memory    num nil true false
 *       ↕      ↕           ↕            ↕       ↕       ↓       ↕       ↕               ↓
 *   ═══════════════════════════════════════ bus ═══════════════════════════════════════════════
 *       ↕      ↕        ↑               ↓             ↓
 *      ARG ─► ALU ─► BUF1 BUF2        flags ───► sequencer ─► control store ─► read write ALU test
 *       └───────────────────────────────┘
 */
import { fullAlu, unaryAlu } from "./alu.js";
import { driveBus } from "./bus.js";
import { consUnit } from "./cons-unit.js";
import { type ControlStore, controlStore } from "./control-store.js";
import { type Circuit, constant, type Expr, type Memory, register } from "./expr.js";
import { branchTaken } from "./flags.js";
import { memoryPort } from "./memory-port.js";
import type { Microinstruction } from "./microinstruction.js";
import { declareRegisters, loadRegisters, type Registers } from "./registers.js";
import { type Sequencer, sequence } from "./sequencer.js";
import { FALSE_ADDRESS, formatFor, NIL_ADDRESS, TRUE_ADDRESS, type WordFormat } from "./word.js";

export interface Chip extends Circuit {
  readonly cells: number;
  readonly format: WordFormat;
  readonly memory: Memory;
  readonly registers: Registers;
  readonly control: ControlStore;
  readonly sequencer: Sequencer;
  readonly bus: Expr;
  readonly taken: Expr;
}

export function buildChip(
  rows: readonly Microinstruction[],
  cells: number,
  format: WordFormat = formatFor(cells),
): Chip {
  const address = (cell: number): Expr => constant(cell, format.addressBits);

  const button = register("button", 1);
  const control = controlStore(rows);
  const registers = declareRegisters(format);
  const port = memoryPort(format, control, registers.mar);
  const unary = unaryAlu(format, control, registers);
  const bus = driveBus(format, control, {
    ...registers,
    ...consUnit(format, registers),
    alu: unary,
    mem: port.data,
    num: address(cells - 1),
    nil: address(NIL_ADDRESS),
    true: address(TRUE_ADDRESS),
    false: address(FALSE_ADDRESS),
  });
  const alu = fullAlu(format, control, registers.arg, bus, unary);
  const taken = branchTaken(format, control, bus, registers.arg, button);
  const sequencer = sequence(control, bus, taken);

  return {
    inputs: [button],
    updates: [...loadRegisters(format, control, registers, bus, alu), ...sequencer.updates],
    writes: [port.write(bus)],
    cells,
    format,
    memory: port.memory,
    registers,
    control,
    sequencer,
    bus,
    taken,
  };
}
