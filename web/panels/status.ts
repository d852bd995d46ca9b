/** The line that says what is happening, and the counts. */

import { counted } from "../../base/wording.js";
import { reworded } from "../../grammar/diagnostic.js";
import type { Diagnostic, Place } from "../../index.js";
import { button, byId, html, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";
import { IN_THE_LAB } from "../wording.js";
import { SOURCE_NAME } from "../workbench/settings.js";

/** For the usual names of phases. */
const PHASES: ReadonlyMap<string, string> = new Map([
  ["mark", "marking what the roots reach."],
  ["sweep", "sweeping. Cells with no mark become free, and the others lose theirs."],
  ["copy", "copying what the roots reach, and correcting the pointers to it."],
  ["compact", "moving live cells from the top of memory into the holes at the bottom."],
  ["count", "counting the pointers in the roots, and in cells that are new or changed."],
  ["release", "freeing the cells whose count is zero."],
  ["flip", "exchanging the two halves of memory, and copying what the roots point to."],
  ["step", "doing a little of its work, since the program has taken a cell."],
  ["scan", "copying what one grey cell points to."],
  ["read-barrier", "the program has read a cell that still points into from-space."],
]);

export type Tone = "" | "done" | "error";

function show(tone: Tone, ...parts: (Node | string)[]): void {
  byId("status").replaceChildren(...parts);
  byId("news").className = tone;
  byId("remedies").replaceChildren();
}

export function say(text: string, tone: Tone = ""): void {
  show(tone, text);
}

function placeText({ file, line, column }: Place): string {
  return `${file === SOURCE_NAME ? "" : `${file}, `}line ${line}, column ${column}`;
}

/** On one line, for a list of them. */
export function sentenceFor(diagnostic: Diagnostic, severity = "Error"): string {
  const { message, place, notes } = reworded(diagnostic, IN_THE_LAB);
  return [`${severity}${place ? ` in ${placeText(place)}` : ""}: ${message}`, ...notes].join(" · ");
}

/** The message, the place and the advice are apart. The place is a button, whose event `Lab` hears. */
function problem(diagnostic: Diagnostic, severity: "Error" | "Warning"): HTMLElement {
  const { message, place, notes } = reworded(diagnostic, IN_THE_LAB);
  const goThere = (): boolean => byId("status").dispatchEvent(new CustomEvent("place", { detail: place }));
  return html("span", { class: `problem ${severity.toLowerCase()}` }, [
    html("strong", { class: "message" }, [`${severity}: ${message}`]),
    ...(place
      ? [" ", button(placeText(place), goThere, { class: "place", "data-help": "Goes there." })]
      : []),
    ...notes.flatMap((note) => [" ", html("span", { class: "note" }, [note])]),
  ]);
}

export function sayProblem(
  error: Diagnostic | undefined,
  warnings: readonly Diagnostic[] = [],
  lead = "",
): void {
  const doubts = warnings.map((warning) => problem(warning, "Warning"));
  show(error ? "error" : "", lead, ...(error ? [problem(error, "Error")] : []), ...doubts);
}

function activity({ position }: Frame): string {
  const { clock, phase, collections, instruction, functionName, dispatched, breakpoints } = position;
  if (clock.cycle === 0)
    return "Ready. Step goes a little at a time, Back undoes that, and Run goes to the end.";
  if (phase !== "mutator" && phase !== "barrier") {
    const doing = PHASES.get(phase) ?? `in its phase “${phase}”.`;
    return `${collections > 0 ? `Collection ${collections}` : "The collector"}: ${doing}`;
  }
  if (!instruction) return "Start-up: the chip takes the program from the mailbox, the last cell of memory.";
  const state = breakpoints.length > 0 ? "Breakpoint at" : dispatched ? "About to run" : "Running";
  return `${state} ${instruction}${functionName ? `, in ${functionName}` : ""}.`;
}

/** A warning is worth saying before a run, and after one that has failed. */
export function showStatus(frame: Frame, warnings: readonly Diagnostic[]): void {
  const { status, result, error, cycles, instructions, cellsAllocated, collections } = frame.report;
  if (error) sayProblem(error, warnings);
  else if (frame.wantsInput)
    say(
      `After ${counted(cycles, "cycle")}, the program has read all its input. The console takes more.`,
      "done",
    );
  else if (status === "done")
    say(`Finished in ${counted(cycles, "cycle")}.${result === null ? "" : ` Result: ${result}`}`, "done");
  else if (cycles === 0 && warnings.length > 0) sayProblem(undefined, warnings);
  else say(activity(frame));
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
