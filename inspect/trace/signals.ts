/** What the chip does during the coming clock. */
import { describeRows, type RowText } from "../../microcode/print.js";
import { hexWord } from "../../rtl/word.js";
import type { Simulation } from "../../sim/simulation.js";

export interface Clock
  extends Pick<RowText, "address" | "place" | "transfer" | "control" | "read" | "write" | "alu"> {
  /** The number of clocks before this one. */
  readonly cycle: number;
  /** In hexadecimal. */
  readonly bus: string;
  readonly taken: boolean;
  /** The address at the memory port, and what this clock leaves in that cell if it writes there. */
  readonly cell: number;
  readonly written?: string;
}

/** A faulty microprogram may go past the end of its control store. */
const NO_ROW = { place: "?", transfer: "", control: "", read: "none", write: "none", alu: "none" } as const;

export function clockOf(simulation: Simulation): Clock {
  const { mpc: address, cycle, microprogram, bench, reference, state } = simulation;
  const { place, transfer, control, read, write, alu } = describeRows(microprogram)[address] ?? NO_ROW;
  const { bus, taken, port, writes } = bench.core;
  const cell = reference.probe(port.address);
  const words = writes.map(({ memory, enable, data }) => {
    const word = simulation.isHigh(enable) ? reference.probe(data) : state.words(memory).get(cell);
    return hexWord({ wordBits: memory.width }, word);
  });
  return {
    cycle,
    address,
    place,
    transfer,
    control,
    read,
    write,
    alu,
    bus: hexWord({ wordBits: bus.width }, reference.probe(bus)),
    taken: simulation.isHigh(taken),
    cell,
    ...(writes.some(({ enable }) => simulation.isHigh(enable)) && { written: words.join("") }),
  };
}

/** Whole words in hexadecimal, and addresses and counts in decimal. */
export function registerValues({ bench: { core }, state }: Simulation): Record<string, string> {
  const entries = Object.entries(core.registers).map(([name, register]) => {
    const value = state.get(register);
    const wordBits = register.width;
    return [name, wordBits >= core.bus.width ? hexWord({ wordBits }, value) : String(value)];
  });
  return Object.fromEntries(entries);
}
