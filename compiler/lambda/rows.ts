/** The arms of a case part of the way through matching. Both the code for a case and its warnings come from splitting these. */
import type { Pattern } from "../../grammar/lambda-patterns.js";
import { type Chain, link } from "../../values/chain.js";
import type { DataTypes } from "../../values/data-types.js";
import { arityIn, type Family, type Form, familyOf } from "./forms.js";

/** A part of the subject. */
export interface Place {
  /** The variable that names it, if only one arm is left to do so. */
  name?: string;
  /** How often the code reads it. */
  uses: number;
}

export type Test = readonly [Place, Extract<Pattern, { kind: "form" | "either" }>];

export interface Row<Goal> {
  /** What follows if it matches. Rows that come from the alternatives of one arm have the same. */
  readonly goal: Goal;
  /** What is still to be matched. */
  readonly tests: readonly Test[];
  readonly bindings?: Chain<readonly [string, Place]>;
  /** The alternatives that it stands for. */
  readonly taken?: Chain<Pattern>;
  /** The `_` that its arm reads as a variable. No other needs binding. */
  readonly blank?: Pattern;
}

type AnyRow = Row<unknown>;

/** The rows that are left if a place has this form. */
interface Group<Each> {
  readonly form: string;
  readonly places: readonly Place[];
  readonly rows: Each[];
}

interface Split<Each> {
  readonly family: Family;
  /** One for each form that a row tests for, in the family's order. */
  readonly groups: readonly Group<Each>[];
  /** The rows that do not test the place. They are in each group too. */
  readonly others: Each[];
  /** A form that no row tests for, if there is one. */
  readonly absent?: string;
}

export function newPlace(): Place {
  return { uses: 0 };
}

export function testAt({ tests }: AnyRow, place: Place): Test[1] | undefined {
  return tests.find(([tested]) => tested === place)?.[1];
}

export function withoutTest<Each extends AnyRow>(row: Each, place: Place): Each {
  return { ...row, tests: row.tests.filter(([tested]) => tested !== place) };
}

/** The row with a pattern to match at each of the places. */
export function withPatterns<Each extends AnyRow>(
  row: Each,
  places: readonly Place[],
  patterns: readonly Pattern[],
): Each {
  const tests: Test[] = [];
  let { bindings } = row;
  const bind = (variable: Pattern, place: Place): void => {
    if (variable.name !== "_" || variable === row.blank) bindings = link([variable.name, place], bindings);
  };
  for (const [at, whole] of patterns.entries()) {
    const place = places[at] as Place;
    let pattern = whole;
    for (; pattern.kind === "as"; pattern = pattern.parts[0]) bind(pattern.parts[1], place);
    if (pattern.kind === "variable") bind(pattern, place);
    else tests.push([place, pattern]);
  }
  return { ...row, tests: tests.concat(row.tests), bindings };
}

/** Makes a row of each alternative, for as long as `choose` finds a row's place to do that at. */
export function expanded<Each extends AnyRow>(
  rows: readonly Each[],
  choose: (row: Each) => Place | undefined,
): Each[] {
  const done: Each[] = [];
  const work = rows.toReversed();
  for (let row = work.pop(); row; row = work.pop()) {
    const place = choose(row);
    const test = place && testAt(row, place);
    if (!place || test?.kind !== "either") {
      done.push(row);
      continue;
    }
    const rest = withoutTest(row, place);
    for (const part of test.parts.toReversed())
      work.push(withPatterns({ ...rest, taken: link(part, row.taken) }, [place], [part]));
  }
  return done;
}

function absentFrom({ forms }: Family, tested: ReadonlyMap<string, unknown>): string | undefined {
  if (forms) return [...forms.keys()].find((form) => !tested.has(form));
  let number = 0;
  while (tested.has(String(number))) number++;
  return String(number);
}

/** `first` is the form that some row has at the place. `passed` gives the copy of a row that a group gets without testing it. */
export function split<Each extends AnyRow>(
  rows: readonly Each[],
  [place, first]: readonly [Place, Form],
  data: DataTypes,
  passed: (row: Each, isComplete: boolean) => Each = (row) => row,
): Split<Each> {
  const family = familyOf(first.name, data);
  const tests = rows.map((row) => testAt(row, place));
  const groups = new Map<string, Group<Each>>();
  for (const test of tests) {
    // Only a program that fails the type check has a form of another family.
    const arity = test?.kind === "form" && !groups.has(test.name) ? arityIn(family, test.name) : undefined;
    if (test && arity !== undefined)
      groups.set(test.name, { form: test.name, places: Array.from({ length: arity }, newPlace), rows: [] });
  }
  const absent = absentFrom(family, groups);
  const others: Each[] = [];
  for (const [at, row] of rows.entries()) {
    const test = tests[at];
    if (test?.kind === "form") {
      const group = groups.get(test.name);
      group?.rows.push(withPatterns(withoutTest(row, place), group.places, test.parts));
      continue;
    }
    others.push(row);
    const copy = passed(row, absent === undefined);
    for (const group of groups.values()) group.rows.push(copy);
  }
  const inOrder = [...(family.forms ?? groups).keys()].flatMap((form) => groups.get(form) ?? []);
  return { family, groups: inOrder, others, absent };
}
