/** Asks the reference what to expect. */
import { parseWholeNumber } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { placeName } from "../../grammar/source.js";
import { languageByEnding } from "../../toolchain/languages/index.js";
import type { Marker } from "./marker.js";
import type { ReadTask } from "./read-task.js";
import { caseOf, commandFor } from "./repeat.js";
import { type Case, type Kind, type RunCase, type Task, USUAL_MAX_CYCLES } from "./task.js";

/** It stands only for results. So it may be slower than a submission has to be, and in another language. */
function question(asked: RunCase, kind: Kind, reference: string): RunCase {
  const { flags } = asked;
  const mayTakeLong = (parseWholeNumber(String(flags["max-cycles"])) ?? 0) > USUAL_MAX_CYCLES;
  const hasOwnLanguage = kind === "program" && languageByEnding(reference) !== undefined;
  const eased = {
    ...flags,
    "max-cycles": mayTakeLong ? flags["max-cycles"] : undefined,
    lang: hasOwnLanguage ? undefined : flags.lang,
  };
  return caseOf({ ...asked, flags: eased, run: {} }, kind, reference);
}

/** The task, with every case expecting something. A reference that does not finish is a mistake in the task. */
export async function settled(task: ReadTask, marker: Marker): Promise<Task> {
  const { cases, reference, open, terms } = task;
  const all: Case[] = [];
  for (const asked of cases) {
    const span = open.get(asked);
    if (!span || reference === undefined || "proof" in asked) {
      all.push(asked);
      continue;
    }
    const whole = question(asked, terms.kind, reference);
    const finding = await marker.attempt({ terms, case: whole });
    const { answer, got, error } = finding;
    if (!answer)
      refuse(
        `the reference gives no result for this case: ${error?.message ?? (finding.passed ? "it is too long" : got)}`,
        span,
        ...(error?.place ? [`at ${placeName(error.place)}`] : []),
        `to repeat it: ${commandFor(whole, finding)}`,
        ...(got && error && !finding.exceeded ? ["if the case should fault, say so with fault"] : []),
      );
    all.push({ ...asked, run: { ...asked.run, ...answer } });
  }
  return { ...task, cases: all };
}
