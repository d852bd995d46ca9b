/**
 * The collector is not run: its contract stands in for it. Where it could collect, every root must hold a value,
 * and every other register comes back unknown.
 */
import type { Expr } from "../../rtl/hdl/expr.js";
import type { Datapath } from "./datapath.js";
import { Astray } from "./path.js";

function writtenCells({ memory }: Datapath): Expr[] {
  return [...memory.pointers.values()].flatMap(({ value, written }) => (written ? [value] : []));
}

/** What a collector needs, whenever it may run. `when` is for the complaint. */
export function requireCollectable(state: Datapath, when: string): void {
  const { memory, path } = state;
  const requireHeld = (value: Expr, complaint: string): void =>
    path.require(memory.isHeld(value), `${complaint} ${when}`, value);
  for (const name of state.setting.bench.chip.roots)
    requireHeld(state.named(name), `${name.toUpperCase()} holds no value`);
  for (const cell of writtenCells(state)) {
    if (!path.decide(memory.ask("isScanned", cell))) continue;
    for (const field of ["car", "cdr"] as const)
      requireHeld(memory.ask(field, cell), `the ${field} of a cell that it wrote is no value`);
  }
}

/** An address that is kept as a number would not follow its cell. */
function requireNoHiddenAddress(state: Datapath): void {
  const { memory, path } = state;
  const held = [
    ...state.setting.bench.chip.roots.map((name) => state.named(name)),
    ...writtenCells(state).flatMap((cell) =>
      path.decide(memory.ask("isScanned", cell))
        ? [memory.ask("car", cell), memory.ask("cdr", cell)]
        : [cell],
    ),
  ];
  for (const value of held) {
    const pointer = memory.pointerIn(value);
    const isAsFound = pointer?.value === value && !pointer.written;
    if (isAsFound || path.decide(memory.isCompound(value, "now"))) continue;
    if (memory.mayHoldAddress(memory.ask("payload", value, "now", true)))
      throw new Astray("it keeps an address as a number, which a collector would not correct", value);
  }
}

export function collect(state: Datapath): void {
  const { memory, path } = state;
  const { bench, core, encoding } = state.setting;
  requireCollectable(state, "at an allocation");
  requireNoHiddenAddress(state);
  const outlasting = encoding.outlastAllocation.filter(
    ({ register, when }) =>
      path.implies(state.probe(when), false) && !memory.mayHoldAddress(state.get(register)),
  );
  const kept = [
    core.mpc,
    ...bench.context,
    ...bench.modes,
    ...bench.chip.roots.map((name) => core.registers[name]),
    ...outlasting.map(({ register }) => register),
  ];
  state.forget([...state.registers.keys()].filter((register) => !kept.includes(register)));
  memory.collect();
}
