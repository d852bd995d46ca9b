/**
 * Patterns become a decision tree, on no path of which is a value tested twice.
 * The tree also shows what is wrong with them: a leaf with no arm is a missing case, and an arm with no leaf cannot be reached.
 */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Pattern } from "../../grammar/lambda-patterns.js";
import type { Span } from "../../grammar/source.js";
import { type Chain, itemsOf, link } from "../../values/chain.js";
import type { DataTypes } from "../../values/data-types.js";
import { checkForm, type Family, type Form, familyOf } from "./forms.js";

/** A tree can be exponentially larger than its patterns. */
const MOST_WORK = 1_000_000;

/** A part of the subject. */
export interface Place {
  /** The variable that names it, if only one arm is left to do so. */
  name?: string;
  isUsed?: boolean;
}

export interface Branch {
  readonly form: string;
  readonly places: readonly Place[];
  readonly tree: Tree;
}

export type Tree =
  | { readonly kind: "fail" }
  | { readonly kind: "leaf"; readonly arm: number; readonly bindings: ReadonlyMap<string, Place> }
  /** Only a test of a number has `otherwise`. */
  | {
      readonly kind: "test";
      readonly place: Place;
      readonly family: Family;
      readonly branches: readonly Branch[];
      readonly otherwise?: Tree;
    };

export interface Decisions {
  readonly tree: Tree;
  readonly subject: Place;
  /** How many leaves each arm has. */
  readonly leaves: readonly number[];
  /** A value that no arm matches, as a pattern. */
  readonly missing?: string;
}

interface Row {
  readonly arm: number;
  readonly tests: readonly (readonly [Place, Form])[];
  readonly bindings: Chain<readonly [string, Place]>;
}

type Known = Chain<{ readonly place: Place; readonly form: string; readonly places: readonly Place[] }>;

function withPatterns(
  { arm, tests, bindings }: Row,
  places: readonly Place[],
  patterns: readonly Pattern[],
): Row {
  const placed = patterns.map((pattern, at) => [places[at] as Place, pattern] as const);
  return {
    arm,
    tests: [...placed.filter((test): test is [Place, Form] => test[1].kind === "form"), ...tests],
    bindings: placed.reduce(
      (all, [place, { kind, name }]) => (kind === "variable" ? link([name, place] as const, all) : all),
      bindings,
    ),
  };
}

const LONGEST_EXAMPLE = 200;

function exampleOf(subject: Place, known: Known): string {
  const facts = new Map(itemsOf(known).map((fact) => [fact.place, fact]));
  let budget = LONGEST_EXAMPLE;
  /** `context` is 1 on the left of `::`, and 2 for an argument. */
  const show = (place: Place, context: number): string => {
    const { form = "_", places = [] } = (budget-- > 0 && facts.get(place)) || {};
    const [first = place, second = place] = places;
    if (form === ",") return `(${show(first, 0)}, ${show(second, 0)})`;
    const text =
      form === "::"
        ? `${show(first, 1)} :: ${show(second, 0)}`
        : [form, ...places.map((part) => show(part, 2))].join(" ");
    return places.length > 0 && context >= (form === "::" ? 1 : 2) ? `(${text})` : text;
  };
  return shortened(show(subject, 0), LONGEST_EXAMPLE);
}

export function decide(patterns: readonly Pattern[], data: DataTypes, span: Span): Decisions {
  const subject: Place = {};
  const leaves: number[] = patterns.map(() => 0);
  let missing: string | undefined;
  let work: number = 0;

  function* branch(
    form: string,
    arity: number,
    rows: readonly (readonly [Row, Form?])[],
    place: Place,
    known: Known,
  ): Deep<Branch> {
    const places = Array.from({ length: arity }, (): Place => ({}));
    const [[, only] = [], another] = rows;
    for (const [at, part] of (another ? [] : (only?.parts ?? [])).entries())
      if (part.kind === "variable") (places[at] as Place).name = part.name;
    const narrowed = rows.map(([row, test]) => (test ? withPatterns(row, places, test.parts) : row));
    return { form, places, tree: yield* descend(build(narrowed, link({ place, form, places }, known))) };
  }

  function* build(rows: readonly Row[], known: Known): Deep<Tree> {
    const [first] = rows;
    if (!first) missing ??= exampleOf(subject, known);
    if (!first) return { kind: "fail" };
    const [[place, { name = "" } = {}] = []] = first.tests;
    if (!place) {
      leaves[first.arm] = (leaves[first.arm] ?? 0) + 1;
      const bindings = new Map(itemsOf(first.bindings).reverse());
      for (const bound of bindings.values()) bound.isUsed = true;
      return { kind: "leaf", arm: first.arm, bindings };
    }
    place.isUsed = true;
    const family = familyOf(name, data);
    const groups = new Map<string, [Row, Form?][]>(
      Array.from(family.forms?.keys() ?? [], (form) => [form, []]),
    );
    const others: [Row][] = [];
    for (const row of rows) {
      const [, test] = row.tests.find(([tested]) => tested === place) ?? [];
      work += 1 + row.tests.length / 50 + (test ? 0 : groups.size);
      if (work > MOST_WORK) refuse("these patterns need too many tests", span, "split the case in two");
      if (!test) for (const group of [others, ...groups.values()]) group.push([row]);
      else {
        if (!family.forms && !groups.has(test.name) && /^-?\d/.test(test.name))
          groups.set(test.name, [...others]);
        groups
          .get(test.name)
          ?.push([{ ...row, tests: row.tests.filter(([tested]) => tested !== place) }, test]);
      }
    }
    const branches: Branch[] = [];
    for (const [form, group] of groups)
      branches.push(yield* branch(form, family.forms?.get(form) ?? 0, group, place, known));
    if (family.forms) return { kind: "test", place, family, branches };
    let untested = 0;
    while (groups.has(String(untested))) untested++;
    const { tree: otherwise } = yield* branch(String(untested), 0, others, place, known);
    return { kind: "test", place, family, branches, otherwise };
  }

  const unchecked = [...patterns];
  for (let next = unchecked.pop(); next; next = unchecked.pop())
    if (next.kind === "form") {
      checkForm(next, data);
      for (const part of next.parts) unchecked.push(part);
    }
  const rows = patterns.map((pattern, arm) =>
    withPatterns({ arm, tests: [], bindings: undefined }, [subject], [pattern]),
  );
  const tree = runDeep(build(rows, undefined));
  return { tree, subject, leaves, missing };
}
