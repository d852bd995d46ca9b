/** Whether a run ended in the way that a case asks. */
import { diagnoseFault } from "../../sim/diagnosis.js";
import type { Machine, Report } from "../../sim/machine.js";
import type { Simulation } from "../../sim/simulation.js";

/** Any fault, none, or one with this name or these words in its message. */
export type AskedFault = boolean | string;

const OUT_OF_MEMORY = "out-of-memory";

function plain(text = ""): string {
  return text.toLowerCase().replaceAll("-", " ").trim();
}

/** As microcode asserts it, such as `division-by-zero`. */
function assertedFault({ bench, reference, mpc }: Simulation): string | undefined {
  return bench.checksAt(mpc).find(({ holds }) => !reference.probe(holds))?.fault;
}

function faultNames({ bench, microprogram }: Simulation): string[] {
  const checks = microprogram.rows.flatMap((_, row) => bench.checksAt(row));
  return [OUT_OF_MEMORY, ...checks.map(({ fault }) => fault)];
}

/** A run also has the status `fault` when its collector is caught at something wrong. Then its message is not the chip's. */
function hasFaulted({ simulation, port }: Machine, { status, error }: Report): boolean {
  if (status !== "fault") return false;
  const isInputRefused = port?.terminal.fault !== undefined;
  return isInputRefused || error?.message === diagnoseFault(simulation).message;
}

export function endsAsAsked(machine: Machine, report: Report, asked: AskedFault = false): boolean {
  const { status, error } = report;
  if (asked === false) return status === "done";
  if (asked === true) return hasFaulted(machine, report);
  if (status !== OUT_OF_MEMORY && !hasFaulted(machine, report)) return false;
  const isAsked = (name: string | undefined): boolean => plain(name) === plain(asked);
  if (isAsked(status === OUT_OF_MEMORY ? status : assertedFault(machine.simulation))) return true;
  // A message may quote the program's values, so a name is never looked for there: `LDC OVERFLOW CAR` is no overflow.
  return plain(error?.message).includes(plain(asked)) && !faultNames(machine.simulation).some(isAsked);
}
