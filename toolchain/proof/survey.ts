/** Goes through all the paths of an instruction, and sums up what they show. */
import type { Rule } from "../../assembler/rules/steps.js";
import { grouped } from "../../base/wording.js";
import type { Work } from "../../sim/work.js";
import { explore, type Followed, type Problem } from "./explore.js";
import { GuessFails } from "./induction.js";
import type { Strategy } from "./loops.js";
import { SummaryFails } from "./memory.js";

const MOST_PATHS = 20_000;

/** Not every counterexample can be made into a program, so more are looked for, on this many more paths. */
const MORE_PATHS = 60;
/** Of each rank. */
const MOST_COUNTEREXAMPLES = 2;

export interface Survey {
  readonly cycles: Set<number>;
  loops: boolean;
  /** If some state takes a loop further than was followed: the laps that all have been. */
  laps?: number;
  readonly assumptions: Set<string>;
  readonly rulesTaken: Set<Rule>;
  readonly counterexamples: (Followed & { readonly rank: number })[];
  /** Why the survey is not whole. */
  gap?: string;
}

/** A wrong value makes a better witness than a wrong fault, and one that needs no recipe to be forced is better still. The best is 0. */
function rankOf({ finding, path, run: { memory } }: Followed): number {
  if (finding.kind !== "astray" || !finding.astray.term || finding.isAtRow) return 2;
  const met = [...memory.pointers.values()].filter(
    ({ role, metAfter }) => role === "value" && metAfter !== undefined,
  );
  const unforced = met.map(({ value, exists }) =>
    path.terms.implies(exists, memory.ask("isUnforced", value, "before")),
  );
  return Number(path.solver.isRuledOut([...path.facts, ...unforced]));
}

function record(survey: Survey, followed: Followed, { solver, start }: Problem): void {
  const { path, run, finding } = followed;
  // A path is kept if it seems possible. Before anything is said of it, the solver is given all that is known.
  const isReal = (): boolean => solver.check(path.facts) === "sat";
  const mayBeReal = (): boolean => solver.check(path.facts) !== "unsat";
  for (const assumption of run.assumptions) survey.assumptions.add(assumption);
  if (finding.kind === "astray") {
    const rank = rankOf(followed);
    const better = survey.counterexamples.filter((other) => other.rank <= rank);
    if (better.filter((other) => other.rank === rank).length === MOST_COUNTEREXAMPLES) return;
    if (isReal()) survey.counterexamples.splice(better.length, 0, { ...followed, rank });
    else if (mayBeReal()) survey.gap = `the solver ran out of time, on whether ${finding.astray.complaint}`;
  } else if (finding.kind === "beyond") {
    const { limit } = finding;
    if (typeof limit === "number" && limit < (survey.laps ?? limit + 1) && mayBeReal()) survey.laps = limit;
    if (typeof limit === "string" && !survey.assumptions.has(limit) && mayBeReal())
      survey.assumptions.add(limit);
  } else if (finding.kind === "agrees") {
    const fetch = start.shortcuts.get(run.row);
    const isTimed = !finding.isFault && run.isTimed && (fetch !== undefined || !start.shortcuts.has(run.row));
    const cycles = run.clocks.length + (fetch ?? 0);
    const isNewRule =
      !survey.rulesTaken.has(finding.rule) && (!finding.isFault || "fault" in finding.rule.after);
    survey.loops ||= run.loops.summaries.length > 0 || run.assumptions.size > 0;
    if (isNewRule && isReal()) survey.rulesTaken.add(finding.rule);
    if (isTimed && !survey.cycles.has(cycles) && solver.isArithmeticPossible(path.facts))
      survey.cycles.add(cycles);
  }
}

function* surveyWith(problem: Problem, dropped: Strategy["dropped"]): Work<Survey> {
  const survey: Survey = {
    cycles: new Set(),
    loops: false,
    assumptions: new Set(),
    rulesTaken: new Set(),
    counterexamples: [],
  };
  let paths = 0;
  let mostPaths = MOST_PATHS;
  const isCutAt = (laps: number): boolean => survey.laps !== undefined && survey.laps <= laps;
  for (const followed of explore(problem, dropped, isCutAt)) {
    record(survey, followed, problem);
    yield;
    if (survey.counterexamples.length > 0) mostPaths = Math.min(mostPaths, paths + MORE_PATHS);
    if (survey.gap) break;
    if (++paths > mostPaths) return { ...survey, gap: `it has more than ${grouped(MOST_PATHS)} paths` };
  }
  return survey;
}

/** With `byInduction`, a loop is summed up wherever that can be done. Undefined if a summary has lost too much. */
export function* survey(problem: Problem, byInduction: boolean): Work<Survey | undefined> {
  const dropped = byInduction ? new Set<string>() : undefined;
  for (;;) {
    try {
      return yield* surveyWith(problem, dropped);
    } catch (error) {
      if (error instanceof SummaryFails) return undefined;
      if (!(error instanceof GuessFails)) throw error;
    }
  }
}
