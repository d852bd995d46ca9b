/** The microprogram of the settings, and its files. */
import { lineOf } from "../../grammar/source.js";
import { type Diagnostic, type Microprogram, SecdError } from "../../index.js";
import { describeRows } from "../../microcode/print.js";
import type { Files } from "../protocol.js";
import { type MachineSettings, machineIn } from "../workbench/settings.js";
import { machineOf, type Original, readMachine } from "../workbench/workbench.js";

export function diagnosticOf(error: unknown): Diagnostic {
  return error instanceof SecdError ? error.diagnostic : { message: `internal error: ${error}`, notes: [] };
}

let last: { readonly key: string; readonly microprogram: Microprogram } | undefined;

/** It is the same object while only the program changes, so its generated code is kept. */
export function microprogramOf(settings: MachineSettings): Microprogram {
  const key = JSON.stringify(machineIn(settings));
  if (last?.key !== key) last = { key, microprogram: machineOf(settings) };
  return last.microprogram;
}

export function filesOf(settings: MachineSettings): Files {
  const files: Original[] = [];
  try {
    const microprogram = readMachine(settings, files);
    const rows = describeRows(microprogram).map(({ address, place }) => {
      const span = microprogram.spans?.[address];
      return span && { file: span.source.name, line: lineOf(span), place };
    });
    return { kind: "files", files, rows };
  } catch (error) {
    return { kind: "files", files, rows: [], error: diagnosticOf(error) };
  }
}
