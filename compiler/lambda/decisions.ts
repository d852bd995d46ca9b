/**
 * Patterns become tests and jumps, in one of two ways. A decision tree tests no value twice, but it copies an arm into each branch
 * of a test that the arm does not make, and so can be exponentially large. The other way copies nothing: such arms are written once,
 * and a failed test jumps to them. The tree is kept unless it is much the larger.
 */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { type Pattern, variablesIn } from "../../grammar/lambda-patterns.js";
import type { ArmHead } from "../../grammar/lambda-tree.js";
import { itemsOf, link } from "../../values/chain.js";
import type { DataTypes } from "../../values/data-types.js";
import type { Family, Form } from "./forms.js";
import {
  expanded,
  newPlace,
  type Place,
  type Row,
  split,
  type Test,
  withoutTest,
  withPatterns,
} from "./rows.js";
import { asSums } from "./term.js";
import {
  type Branch,
  type Decisions,
  type Goal,
  type Jump,
  type Label,
  type Tree,
  variantsOf,
} from "./tests-and-jumps.js";

/** How many times larger a decision tree may be, and still be kept. */
const TREE_ALLOWANCE = 1.25;

type Rows = readonly Row<Goal>[];

function newLabel(variables: readonly Pattern[] = []): Label {
  return { names: variables.map(({ name }) => name), uses: 0 };
}

function isForm(test: Test): test is readonly [Place, Form] {
  return test[1].kind === "form";
}

/** The place of a row's alternatives, if they are all there is to it, so that a row for each copies nothing. */
function loneAlternatives({ goal, tests, bindings }: Row<Goal>): Place | undefined {
  return tests.length === 1 && !bindings && !goal.guard ? tests[0]?.[0] : undefined;
}

/** A `_` can be read like any variable, but is seldom meant to be, so it is bound only if it is. */
export function variablesToBind(pattern: Pattern, used: ReadonlySet<Pattern>): Pattern[] {
  return variablesIn(pattern).filter((variable) => variable.name !== "_" || used.has(variable));
}

/** `exit` is where to go when no row matches. Without one, that is a fault. */
abstract class Builder {
  /** About how much code there is so far: one for each branch, each jump and each value that a jump passes. */
  size = 0;
  protected readonly data: DataTypes;

  constructor(data: DataTypes) {
    this.data = data;
  }

  /** For rows of which the first has a test left. */
  protected abstract choose(rows: Rows, exit: Label | undefined): Deep<Tree>;

  decide(arms: readonly ArmHead[], used: ReadonlySet<Pattern>): Decisions {
    const subject = newPlace();
    const rows = arms.map(({ pattern, guard }): Row<Goal> => {
      const variables = variablesToBind(pattern, used);
      const goal = { body: newLabel(variables), guard: guard && newLabel(variables) };
      const blank = variables.find(({ name }) => name === "_");
      return withPatterns({ goal, tests: [], blank }, [subject], [pattern]);
    });
    return { tree: runDeep(this.#build(rows, undefined)), subject, goals: rows.map(({ goal }) => goal) };
  }

  protected build(rows: Rows, exit: Label | undefined): Deep<Tree> {
    return descend(this.#build(rows, exit));
  }

  *#build(rows: Rows, exit: Label | undefined): Deep<Tree> {
    const [first] = rows;
    if (!first) return exit ? this.#jump(exit) : { kind: "fail" };
    if (first.tests.length > 0) return yield* this.choose(rows, exit);
    const { goal, bindings } = first;
    const bound = new Map(itemsOf(bindings));
    const body = this.#jump(goal.body, bound);
    if (!goal.guard) return body;
    // A guard is tried once, and not again for the arm's other alternatives.
    const later = rows.filter((row) => row.goal !== goal);
    return {
      kind: "guard",
      condition: this.#jump(goal.guard, bound),
      body,
      otherwise: yield* this.build(later, exit),
    };
  }

  #jump(label: Label, bound?: ReadonlyMap<string, Place>): Jump {
    const places = label.names.map((name) => bound?.get(name) as Place);
    label.uses++;
    for (const place of places) place.uses++;
    this.size += 1 + places.length;
    return { kind: "jump", label, places };
  }

  protected *test(rows: Rows, test: readonly [Place, Form], exit: Label | undefined): Deep<Tree> {
    const [place] = test;
    const { family, groups, others, absent } = split(rows, test, this.data);
    const { kind } = family;
    this.size += groups.length;
    const branches: Branch[] = [];
    for (const { form, places, rows: narrowed } of groups) {
      const [only, another] = narrowed;
      if (only && !another && !exit) nameParts(places, only);
      branches.push({ form, places, tree: yield* this.build(narrowed, exit) });
    }
    // Taking a pair apart reads it only for the parts that are read in turn.
    const isOnlyTakenApart = kind === "pair" || kind === "unit";
    if (!isOnlyTakenApart || branches[0]?.places.some(({ uses }) => uses > 0)) place.uses++;
    const tested = { kind: "test", place, family, branches } as const;
    if (absent === undefined) return tested;

    const otherwise = yield* this.build(others, exit);
    const copies = this.#copiesOfOtherwise(family, branches);
    this.size += copies;
    if (copies === 1 || otherwise.kind === "fail") return { ...tested, otherwise };
    // The assembly has it several times, so it must be no more than a jump.
    if (otherwise.kind === "jump" && otherwise.places.length === 0) {
      otherwise.label.uses += copies - 1;
      return { ...tested, otherwise };
    }
    const label = { names: [], uses: copies };
    const inside = { ...tested, otherwise: { kind: "jump", label, places: [] } } as const;
    return { kind: "share", label, places: [], shared: otherwise, inside };
  }

  /** A data type is tested as nested sums, and each side that has no branch needs the code for the other forms. */
  #copiesOfOtherwise({ kind }: Family, branches: readonly Branch[]): number {
    if (typeof kind !== "object") return 1;
    const copiesIn = (arm: number): number => (arm === branches.length ? 1 : 0);
    return asSums(kind, variantsOf(branches, this.data), copiesIn, (left, right) => left + right);
  }
}

/** The row's latest bindings are those of these places. */
function nameParts(places: readonly Place[], { bindings }: Row<Goal>): void {
  const parts = new Set(places);
  for (let rest = bindings; rest && parts.has(rest.first[1]); rest = rest.rest) {
    const [name, place] = rest.first;
    if (name !== "_") place.name = name;
  }
}

/** Builds a decision tree. Once its size is past the limit, it only finishes, and what it gives is of no use. */
class Copying extends Builder {
  readonly #limit: number;

  constructor(data: DataTypes, limit: number) {
    super(data);
    this.#limit = limit;
  }

  protected *choose(rows: Rows, exit: Label | undefined): Deep<Tree> {
    if (this.size > this.#limit) return { kind: "fail" };
    const test = rows[0]?.tests[0] as Test;
    const single = expanded(rows, () => test[0]);
    this.size += single.length - rows.length;
    return yield* isForm(test) ? this.test(single, test, exit) : this.build(single, exit);
  }
}

/** Tests only the first few rows together, and goes on to the rest if none of those matches. */
class Sharing extends Builder {
  protected *choose(all: Rows, exit: Label | undefined): Deep<Tree> {
    const rows = expanded(all, loneAlternatives);
    this.size += rows.length - all.length;
    if (rows.length > all.length) return yield* this.build(rows, exit);
    const [test, count] = this.#commonTest(rows);
    const tryFirst = (next: Label | undefined): Deep<Tree> =>
      isForm(test)
        ? this.test(rows.slice(0, count), test, next)
        : this.#either(rows[0] as Row<Goal>, test, next);
    if (count === rows.length) return yield* tryFirst(exit);
    const label = newLabel();
    const inside = yield* tryFirst(label);
    if (label.uses === 0) return inside;
    return { kind: "share", label, places: [], shared: yield* this.build(rows.slice(count), exit), inside };
  }

  /** The first row's test that serves the most rows from there on, and how many. One that cannot fail serves all. */
  #commonTest(rows: Rows): [Test, count: number] {
    const { tests } = rows[0] as Row<Goal>;
    let common = tests.filter(isForm);
    const certain = common.find(([, { name }]) => this.#isOnlyForm(name));
    if (certain) return [certain, rows.length];
    let count = 1;
    for (let row = rows[count]; row; row = rows[++count]) {
      const places = new Set(row.tests.filter(isForm).map(([place]) => place));
      const still = common.filter(([place]) => places.has(place));
      if (still.length === 0) break;
      common = still;
    }
    return [common[0] ?? (tests[0] as Test), count];
  }

  #isOnlyForm(name: string): boolean {
    return name === "," || name === "()" || this.data.variants.get(name)?.owner.variants.length === 1;
  }

  /** The alternatives are matched as a case of their own, and each jumps to the rest of the row. */
  *#either(row: Row<Goal>, test: Test, exit: Label | undefined): Deep<Tree> {
    const label = newLabel(variablesIn(test[1]));
    const inside = yield* this.build([{ goal: { body: label }, tests: [test] }], exit);
    const places = label.names.map(newPlace);
    const bindings = label.names.reduce(
      (all, name, at) => link([name, places[at] as Place] as const, all),
      row.bindings,
    );
    const shared = yield* this.build([{ ...withoutTest(row, test[0]), bindings }], exit);
    return { kind: "share", label, places, shared, inside };
  }
}

/** `used` has the variables of patterns that the program reads. */
export function decide(arms: readonly ArmHead[], data: DataTypes, used: ReadonlySet<Pattern>): Decisions {
  const sharing = new Sharing(data);
  const shared = sharing.decide(arms, used);
  const limit = TREE_ALLOWANCE * sharing.size;
  const copying = new Copying(data, limit);
  const tree = copying.decide(arms, used);
  return copying.size > limit ? shared : tree;
}
