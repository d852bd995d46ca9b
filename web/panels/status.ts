/** The line that says what is happening, and the counts. */
import { counted } from "../../grammar/wording.js";
import type { Diagnostic } from "../../index.js";
import { byId } from "../dom.js";
import { type Frame, SOURCE_NAME } from "../protocol.js";

/** For the usual names of phases. */
const PHASES: ReadonlyMap<string, string> = new Map([
  ["mark", "marking what the roots reach."],
  ["sweep", "sweeping. Cells with no mark become free, and the others lose theirs."],
  ["copy", "copying what the roots reach, and correcting the pointers to it."],
  ["compact", "moving live cells from the top of memory into the holes at the bottom."],
]);

export function say(text: string, tone: "" | "done" | "error" = ""): void {
  Object.assign(byId("status"), { textContent: text, className: tone });
}

export function sayError({ message, place, notes }: Diagnostic): void {
  const where = place
    ? ` in ${place.file === SOURCE_NAME ? "" : `${place.file}, `}line ${place.line}, column ${place.column}`
    : "";
  say([`Error${where}: ${message}`, ...notes].join(" · "), "error");
}

function activity({ position }: Frame): string {
  const { clock, phase, collections, instruction, functionName, dispatched, breakpoints } = position;
  if (clock.cycle === 0)
    return "Ready. Press Clock to watch one transfer, Instruction to go faster, or Run. Shift with a key goes backwards.";
  if (phase !== "mutator" && phase !== "barrier") {
    const doing = PHASES.get(phase) ?? `in the phase ${phase}.`;
    return `${collections > 0 ? `Collection ${collections}` : "The collector"}: ${doing} Press Play to watch.`;
  }
  if (!instruction) return "Start-up: the chip takes the program from the mailbox, the last cell of memory.";
  const state = breakpoints.length > 0 ? "Breakpoint at" : dispatched ? "About to run" : "Running";
  return `${state} ${instruction}${functionName ? `, in ${functionName}` : ""}.`;
}

export function showStatus(frame: Frame): void {
  const { result, error, cycles, instructions, cellsAllocated, collections } = frame.report;
  if (error) sayError(error);
  else if (result !== null) say(`Finished in ${counted(cycles, "cycle")}. Result: ${result}`, "done");
  else say(activity(frame));
  byId("counts").textContent = [
    counted(instructions, "instruction"),
    counted(cellsAllocated, "cell"),
    counted(collections, "collection"),
  ].join(", ");
}
