/** `secd microcode check`: follows a microprogram's control, and then tests its collector, each instruction, and whole programs. */

import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import { analyseControl, type Findings } from "../../microcode/analysis.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { brief } from "../../values/print.js";
import { settled } from "../../values/recipe.js";
import { stepsOf, withOtherCollectors } from "./outcomes.js";
import { tryConversations, tryRandomPrograms } from "./programs.js";
import {
  type Named,
  nameOf,
  ownSubjectsOf,
  type Subject,
  subjectsOf,
  underOf,
  withMicroprogram,
} from "./subjects.js";
import { isCollectorsDoing, startUpProblem, tryCollector } from "./surroundings.js";
import { type Failure, trySituation, tryStates, usualCycles } from "./trials.js";
import { findWitness, type Shown, shown, type Witness } from "./witness.js";

/** A witness takes time to find, and where more than this many instructions are wrong, they share a routine. */
const MOST_WITNESSES = 8;

interface InstructionCheck extends Named, Shown {
  /** `ok`: it was right in every test. `untested`: it has no rule, or what its tests need is wrong. */
  readonly verdict: "ok" | "wrong" | "untested";
  /** The mutator's, over the usual states, with the fetch. */
  readonly leastCycles?: number;
  readonly mostCycles?: number;
  readonly problem?: string;
}

export interface MicrocodeCheck extends Findings {
  /** Whether no test found anything wrong. */
  readonly passed: boolean;
  /** These are run only if there are no errors. */
  readonly instructions: readonly InstructionCheck[];
  readonly collectorProblem?: string;
  /** What went wrong in start-up, or in a program whose instructions are each right alone. */
  readonly programProblem?: string;
}

type CycleRange = Pick<InstructionCheck, "leastCycles" | "mostCycles">;
type Verdict = Omit<InstructionCheck, keyof Named>;

const UNTESTED: Verdict = { verdict: "untested" };

function rangeOf(cycles: readonly number[]): CycleRange {
  return cycles.length > 0 ? { leastCycles: Math.min(...cycles), mostCycles: Math.max(...cycles) } : {};
}

function wordFailure({ situation, problem }: Failure): string {
  const [s, e, c] = [situation.s, situation.e, situation.c].map((value) => brief(settled(value)));
  return `from S = ${s}, E = ${e} and C = ${c}: ${problem}`;
}

/** Tries only the usual states, so it is quick enough for an editor. */
export function checkInstruction(microprogram: Microprogram, opcode: number): CycleRange {
  const subject = ownSubjectsOf(microprogram).find(({ spec }) => spec.opcode === opcode);
  return rangeOf(subject ? usualCycles(subject) : []);
}

class Checker {
  collectorProblem?: string;
  readonly #verdicts = new Map<InstructionSpec, Verdict>();
  readonly #subjects: readonly Subject[];
  readonly #microprogram: Microprogram;
  readonly #isExchanged: boolean;
  readonly #mayCollect: boolean;
  /** Set where the collector goes wrong inside an instruction, so that a whole program would show nothing. */
  #spoilsPrograms = false;
  #witnessesLeft = MOST_WITNESSES;

  constructor(microprogram: Microprogram, collectorProblem: string | undefined) {
    this.collectorProblem = collectorProblem;
    // A wrong collector would make right instructions look wrong, so they get another if they can.
    const [exchanged] = collectorProblem ? withOtherCollectors(microprogram) : [];
    this.#microprogram = exchanged ?? microprogram;
    this.#isExchanged = exchanged !== undefined;
    this.#mayCollect = !collectorProblem || this.#isExchanged;
    this.#subjects = subjectsOf(this.#microprogram);
  }

  get instructions(): InstructionCheck[] {
    return this.#subjects.map((subject) => ({
      ...nameOf(subject),
      ...(this.#verdicts.get(subject.spec) ?? UNTESTED),
    }));
  }

  /** Whether nothing has been laid to the collector or to an instruction. */
  get isBlameless(): boolean {
    return !this.collectorProblem && !this.#subjects.some(({ spec }) => this.#isWrong(spec));
  }

  tryInstructions(): void {
    for (const subject of this.#subjects) {
      const { count, failures, cycles } = tryStates(subject, this.#mayCollect);
      if (count > 0)
        this.#verdicts.set(
          subject.spec,
          this.#blame(subject, failures) ?? { verdict: "ok", ...rangeOf(cycles) },
        );
    }
    if (this.#spoilsPrograms) return;
    const talking = this.#subjects.filter(({ spec, dialect }) => dialect && spec.rules.length === 0);
    // The others are seen only through what PRINT does.
    const isPrint = ({ spec }: Subject): number => Number(spec.mnemonic === "PRINT");
    for (const subject of talking.sort((left, right) => isPrint(right) - isPrint(left))) {
      const { ran, witness } = tryConversations(subject, this.#isWrong, this.#mayCollect);
      if (ran) this.#verdicts.set(subject.spec, witness ? this.#shownBy(witness) : { verdict: "ok" });
    }
  }

  /** Returns what is wrong, unless that can be laid to an instruction. */
  tryPrograms(): string | undefined {
    if (!this.#mayCollect || this.#spoilsPrograms) return undefined;
    const failure = tryRandomPrograms(this.#microprogram, this.#isWrong);
    if (!failure) return undefined;
    for (const [subject, situation] of stepsOf(failure.specimen, this.#microprogram)) {
      if (!trySituation(subject, situation, false)?.problem) continue;
      this.#verdicts.set(subject.spec, this.#shownBy(findWitness(subject, [situation]) ?? failure.witness));
      return undefined;
    }
    return this.#shownBy(failure.witness).problem;
  }

  readonly #isWrong = (spec: InstructionSpec): boolean => this.#verdicts.get(spec)?.verdict === "wrong";

  #shownBy(witness: Witness): Verdict {
    const { program, gives, shouldGive } = witness;
    const flags = [...witness.flags];
    // It was run under that collector, and may give something else under the user's.
    if (this.#isExchanged && !flags.includes("--collector"))
      flags.push("--collector", this.#microprogram.collector.name);
    const how = flags.length > 0 ? `, run with ${flags.join(" ")},` : "";
    const problem = `${program}${how} should give ${shouldGive}, but gives ${gives}`;
    return { verdict: "wrong", problem, ...shown({ ...witness, flags }) };
  }

  #blame(subject: Subject, failures: readonly Failure[]): Verdict | undefined {
    const [first] = failures;
    if (!first) return undefined;
    const situations = failures.map(({ situation }) => situation);
    const goesWrong = (other: Microprogram): boolean =>
      situations.some(
        (situation) => trySituation(withMicroprogram(subject, other), situation, true)?.problem,
      );
    if (isCollectorsDoing(underOf(subject), goesWrong)) {
      this.collectorProblem ??= `in ${subject.spec.mnemonic}, ${wordFailure(first)}`;
      this.#spoilsPrograms = true;
      return UNTESTED;
    }
    const witness = this.#witnessesLeft-- > 0 ? findWitness(subject, situations) : undefined;
    return witness ? this.#shownBy(witness) : { verdict: "wrong", problem: wordFailure(first) };
  }
}

export function checkMicrocode(microprogram: Microprogram): MicrocodeCheck {
  const findings = analyseControl(microprogram);
  if (findings.errors.length > 0) return { ...findings, passed: false, instructions: [] };
  const atStart = startUpProblem(microprogram);
  if (atStart) {
    const instructions = subjectsOf(microprogram).map((subject) => ({ ...nameOf(subject), ...UNTESTED }));
    return { ...findings, passed: false, instructions, programProblem: atStart };
  }
  const tested = tryCollector(microprogram);
  const checker = new Checker(microprogram, tested.collectorProblem);
  checker.tryInstructions();
  const programProblem = checker.tryPrograms() ?? (checker.isBlameless ? tested.otherProblem : undefined);
  const { instructions, collectorProblem } = checker;
  const passed = checker.isBlameless && !programProblem;
  return { ...findings, passed, instructions, collectorProblem, programProblem };
}
