/** What the chip does during the coming clock. */
import { describeRows, type RowText } from "../../microcode/print.js";
import type { Code } from "../../rtl/microinstruction.js";
import { REGISTER_NAMES, type RegisterName } from "../../rtl/registers.js";
import { hexWord } from "../../rtl/word.js";
import type { Simulation } from "../simulation.js";

export interface Clock extends Pick<RowText, "address" | "place" | "transfer" | "control"> {
  /** The number of clocks before this one. */
  readonly cycle: number;
  readonly read: Code<"read">;
  readonly write: Code<"write">;
  readonly alu: Code<"alu">;
  /** In hexadecimal. */
  readonly bus: string;
  readonly taken: boolean;
}

export function clockOf(simulation: Simulation): Clock {
  const { mpc: address, cycle, microprogram, bench, reference } = simulation;
  const { place = "?", transfer = "", control = "" } = describeRows(microprogram)[address] ?? {};
  const { read = "none", write = "none", alu = "none" } = microprogram.rows[address] ?? {};
  const bus = hexWord(bench.chip.format, reference.probe(bench.chip.bus));
  return {
    cycle,
    address,
    place,
    transfer,
    control,
    read,
    write,
    alu,
    bus,
    taken: simulation.isHigh(bench.chip.taken),
  };
}

/** Addresses in decimal, and whole words in hexadecimal. */
export function registerValues({ bench: { chip }, state }: Simulation): Record<RegisterName, string> {
  const entries = REGISTER_NAMES.map((name) => {
    const [value, { width }] = [state.get(chip.registers[name]), chip.registers[name]];
    return [name, width === chip.format.wordBits ? hexWord(chip.format, value) : String(value)];
  });
  return Object.fromEntries(entries);
}
