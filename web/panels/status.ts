/** The line that says what is happening, and the counts. */
import { counted } from "../../grammar/wording.js";
import type { Diagnostic } from "../../index.js";
import { SOURCE_NAME } from "../../toolchain/settings.js";
import { byId, html, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";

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
}

/** Messages are written for the command line. */
const IN_THE_PAGE: readonly (readonly [RegExp, string])[] = [
  [/--heap gives more/, "the Heap box gives more"],
  [/on the command line or in --args-file/, "in the Arguments box"],
  [/--apply makes the code call that with the arguments/, "put something in the Arguments box to call it"],
  [/give the file the ending \S+, or add --lang \w+/, "choose that in the menu above the source"],
  [/--microcode names another microprogram/, "the Microprogram menu has others"],
  [/name it with --microcode/, "save it with the ending .mc, and Open takes it as the microprogram"],
  [/use secd microcode check and --verify-gc/, "press Check in the Microcode layout"],
  [/under --gc-stress/, "with a collection at every allocation"],
];

export function inPageWords(text: string): string {
  return IN_THE_PAGE.reduce((reworded, [flag, control]) => reworded.replace(flag, control), text);
}

export function sentenceFor({ message, place, notes }: Diagnostic, severity = "Error"): string {
  const where = place
    ? ` in ${place.file === SOURCE_NAME ? "" : `${place.file}, `}line ${place.line}, column ${place.column}`
    : "";
  return [`${severity}${where}: ${message}`, ...notes].map(inPageWords).join(" · ");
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
