/** Tests what no rule speaks of: start-up, and the collector with its allocating routines and its barrier. */

import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { declaredSet } from "../../assembler/instructions/declared.js";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { list, NIL } from "../../values/value.js";
import { build } from "../build.js";
import { differenceIn, specimenFrom, withOtherCollectors } from "./outcomes.js";
import { place } from "./placement.js";
import { PROGRAM_HEAP } from "./programs.js";
import { Rig } from "./rig.js";
import { subjectsOf } from "./subjects.js";
import { tryStates } from "./trials.js";

const SMALL_HEAP_CELLS = 2;
const RECIPE_INSTRUCTIONS: readonly string[] = ["LDE", "UPD", "AP0"];
const MOST_CYCLES = 50_000_000;

/** Makes pairs and numbers. It changes a frame, and if `delayed` a recipe, once they have had time to grow old. */
function workout(delayed: boolean): string {
  const later = (expression: string): string =>
    delayed ? `(LET (LET (FORCE R) (AGE UPTO SIZE)) (R DELAY ${expression}))` : expression;
  return `(LETREC (LAMBDA (TURNS SIZE) (LETREC (AGAIN TURNS)
      (AGAIN LAMBDA (N) (IF (EQ N 0) 0 (ADD (TURN N) (AGAIN (SUB N 1)))))
      (TURN LAMBDA (N) (LETREC (ADD (SUM (UPTO SIZE)) (SUM KEPT)) (KEPT CONS N ${later("(UPTO SIZE)")})))))
    (UPTO LAMBDA (N) (IF (EQ N 0) NIL (CONS N (UPTO (SUB N 1)))))
    (SUM LAMBDA (L) (IF (ATOM L) 0 (ADD (CAR L) (SUM (CDR L))))))`;
}

interface Run {
  readonly args: readonly string[];
  readonly gcStress?: boolean;
  readonly verifyGc?: boolean;
}

/** The heap fills by itself. That is enough where each instruction is also tried with collections. */
const LONG_RUN: Run = { args: ["8", "9"] };
const WATCHED_RUNS: readonly Run[] = [
  { ...LONG_RUN, verifyGc: true },
  { args: ["1", "1"], gcStress: true, verifyGc: true },
];

export function startUpProblem(microprogram: Microprogram): string | undefined {
  const set = declaredSet(microprogram.instructions);
  const opcode = microprogram.opcodes.find((known) => set.withOpcode(known));
  if (opcode === undefined) return undefined;
  const placement = place({ s: list([list(["A", 1])]), e: NIL, c: list([opcode, NIL]), d: NIL }, false);
  const problem = Rig.for({ microprogram }, placement).tryStartUp(placement);
  return problem && `start-up is wrong: ${problem}`;
}

function workoutProblem(microcode: Microprogram, runs: readonly Run[]): string | undefined {
  const hasRecipes = RECIPE_INSTRUCTIONS.every((name) =>
    microcode.opcodes.includes(CLASSIC_SET.get(name).opcode),
  );
  const collects = microcode.collector.phases.length > 0;
  for (const { args, gcStress, verifyGc } of runs) {
    const image = build(workout(hasRecipes), { file: "workout.lisp", args });
    const specimen = specimenFrom(image, microcode);
    if (!specimen || (gcStress && !collects)) continue;
    const heap = collects ? PROGRAM_HEAP : undefined;
    const difference = differenceIn(specimen, {
      microcode,
      heap,
      gcStress,
      verifyGc,
      maxCycles: MOST_CYCLES,
    });
    const under = gcStress ? "with a collection at each allocation, " : heap ? `in ${heap} cells, ` : "";
    if (difference)
      return `${under}a program that should give ${specimen.shouldGive} gives ${difference.gives}`;
  }
  return undefined;
}

/** Whether something that `goesWrong` is right under every built-in collector. Undefined if the collector cannot be exchanged. */
export function isCollectorsDoing(
  microprogram: Microprogram,
  goesWrong: (other: Microprogram) => boolean,
): boolean | undefined {
  let isExchanged: true | undefined;
  for (const other of withOtherCollectors(microprogram)) {
    if (goesWrong(other)) return false;
    isExchanged = true;
  }
  return isExchanged;
}

interface CollectorTests {
  readonly collectorProblem?: string;
  /** A failure that is not the collector's. It still counts, unless an instruction is found that explains it. */
  readonly otherProblem?: string;
}

/** These tests have to run instructions, so a failure is laid to the collector only if it is none of theirs. */
export function tryCollector(microprogram: Microprogram, isThorough = false): CollectorTests {
  const inSmallHeaps = (microcode: Microprogram): string | undefined =>
    checkEveryHeap(microcode, SMALL_HEAP_CELLS, isThorough ? "every" : "in turn").complaint;
  const areInstructionsRight = (): boolean =>
    subjectsOf(microprogram).every((subject) => tryStates(subject, false).failures.length === 0);
  const inWorkouts = (microcode: Microprogram): string | undefined =>
    workoutProblem(microcode, isThorough ? WATCHED_RUNS : [LONG_RUN]);
  let otherProblem: string | undefined;
  for (const test of [inSmallHeaps, inWorkouts]) {
    const problem = test(microprogram);
    if (!problem) continue;
    if (isCollectorsDoing(microprogram, (other) => test(other) !== undefined) ?? areInstructionsRight())
      return { collectorProblem: problem };
    otherProblem ??= problem;
  }
  return { otherProblem };
}

/** A complaint, if there is one. A wrong instruction gets none, unless the instructions `havePassed`, so that nothing else will tell of it. */
export function checkSurroundings(microprogram: Microprogram, havePassed = false): string | undefined {
  const ofStartUp = startUpProblem(microprogram);
  if (ofStartUp) return ofStartUp;
  const { collectorProblem, otherProblem } = tryCollector(microprogram, true);
  if (collectorProblem) return `the collector is wrong: ${collectorProblem}`;
  return havePassed ? otherProblem : undefined;
}
