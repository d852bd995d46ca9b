/** Patterns that compile, but not to what their author is likely to have meant. */
import { type Diagnostic, diagnose } from "../../grammar/diagnostic.js";
import { CONS_ADVICE } from "../../grammar/lambda-foreign.js";
import { type Pattern, variablesIn } from "../../grammar/lambda-patterns.js";
import { append } from "../../grammar/parse.js";
import { isCapitalised, type TypeSyntax } from "../../grammar/type-syntax.js";
import { adviceByName, shortened, suggestion } from "../../grammar/wording.js";
import type { DataTypes } from "../../values/data-types.js";
import { decide } from "./decisions.js";
import type { PatternGroup, Survey } from "./survey.js";

/** Constructors that other languages have built in. */
// biome-ignore format: a table
const FOREIGN: ReadonlyMap<string, string> = adviceByName({
  "True TRUE": "write true", "False FALSE": "write false", "Nil NIL": "the empty list is []",
});

/** As in `X`, `Xs` and `N1`. */
const SHORT_NAME = /^.s?[\d'’]*$/u;
const NAME_OF_A_TAIL = /^(_|\p{L}s|tl|_?(rest|tail)\w*)[\d'’]*$/u;
const NAME_OF_A_TYPE = /^[abcα-γ][\d'’]*$/u;

/** Each part of the patterns, with the forms that the other arms of its case have in the same place. */
function* withRivals({ kind, patterns }: PatternGroup): Generator<[Pattern, rivals: readonly string[]]> {
  const work: (readonly Pattern[])[] = kind === "case" ? [patterns] : patterns.map((pattern) => [pattern]);
  for (let column = work.pop(); column; column = work.pop()) {
    const forms = new Map<string, Pattern[][]>();
    for (const pattern of column) {
      if (pattern.kind !== "form") continue;
      const columns = forms.get(pattern.name) ?? [];
      for (const [at, part] of pattern.parts.entries()) columns[at] = append(columns[at] ?? [], part);
      forms.set(pattern.name, columns);
    }
    const rivals = [...forms.keys()];
    for (const pattern of column) yield [pattern, rivals];
    for (const columns of forms.values()) for (const parts of columns) work.push(parts);
  }
}

/** Whether `(x : type)` is more likely Haskell's `(x:xs)`. */
function looksLikeTail(
  { name, parts, span }: TypeSyntax,
  variable: string,
  rivals: readonly string[],
): boolean {
  const { text } = span.source;
  const isInParentheses = /^\s*\)/.test(text.slice(span.end));
  if (!isInParentheses || parts.length > 0 || isCapitalised(name)) return false;
  const isTight = /\S:$/.test(text.slice(0, span.start).slice(-2));
  const isTypeWord = NAME_OF_A_TYPE.test(name) || /^(int|nat|bool|unit)$/.test(name);
  return (
    rivals.includes("[]") || NAME_OF_A_TAIL.test(name) || name === `${variable}s` || (isTight && !isTypeWord)
  );
}

/** These need no types, so they can be given before the errors that they explain. */
export function doubtAnnotations({ groups, valuesAsTypes }: Survey): Diagnostic[] {
  const doubtful = valuesAsTypes.filter(({ name }) => !NAME_OF_A_TYPE.test(name) && !isCapitalised(name));
  for (const group of groups)
    for (const [{ name, type }, rivals] of withRivals(group))
      if (type && looksLikeTail(type, name, rivals)) doubtful.push(type);
  return inOrder(doubtful).map(({ name, span }) =>
    diagnose(`after a single :, ${shortened(name)} is read as a type`, span, CONS_ADVICE),
  );
}

function inOrder<Item extends Pattern | TypeSyntax>(items: readonly Item[]): Item[] {
  return items.toSorted((left, right) => left.span.start - right.span.start);
}

/** The variables of each arm that comes just before one that cannot be reached. */
function blockers({ kind, patterns }: PatternGroup, data: DataTypes): Set<Pattern> {
  const [first] = patterns;
  if (kind !== "case" || !first) return new Set();
  const { leaves } = decide(patterns, data, first.span);
  return new Set(patterns.filter((_, arm) => leaves[arm + 1] === 0).flatMap(variablesIn));
}

/** The capitalised variables that were more likely meant as constructors. */
function suspectsIn(group: PatternGroup, used: ReadonlySet<Pattern>, data: DataTypes): Pattern[] {
  const { kind, patterns } = group;
  const capitalsIn = (together: readonly Pattern[]): Pattern[] =>
    together.flatMap(variablesIn).filter(({ name }) => isCapitalised(name));
  if (capitalsIn(patterns).length === 0) return [];
  const blocking = blockers(group, data);
  // One capitalised variable that is used shows the style of those beside it.
  const neighbours =
    kind === "case" ? patterns.map((pattern) => capitalsIn([pattern])) : [capitalsIn(patterns)];
  const inStyle = new Set(neighbours.filter((all) => all.some((variable) => used.has(variable))).flat());

  const isSuspect = (variable: Pattern, rivals: readonly string[]): boolean => {
    const { name } = variable;
    const isAmongConstructors = rivals.some((rival) => data.variants.has(rival));
    const isWhole = patterns.includes(variable);
    const isShort = SHORT_NAME.test(name);
    const isForeign = FOREIGN.has(name);
    if (used.has(variable))
      return (
        (isForeign && kind === "case" && patterns.length > 1) ||
        (blocking.has(variable) && (isWhole || isAmongConstructors))
      );
    // A library may define a name and not use it.
    if (kind === "let" && isWhole) return isForeign;
    if (blocking.has(variable)) return true;
    if (!inStyle.has(variable)) return !isShort || isAmongConstructors;
    if (isShort || (kind === "parameters" && isWhole)) return false;
    return isForeign || isAmongConstructors || suggestion(name, data.variants.keys()).length > 0;
  };
  return [...withRivals(group)]
    .filter(
      ([part, rivals]) => part.kind === "variable" && isCapitalised(part.name) && isSuspect(part, rivals),
    )
    .map(([variable]) => variable);
}

function adviceOn(name: string, data: DataTypes): string {
  if (data.variants.has(name)) return "its data comes later, and must come first";
  const [near] = suggestion(name, data.variants.keys());
  return FOREIGN.get(name) ?? near ?? "declare it with data, or write _ to match anything";
}

export function doubtConstructors({ groups, used }: Survey, data: DataTypes): Diagnostic[] {
  return inOrder(groups.flatMap((group) => suspectsIn(group, used, data))).map(({ name, span }) =>
    diagnose(`${shortened(name)} is no constructor, so it matches anything`, span, adviceOn(name, data)),
  );
}
