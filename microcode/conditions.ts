/** `.if` and `.unless`: lines that are there only under some collectors, so that one microprogram serves them all. */
import type { RowSyntax } from "../grammar/micro-tree.js";
import { lineOf } from "../grammar/source.js";
import { BARRIER, type Trap } from "../rtl/collector.js";
import { declares, onlyOperand, type Placed } from "./gather.js";
import { isCondition, oneOf, saidOf } from "./row.js";

const TRAITS = ["prepare", "fence", "barrier", "marks"] as const;
type Trait = (typeof TRAITS)[number];
const ANY_TRAIT = "prepare, fence, barrier or marks";

/** A collector has `marks` if it declares `.marks`, and any other if it has a routine of that name. */
export function hasTrait(statements: readonly Placed[], trait: Trait | Trap): boolean {
  return statements.some((statement) =>
    trait === "marks"
      ? declares(statement, ".marks")
      : statement.kind === "label" && statement.collectorDepth > 0 && statement.name.value === trait,
  );
}

function conditionsOf(row: RowSyntax): { readonly trait: Trait; readonly wanted: boolean }[] {
  return saidOf(row)
    .filter(isCondition)
    .map((said) => ({
      trait: oneOf(TRAITS, onlyOperand(said, ANY_TRAIT), ANY_TRAIT),
      wanted: said.name.value === ".if",
    }));
}

/** A label goes with its line. A row that is there for a barrier's sake counts to the barrier. */
export function applyConditions(statements: readonly Placed[]): Placed[] {
  const traits = new Set(TRAITS.filter((trait) => hasTrait(statements, trait)));
  const kept: Placed[] = [];
  for (const statement of statements) {
    const conditions = statement.kind === "row" ? conditionsOf(statement) : [];
    const isForBarrier = conditions.some(({ trait, wanted }) => trait === "barrier" && wanted);
    const last = kept.at(-1);
    if (conditions.every(({ trait, wanted }) => traits.has(trait) === wanted))
      kept.push(isForBarrier ? { ...statement, phase: BARRIER } : statement);
    else if (
      statement.kind === "row" &&
      last?.kind === "label" &&
      last.name.source === statement.first.source
    )
      if (lineOf(last.name) === lineOf(statement.first)) kept.pop();
  }
  return kept;
}
