/** Follows every path through one instruction, and judges each by the instruction's rules. */
import { applyRule, type Outcome } from "../../assembler/rules/apply.js";
import { ILL_TYPED, NO_RULE, type Rule } from "../../assembler/rules/steps.js";
import { requireCollectable } from "./collection.js";
import { Comparison } from "./compare.js";
import type { Strategy } from "./loops.js";
import { type Meant, SymbolicWorld } from "./meaning.js";
import { Astray, Beyond, Impossible, Path, type Trail } from "./path.js";
import { type Ending, Run } from "./run.js";
import type { Setting } from "./setting.js";
import type { Solver } from "./solver.js";
import type { Start } from "./start.js";
import type { Terms } from "./terms.js";

/** A loop with no induction is followed further until this many more paths have come up. */
const SPARE_PATHS = 150;

export interface Problem {
  readonly rules: readonly Rule[];
  readonly start: Start;
  readonly setting: Setting;
  readonly terms: Terms;
  readonly solver: Solver;
}

export type Finding =
  | { readonly kind: "agrees"; readonly rule: Rule; readonly isFault: boolean }
  | { readonly kind: "astray"; readonly astray: Astray; readonly isAtRow: boolean }
  | { readonly kind: "beyond"; readonly limit: Beyond["limit"] }
  /** Its states are covered elsewhere, or nothing is claimed of them. */
  | { readonly kind: "exempt" };

export interface Followed {
  readonly path: Path;
  readonly run: Run;
  readonly finding: Finding;
}

/** The faults of the fetch that follows the instruction. */
function fetchFault(
  { path, setting }: Run,
  world: SymbolicWorld,
  outcome: Outcome<Meant>,
): string | undefined {
  if (!("c" in outcome)) return undefined;
  const code = world.changed(outcome.c, outcome.changes);
  if (!world.is("pair", code)) return "code-ran-out";
  const first = world.changed(world.car(code), outcome.changes);
  if (!world.is("number", first)) return "not-an-opcode";
  const isOpcode = path.terms.some(
    ...setting.bench.table.map((opcode) => path.terms.is(world.payloadOf(first), opcode)),
  );
  return path.decide(isOpcode) ? undefined : "not-an-opcode";
}

function caught<Result>(action: () => Result): Result | Astray | Beyond {
  try {
    return action();
  } catch (error) {
    if (error instanceof Astray || error instanceof Beyond) return error;
    throw error;
  }
}

/** The rule is applied even to a path that has gone astray or too far, since it may say that nothing is asked there. */
function judge({ rules, setting }: Problem, run: Run, ending: Ending | Astray | Beyond): Finding {
  const world = new SymbolicWorld(run);
  const found = world.found();
  let applied: Outcome<Meant> | undefined;
  const rule = rules.find((each) => {
    applied = applyRule(world, each, ...found, "fault" in ending ? ending.fault : undefined);
    return applied;
  }) as Rule;
  const isBetween = "kind" in ending && ending.kind === "between";
  const given = applied as Outcome<Meant>;
  const outcome = "failures" in given ? given : { ...given, changes: world.commit(given.changes) };
  const faults =
    "failures" in outcome
      ? outcome.failures.map(({ fault }) => fault)
      : isBetween
        ? []
        : [fetchFault(run, world, outcome) ?? []].flat();
  if (faults.includes(ILL_TYPED) || (faults.length > 0 && !setting.hasAssertions)) return { kind: "exempt" };
  if (ending instanceof Beyond) throw ending;
  if (ending instanceof Astray) return { kind: "astray", astray: ending, isAtRow: true };

  const [wanted] = faults;
  if (ending.kind === "fault") {
    const isAsserted = setting.bench.firmware.rows[run.row]?.assertions.some(
      ({ fault }) => fault === ending.fault,
    );
    const isOwnName = faults.includes(NO_RULE) && isAsserted;
    if (faults.includes(ending.fault) || isOwnName) return { kind: "agrees", rule, isFault: true };
    const astray = new Astray(
      `it faults with ${ending.fault}, where the rule ${wanted ? `says ${wanted}` : "has no fault"}`,
    );
    return { kind: "astray", astray, isAtRow: true };
  }
  if (wanted || "failures" in outcome) throw new Astray(`it goes on, where the rule faults with ${wanted}`);
  const goesOn = isBetween || ending.kind === "dispatch";
  if ("result" in outcome === goesOn)
    throw new Astray(goesOn ? "it goes on, where the rule stops" : "it stops, where the rule goes on");
  const comparison = new Comparison(run, world);
  if (!("result" in outcome)) comparison.registers(outcome, isBetween);
  else if (ending.kind === "idle") comparison.atStop(outcome.result);
  else if (!setting.hasTerminal) throw new Astray("it waits for the terminal");
  comparison.sharedCells(outcome.changes);
  if (isBetween) requireCollectable(run, "at its end");
  if (ending.kind === "dispatch") comparison.nextInstruction();
  return { kind: "agrees", rule, isFault: false };
}

/** `isCutAt` says whether some state is known to take a loop beyond so many laps, in which case one more such path is no news. */
function follow(
  problem: Problem,
  path: Path,
  strategy: Strategy,
  isCutAt: (laps: number) => boolean,
): Followed {
  const run = new Run(path, problem.setting, problem.start, strategy);
  const ending = caught(() => run.finish());
  const isNoNews = ending instanceof Beyond && typeof ending.limit === "number" && isCutAt(ending.limit);
  if (isNoNews || ("kind" in ending && ending.kind === "covered"))
    return { path, run, finding: { kind: "exempt" } };
  const judged = caught(() => judge(problem, run, ending));
  if (judged instanceof Astray)
    return { path, run, finding: { kind: "astray", astray: judged, isAtRow: false } };
  if (judged instanceof Beyond) return { path, run, finding: { kind: "beyond", limit: judged.limit } };
  return { path, run, finding: judged };
}

/** Shorter paths come first, so that the first counterexample is a small one. */
export function* explore(
  problem: Problem,
  dropped: Strategy["dropped"],
  isCutAt: (laps: number) => boolean,
): Generator<Followed, void> {
  const trails: Trail[] = [[]];
  let limit: number | undefined;
  const mayGoOn = (): boolean => {
    limit ??= trails.length + SPARE_PATHS;
    return trails.length < limit;
  };
  // Each path adds to the list as it goes.
  for (const trail of trails) {
    try {
      yield follow(
        problem,
        new Path(problem.terms, problem.solver, trail, trails),
        { mayGoOn, dropped },
        isCutAt,
      );
    } catch (error) {
      if (!(error instanceof Impossible)) throw error;
    }
  }
}
