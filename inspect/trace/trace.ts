/** Traces and waveforms of a window of cycles. The fast engine gets to the window, and skips what is not shown. */
import { currentSite } from "../../sim/backtrace.js";
import type { Machine } from "../../sim/machine.js";
import type { Work } from "../../sim/work.js";
import { currentInstruction, describeRegisters } from "../heap/registers.js";
import { clockOf } from "./signals.js";
import { VcdWriter } from "./vcd.js";

const COLUMN_WIDTH = 30;
const EVENTS_PER_YIELD = 500;

const HEADINGS = {
  instructions: ["cycle", "line", "instruction", "S", "E", "C", "D"],
  micro: ["cycle", "address", "label", "transfer", "control", "bus"],
} as const;

export interface TraceOptions {
  /** The window is from this cycle, 0 unless given, up to but not including `to`. */
  readonly from?: number;
  readonly to?: number;
  readonly rows?: keyof typeof HEADINGS;
  /** Gets the headings, and then a row for each instruction as it starts, or for each clock. */
  readonly onRow?: (row: readonly string[]) => void;
  /** Gets the text of a VCD file, in pieces. */
  readonly onVcd?: (text: string) => void;
}

function rowNow({ simulation }: Machine, rows: TraceOptions["rows"]): string[] | undefined {
  const { events } = simulation.bench;
  if (rows === "micro") {
    const { cycle, address, place, transfer, control, bus, read } = clockOf(simulation);
    return [String(cycle), String(address), place, transfer, control, read === "none" ? "" : bus];
  }
  if (!rows || !simulation.isHigh(events.dispatched)) return undefined;
  const heap = simulation.heap();
  const { s, e, c, d } = describeRegisters(heap, COLUMN_WIDTH);
  const line = String(currentSite(heap)?.line ?? "");
  return [String(simulation.cycle), line, currentInstruction(heap) ?? "", s, e, c, d];
}

/** Runs the machine to the end of the window, or of the program. */
export function* trace(machine: Machine, options: TraceOptions): Work<void> {
  const { from = 0, to = Number.POSITIVE_INFINITY, rows, onRow, onVcd } = options;
  const { simulation } = machine;
  const isBefore = (cycle: number): boolean => simulation.cycle < cycle && machine.status === "running";
  const vcd = onVcd && new VcdWriter(simulation);
  if (rows) onRow?.(HEADINGS[rows]);
  if (vcd) onVcd(vcd.header());
  try {
    for (; isBefore(from); yield) machine.advance(from, simulation.cycle + machine.slice);
    for (let events = 1; isBefore(to); events++) {
      const row = rowNow(machine, rows);
      if (row) onRow?.(row);
      if (vcd) onVcd(vcd.clock());
      machine.advance(simulation.cycle + 1);
      if (rows !== "micro" && !vcd)
        machine.advance(to, simulation.cycle + machine.slice, simulation.bench.events.dispatched);
      if (events % EVENTS_PER_YIELD === 0) yield;
    }
  } finally {
    if (vcd) onVcd(vcd.end());
  }
}
