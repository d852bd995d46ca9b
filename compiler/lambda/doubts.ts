/** Variables in patterns that were more likely meant as constructors. */

import { shortened, suggestion } from "../../base/wording.js";
import { type Diagnostic, diagnose } from "../../grammar/diagnostic.js";
import { type Pattern, variablesIn } from "../../grammar/lambda-patterns.js";
import { isCapitalised } from "../../grammar/type-syntax.js";
import type { DataTypes } from "../../values/data-types.js";
import { dataNameOf } from "../../values/types.js";
import { coverageOf } from "./coverage.js";
import { adviceOn, FOREIGN_FORMS } from "./forms.js";
import { type PatternGroup, type Survey, withRivals } from "./survey.js";
import type { UsageOf } from "./usage.js";

/** As in `X`, `Xs` and `N1`. */
const SHORT_NAME = /^.s?[\d'’]*$/u;
/** Words for whatever a value may be, or for its place. */
const NAME_OF_A_VARIABLE =
  /^(Other(s|wise)?|Else|Default|Any(thing)?|Rest|Head|Tail|First|Second|Third|Last|Val(ue)?|Item|Elem(ent)?|Arg|Acc|Result|Same|Unused|Ignored?)[\d'’]*$/;
const NAME_OF_A_CONSTRUCTOR = /^(Empty|Null|None|Nothing|Zero)$/;

/** What is known of the whole program. */
interface Evidence {
  readonly used: ReadonlySet<Pattern>;
  readonly data: DataTypes;
  readonly usageOf: UsageOf;
  /** Whether most of the parameters that it uses have capitals. */
  readonly prefersCapitals: boolean;
}

/** The variables of each arm that comes just before one that cannot be reached. */
function blockers({ kind, arms = [] }: PatternGroup, data: DataTypes): Set<Pattern> {
  if (kind !== "case") return new Set();
  const unreached = new Set(coverageOf(arms, data)?.unreached);
  const blocking = arms.filter(({ guard }, at) => !guard && unreached.has(arms[at + 1]?.pattern as Pattern));
  return new Set(blocking.flatMap(({ pattern }) => variablesIn(pattern)));
}

/** The capitalised variables that were more likely meant as constructors. */
function suspectsIn(group: PatternGroup, { used, data, usageOf, prefersCapitals }: Evidence): Pattern[] {
  const { kind, patterns } = group;
  const capitalsIn = (together: readonly Pattern[]): Pattern[] =>
    together.flatMap(variablesIn).filter(({ name }) => isCapitalised(name));
  if (capitalsIn(patterns).length === 0) return [];
  const blocking = blockers(group, data);
  // One capitalised variable that is used shows the style of those beside it.
  const neighbours =
    kind === "case" ? patterns.map((pattern) => capitalsIn([pattern])) : [capitalsIn(patterns)];
  const inStyle = new Set(neighbours.filter((all) => all.some((variable) => used.has(variable))).flat());
  const beside = new Map(neighbours.flatMap((all) => all.map((variable) => [variable, all] as const)));

  const isSuspect = (variable: Pattern, rivals: readonly string[]): boolean => {
    const { name } = variable;
    const isAmongConstructors = rivals.some((rival) => data.variants.has(rival));
    const isWhole = patterns.includes(variable);
    const isShort = SHORT_NAME.test(name);
    const isForeign = FOREIGN_FORMS.has(name);
    const isPlain = isShort || NAME_OF_A_VARIABLE.test(name) || data.types.has(name);
    const isMisspelt =
      data.variants.has(name) || (!isPlain && suggestion(name, data.variants.keys()).length > 0);
    const others = (beside.get(variable) ?? []).filter((other) => other !== variable);
    if (used.has(variable)) {
      if (isForeign && kind === "case" && patterns.length > 1) return true;
      if (blocking.has(variable) && (isWhole || isAmongConstructors)) return true;
      const isStyled = prefersCapitals || others.some((other) => used.has(other));
      return isAmongConstructors && (isMisspelt || !(isPlain || isStyled));
    }
    // A library may define a name and not use it.
    if (kind === "let" && isWhole) return isForeign;
    if (blocking.has(variable)) return true;
    if (inStyle.has(variable)) {
      if (isShort || (kind === "parameters" && isWhole)) return false;
      return isForeign || isAmongConstructors || isMisspelt;
    }
    if (isForeign || isAmongConstructors || isMisspelt || NAME_OF_A_CONSTRUCTOR.test(name)) return true;
    // The last of several arms that are all names is of a kind with those before it.
    if (kind === "case" && isWhole && rivals.length === 0 && patterns.length > 1) return !isPlain;
    if (isPlain || data.variants.size === 0) return false;
    const { kinds } = usageOf(variable);
    return kinds.length > 0 ? kinds.some((each) => dataNameOf(each)) : others.length === 0;
  };
  return [...withRivals(group)]
    .filter(
      ([part, rivals]) => part.kind === "variable" && isCapitalised(part.name) && isSuspect(part, rivals),
    )
    .map(([variable]) => variable);
}

export function doubtConstructors({ groups, used }: Survey, data: DataTypes, usageOf: UsageOf): Diagnostic[] {
  // Only parameters show a style, since a capital in an arm is what is in doubt.
  const parameters = groups
    .flatMap(({ kind, patterns }) => (kind === "parameters" ? patterns.flatMap(variablesIn) : []))
    .filter((variable) => used.has(variable));
  const prefersCapitals = 2 * parameters.filter(({ name }) => isCapitalised(name)).length > parameters.length;
  const suspects = groups.flatMap((group) => suspectsIn(group, { used, data, usageOf, prefersCapitals }));
  return suspects
    .sort((left, right) => left.span.start - right.span.start)
    .map(({ name, span }) =>
      diagnose(`${shortened(name)} is no constructor, so it matches anything`, span, adviceOn(name, data)),
    );
}
