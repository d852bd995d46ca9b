/** From the paths through one instruction to its verdict. */
import { counted, listed } from "../../base/wording.js";
import { rowName } from "../../microcode/print.js";
import type { Work } from "../../sim/work.js";
import type { Situation } from "../check/situation.js";
import { type Named, nameOf, type Subject } from "../check/subjects.js";
import { tryStates } from "../check/trials.js";
import { type findWitness, type Shown, shown } from "../check/witness.js";
import { blamedRow, routineOf } from "./blame.js";
import { situationOf } from "./counterexample.js";
import type { Followed, Problem } from "./explore.js";
import { type Survey, survey } from "./survey.js";

export interface InstructionProof extends Named, Shown {
  /**
   * `proved`: for all states. `bounded`: for all but those that `reason` leaves out.
   * `wrong`: the witness has been run, and does go wrong. `unknown`: neither, for the `reason` given.
   */
  readonly verdict: "proved" | "bounded" | "wrong" | "unknown";
  /** The mutator's on each path that does not fault, with the fetch, least first. */
  readonly cycles: readonly number[];
  /** Whether other paths take longer, by as much as a loop runs. */
  readonly loops: boolean;
  readonly reason?: string;
  /** Where things first went astray: the address of a row, and its name and place. */
  readonly row?: number;
  readonly at?: string;
}

export const BY_TEST = "a test goes wrong, in a state that the proof does not reach";

export type WitnessFinder = typeof findWitness;

type Verdict = Omit<InstructionProof, keyof Named | "cycles" | "loops">;

function refutation(
  subject: Subject,
  { setting }: Problem,
  counterexamples: readonly Followed[],
  find: WitnessFinder,
): Verdict {
  function* situations(): Generator<Situation> {
    for (const followed of counterexamples) {
      const situation = situationOf(followed, setting);
      if (situation) yield situation;
    }
  }
  const witness = find(subject, situations());
  const first = counterexamples[0] as Followed;
  const row = blamedRow(first, setting, subject.microprogram);
  const complaint = first.finding.kind === "astray" ? first.finding.astray.complaint : "";
  if (witness) return { verdict: "wrong", reason: complaint, ...shown(witness), ...placeOf(subject, row) };
  const reason = `there is a state in which ${complaint}, but no program was found that shows it`;
  return { verdict: "unknown", reason, ...placeOf(subject, row) };
}

function placeOf({ microprogram }: Subject, row: number): Pick<Verdict, "row" | "at"> {
  return { row, at: rowName(microprogram, row) };
}

/** What a proof leaves out can still be tested, and what a test finds wrong must not pass. */
function testedVerdict(subject: Subject, { setting }: Problem, find: WitnessFinder): Verdict | undefined {
  const { failures } = tryStates(subject);
  if (failures.length === 0) return undefined;
  const witness = find(
    subject,
    failures.map(({ situation }) => situation),
  );
  const place = placeOf(subject, routineOf(subject.spec.opcode, setting, subject.microprogram));
  return {
    verdict: witness ? "wrong" : "unknown",
    reason: BY_TEST,
    ...(witness && shown(witness)),
    ...place,
  };
}

function verdictOn(subject: Subject, problem: Problem, found: Survey, find: WitnessFinder): Verdict {
  if (found.counterexamples.length > 0) return refutation(subject, problem, found.counterexamples, find);
  const tested =
    (found.gap || found.laps !== undefined || found.assumptions.size > 0) &&
    testedVerdict(subject, problem, find);
  if (tested) return tested;
  if (found.gap) return { verdict: "unknown", reason: found.gap };
  // Assumptions that contradict one another would prove anything.
  const asked = problem.rules.filter(({ after }) => problem.setting.hasAssertions || !("fault" in after));
  const idle = asked.find((rule) => !found.rulesTaken.has(rule));
  if (idle)
    return {
      verdict: "unknown",
      reason: `no state was found that rule ${problem.rules.indexOf(idle) + 1} applies to`,
    };
  const limits = [
    ...found.assumptions,
    ...(found.laps !== undefined ? [`no loop runs more than ${counted(found.laps, "time")}`] : []),
  ];
  return limits.length > 0
    ? { verdict: "bounded", reason: `if ${listed(limits, "and")}` }
    : { verdict: "proved" };
}

export function* proveInstruction(
  subject: Subject,
  problem: Problem,
  find: WitnessFinder,
): Work<InstructionProof> {
  let found = yield* survey(problem, true);
  let verdict = found && verdictOn(subject, problem, found, find);
  // A summary covers more states than can come about, so a counterexample with one in it may be false.
  const isInDoubt =
    verdict?.verdict === "unknown" && found?.counterexamples.some(({ run }) => run.loops.hasTriedInduction);
  if (!found || !verdict || isInDoubt) {
    found = (yield* survey(problem, false)) as Survey;
    verdict = verdictOn(subject, problem, found, find);
  }
  const cycles = [...found.cycles].sort((left, right) => left - right);
  const { verdict: name, ...details } = verdict;
  const loops = found.loops || found.laps !== undefined;
  return { ...nameOf(subject), verdict: name, cycles, loops, ...details };
}
