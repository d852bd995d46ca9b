/** The line that says what is happening, and the counts. */

import { counted } from "../../base/wording.js";
import { reworded } from "../../grammar/diagnostic.js";
import type { Diagnostic } from "../../index.js";
import { byId, html, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";
import { IN_THE_LAB } from "../wording.js";
import { SOURCE_NAME } from "../workbench/settings.js";

/** For the usual names of phases. */
const PHASES: ReadonlyMap<string, string> = new Map([
  ["mark", "marking what the roots reach."],
  ["sweep", "sweeping. Cells with no mark become free, and the others lose theirs."],
  ["copy", "copying what the roots reach, and correcting the pointers to it."],
  ["compact", "moving live cells from the top of memory into the holes at the bottom."],
]);

export type Tone = "" | "done" | "error";

export function say(text: string, tone: Tone = ""): void {
  Object.assign(byId("status"), { textContent: text, className: tone });
  byId("remedies").replaceChildren();
}

export function sentenceFor(diagnostic: Diagnostic, severity = "Error"): string {
  const { message, place, notes } = reworded(diagnostic, IN_THE_LAB);
  const where = place
    ? ` in ${place.file === SOURCE_NAME ? "" : `${place.file}, `}line ${place.line}, column ${place.column}`
    : "";
  return [`${severity}${where}: ${message}`, ...notes].join(" · ");
}

function activity({ position }: Frame): string {
  const { clock, phase, collections, instruction, functionName, dispatched, breakpoints } = position;
  if (clock.cycle === 0)
    return "Ready. Step through the program with the buttons above, or press Run. Each ◂ goes backwards.";
  if (phase !== "mutator" && phase !== "barrier") {
    const doing = PHASES.get(phase) ?? `in the phase ${phase}.`;
    return `${collections > 0 ? `Collection ${collections}` : "The collector"}: ${doing} Press Play to watch.`;
  }
  if (!instruction) return "Start-up: the chip takes the program from the mailbox, the last cell of memory.";
  const state = breakpoints.length > 0 ? "Breakpoint at" : dispatched ? "About to run" : "Running";
  return `${state} ${instruction}${functionName ? `, in ${functionName}` : ""}.`;
}

/** A warning is worth saying before a run, and after one that has failed. */
export function showStatus(frame: Frame, warnings: readonly Diagnostic[]): void {
  const { status, result, error, cycles, instructions, cellsAllocated, collections } = frame.report;
  const doubts = warnings.map((warning) => sentenceFor(warning, "Warning"));
  if (error) say([sentenceFor(error), ...doubts].join(" · "), "error");
  else if (frame.wantsInput)
    say(
      `After ${counted(cycles, "cycle")}, the program has read all its input. The console takes more.`,
      "done",
    );
  else if (status === "done")
    say(`Finished in ${counted(cycles, "cycle")}.${result === null ? "" : ` Result: ${result}`}`, "done");
  else say(cycles === 0 && doubts.length > 0 ? doubts.join(" · ") : activity(frame));
  const figure = (count: number, noun: string, help: string): HTMLElement =>
    html("span", withHelp(help), [counted(count, noun)]);
  byId("counts").replaceChildren(
    figure(instructions, "instruction", "The SECD instructions that have started so far."),
    ", ",
    figure(
      cellsAllocated,
      "cell",
      "The cells that have been allocated so far, whether or not they are still in use.",
    ),
    ", ",
    figure(collections, "collection", "How often the garbage collector has started so far."),
  );
}

/** What is on the screen belongs to a program that is gone, so it is dimmed and cannot be used. */
export function showStale(isStale: boolean): void {
  for (const part of document.querySelectorAll<HTMLElement>(".live, #run-bar")) part.inert = isStale;
  if (isStale) byId("counts").replaceChildren();
}
