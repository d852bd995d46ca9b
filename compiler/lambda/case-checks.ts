/** The errors and warnings of a case, but for those of its types. */
import { shortened } from "../../base/wording.js";
import { type Diagnostic, diagnose, refuse } from "../../grammar/diagnostic.js";
import { type Pattern, partsIn, variablesIn } from "../../grammar/lambda-patterns.js";
import type { ArmHead } from "../../grammar/lambda-tree.js";
import type { Span } from "../../grammar/source.js";
import { isCapitalised } from "../../grammar/type-syntax.js";
import type { DataTypes } from "../../values/data-types.js";
import { coverageOf } from "./coverage.js";
import { adviceOn, checkForm } from "./forms.js";

/** Refuses a name that comes twice. */
function variablesByName(pattern: Pattern): Map<string, Pattern> {
  const variables = new Map<string, Pattern>();
  for (const variable of variablesIn(pattern)) {
    const { name, span } = variable;
    if (variables.has(name)) refuse(`${shortened(name)} is in this pattern twice`, span);
    if (name !== "_") variables.set(name, variable);
  }
  return variables;
}

function checkAlternatives(alternatives: readonly Pattern[], data: DataTypes): void {
  const [first = new Map<string, Pattern>(), ...others] = alternatives.map(variablesByName);
  for (const other of others) {
    const lone = [...first.values(), ...other.values()].find(
      ({ name }) => first.has(name) !== other.has(name),
    );
    if (!lone) continue;
    const name = shortened(lone.name);
    const notes = isCapitalised(name)
      ? [`${name} is no constructor, so it is a variable`, adviceOn(lone.name, data)]
      : ["each must bind the same names; write _ for a part that is not needed"];
    refuse(`${name} is bound in one alternative, but not in another`, lone.span, ...notes);
  }
}

/** Refuses a pattern that is ill formed, and gives the warnings. */
export function checkCase(arms: readonly ArmHead[], data: DataTypes, span: Span): Diagnostic[] {
  for (const { pattern } of arms) {
    const parts = partsIn(pattern);
    for (const part of parts) if (part.kind === "form") checkForm(part, data);
    variablesByName(pattern);
    for (const part of parts) if (part.kind === "either") checkAlternatives(part.parts, data);
  }
  const coverage = coverageOf(arms, data);
  if (!coverage) {
    const message = "these patterns have too many combinations to check for missing and unreachable cases";
    return [diagnose(message, span, "the case still runs as it is written")];
  }
  const wholes = new Set(arms.map(({ pattern }) => pattern));
  const warnings = coverage.unreached.map((pattern) => {
    const finding = wholes.has(pattern) ? "this case cannot be reached" : "this alternative is never used";
    return diagnose(`${finding}: those before it match all that it does`, pattern.span);
  });
  if (coverage.missing === undefined) return warnings;
  const notes = ["a run that meets such a value stops with a fault"];
  if (arms.some(({ guard }) => guard))
    notes.push("an arm with a guard does not count, since the guard may be false");
  return [...warnings, diagnose(`no case matches ${coverage.missing}`, span, ...notes)];
}
