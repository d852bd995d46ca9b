/** Tries an instruction on the states that its rules suggest. */
import { expectationOf } from "./expectation.js";
import { place } from "./placement.js";
import { type Finding, Rig } from "./rig.js";
import { itemsIn, type Situation } from "./situation.js";
import { statesOf } from "./states.js";
import type { Subject } from "./subjects.js";

/** Of each kind. More would seldom help to find a witness. */
const MOST_FAILURES = 12;

export interface Failure {
  readonly situation: Situation;
  readonly problem: string;
}

interface Trials {
  /** How many states were tried. */
  readonly count: number;
  /** Some of those that went wrong. A wrong value says more than a missing fault, so those come first. */
  readonly failures: readonly Failure[];
  /** Of each usual state. */
  readonly cycles: readonly number[];
}

function hasEqualNumbers({ s }: Situation): boolean {
  const numbers = itemsIn(s).filter((item) => typeof item === "number");
  return new Set(numbers).size < numbers.length;
}

/** Undefined if the rules ask nothing in that situation. */
export function trySituation(
  subject: Subject,
  situation: Situation,
  isStressed: boolean,
): (Finding & { readonly shouldFault: boolean }) | undefined {
  const expected = expectationOf(subject, situation);
  if (!expected) return undefined;
  const { spec, microprogram } = subject;
  const { free, phases } = microprogram.collector;
  const shouldFault = "faults" in expected;
  const apart = place(situation, false);
  const rig = Rig.for(subject, apart);
  const plain = rig.try(spec, apart, expected, "plain");
  let { problem } = plain;
  const under = (condition: string, finding: Finding): string | undefined =>
    finding.problem && `${condition}, ${finding.problem}`;
  if (hasEqualNumbers(situation) && !shouldFault)
    problem ??= under(
      "where equal numbers share a cell",
      rig.try(spec, place(situation, true), expected, "plain"),
    );
  if (free.some(({ kind }) => kind === "unmarked") && !shouldFault)
    problem ??= under("where cells have marks", rig.try(spec, apart, expected, "marked"));
  if (isStressed && phases.length > 0)
    problem ??= under("with a collection at each allocation", rig.try(spec, apart, expected, "stressed"));
  return { problem, cycles: plain.cycles, shouldFault };
}

/** Without `mayCollect`, no state is tried with a collection. */
export function tryStates(subject: Subject, mayCollect = true): Trials {
  const wrongValues: Failure[] = [];
  const wrongFaults: Failure[] = [];
  const cycles: number[] = [];
  let count = 0;
  for (const state of statesOf(subject)) {
    const situation = state.situation();
    const finding = trySituation(subject, situation, mayCollect && state.isStressed);
    if (!finding) continue;
    count++;
    if (state.isUsual && finding.cycles !== undefined) cycles.push(finding.cycles);
    const failures = finding.shouldFault ? wrongFaults : wrongValues;
    if (finding.problem && failures.length < MOST_FAILURES)
      failures.push({ situation, problem: finding.problem });
    if (wrongValues.length === MOST_FAILURES) break;
  }
  return { count, failures: [...wrongValues, ...wrongFaults], cycles };
}

export function usualCycles(subject: Subject): number[] {
  const usual = [...statesOf(subject)].filter(({ isUsual }) => isUsual);
  return usual.flatMap((state) => trySituation(subject, state.situation(), false)?.cycles ?? []);
}
