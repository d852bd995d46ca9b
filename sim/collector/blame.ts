/** Finds the row that did something, by running a pause again a clock at a time. */
import type { Register } from "../../rtl/hdl/expr.js";
import type { Heap } from "../heap.js";
import type { ChipState, Simulation } from "../simulation.js";

/** Calls `atClock` before each clock from `start` to the present, and once at the present. */
function replay(
  simulation: Simulation,
  start: ChipState,
  atClock: (heap: Heap, probe: Simulation["reference"]) => void,
): void {
  const { state, reference } = simulation.spare();
  state.copyFrom(start);
  const heap = simulation.heap(state);
  for (atClock(heap, reference); state.cycle < simulation.cycle; atClock(heap, reference)) reference.step();
}

/** The last row that changed a cell, given by its address, or a register, given by its name. */
export function lastToChange(
  simulation: Simulation,
  start: ChipState,
  place: number | string,
): number | undefined {
  const { mpc, core } = simulation.bench;
  let [seen, row, culprit]: [(string | number)?, number?, number?] = [];
  replay(simulation, start, (heap) => {
    const value =
      typeof place === "number" ? heap.hexAt(place) : heap.state.get(core.registers[place] as Register);
    if (value !== seen) culprit = row;
    [seen, row] = [value, heap.state.get(mpc)];
  });
  return culprit;
}

/** The first row that writes at `now` while a register points to `was`, and that register. */
export function findMove(
  simulation: Simulation,
  start: ChipState,
  was: number,
  now: number,
): { row: number; register: string } | undefined {
  const { mpc, core, chip } = simulation.bench;
  let found: { row: number; register: string } | undefined;
  replay(simulation, start, (heap, reference) => {
    const isWriting = (): boolean =>
      core.writes.some(({ enable }) => reference.probe(enable)) && reference.probe(core.port.address) === now;
    if (found || !isWriting()) return;
    const holders = Object.keys(core.registers).filter((name) => heap.pointer(name) === was);
    const register = holders.find((name) => !chip.roots.includes(name)) ?? holders[0];
    if (register) found = { row: heap.state.get(mpc), register };
  });
  return found;
}
