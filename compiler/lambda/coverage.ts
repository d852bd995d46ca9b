/**
 * Which arms and alternatives of a case no value reaches, and a value that no arm matches.
 * The search splits the rows as a decision tree would, but goes only where it may yet reach something new.
 */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { shortened } from "../../base/wording.js";
import { type Pattern, partsIn } from "../../grammar/lambda-patterns.js";
import type { ArmHead } from "../../grammar/lambda-tree.js";
import { type Chain, itemsOf, link } from "../../values/chain.js";
import type { DataTypes } from "../../values/data-types.js";
import { expanded, newPlace, type Place, type Row, split, type Test, testAt, withPatterns } from "./rows.js";

/** Patterns can state any problem of satisfiability, so the search gives up once it has looked at this many rows. */
const MOST_WORK = 3_000_000;
const TESTS_TO_A_ROW = 20;
const LONGEST_EXAMPLE = 200;

interface Coverage {
  /** The patterns of whole arms, and alternatives in the other arms. */
  readonly unreached: readonly Pattern[];
  /** A value that no arm is sure to match, as a pattern. */
  readonly missing?: string;
}

interface Goal {
  /** Missing for the goal after the last arm, which takes what none of them does. */
  readonly arm?: ArmHead;
  /** Those of the arm's pattern and its alternatives that no value has reached so far. */
  readonly unreached: Set<Pattern>;
}

interface Trial extends Row<Goal> {
  /** Whatever reaches it here would also reach it in another branch of the search. */
  readonly isMoot?: boolean;
}

type Known = Chain<{ readonly place: Place; readonly form: string; readonly places: readonly Place[] }>;

function exampleOf(subject: Place, known: Known): string {
  const facts = new Map(itemsOf(known).map((fact) => [fact.place, fact]));
  let budget = LONGEST_EXAMPLE;
  const show = (place: Place, context?: "item" | "field" | "rest of a tuple"): string => {
    const { form = "_", places = [] } = (budget-- > 0 && facts.get(place)) || {};
    const [first = place, second = place] = places;
    if (form === ",") {
      const parts = `${show(first)}, ${show(second, "rest of a tuple")}`;
      return context === "rest of a tuple" ? parts : `(${parts})`;
    }
    const text =
      form === "::"
        ? `${show(first, "item")} :: ${show(second)}`
        : [form, ...places.map((part) => show(part, "field"))].join(" ");
    const isTight = context === "field" || (context === "item" && form === "::");
    return places.length > 0 && isTight ? `(${text})` : text;
  };
  return shortened(show(subject), LONGEST_EXAMPLE);
}

/** A test that one of the rows has, and the other has not. */
function differenceOf(one: Trial, other: Trial): Test | undefined {
  const onlyIn = ({ tests }: Trial, row: Trial): Test | undefined => {
    const theirs = new Set(row.tests.map(([, pattern]) => pattern));
    return tests.find(([, pattern]) => !theirs.has(pattern));
  };
  return onlyIn(one, other) ?? onlyIn(other, one);
}

class Search {
  missing?: string;
  work = 0;
  readonly goals: readonly Goal[];
  readonly #data: DataTypes;
  readonly #subject = newPlace();
  /** A number for each part of each pattern, to write rows down with. */
  readonly #numbers = new Map<Pattern, number>();
  /** The patterns that are alternatives, or have some inside. */
  readonly #branching = new Set<Pattern>();
  /** Rows, as they are written down, in which a search would reach nothing new. */
  readonly #searched = new Set<string>();

  constructor(arms: readonly ArmHead[], data: DataTypes) {
    this.#data = data;
    this.goals = arms.map((arm) => {
      const unreached = new Set([arm.pattern]);
      // Backwards, a part comes before the pattern that it is in.
      for (const part of partsIn(arm.pattern).reverse()) {
        this.#numbers.set(part, this.#numbers.size);
        if (part.kind === "variable") continue;
        if (part.kind === "either") for (const alternative of part.parts) unreached.add(alternative);
        if (part.kind === "either" || part.parts.some((inner) => this.#branching.has(inner)))
          this.#branching.add(part);
      }
      return { arm, unreached };
    });
  }

  run(): void {
    const rows = this.goals.map((goal): Trial => {
      const { pattern } = goal.arm as ArmHead;
      return withPatterns({ goal, tests: [], taken: link(pattern, undefined) }, [this.#subject], [pattern]);
    });
    runDeep(this.#search([...rows, { goal: { unreached: new Set() }, tests: [] }], undefined));
  }

  /** `mayRecur` says that another branch may leave the same rows. */
  *#search(all: readonly Trial[], known: Known, mayRecur = false): Deep<void> {
    for (const { tests } of all) this.work += 1 + tests.length / TESTS_TO_A_ROW;
    if (this.work > MOST_WORK) return;
    const rows = this.#relevant(this.#afterMatches(all, known));
    if (rows.length === 0 || (mayRecur && this.#searched.has(this.#written(rows)))) return;
    yield* this.#narrow(rows, known);
    if (mayRecur && this.work <= MOST_WORK) this.#searched.add(this.#written(this.#relevant(rows)));
  }

  *#narrow(rows: readonly Trial[], known: Known): Deep<void> {
    // Once rows are dropped, the first may be one that matches already.
    if (rows[0]?.tests.length === 0) return yield* descend(this.#search(rows, known));
    const [place, test] = this.#nextTest(rows);
    if (test.kind === "either" || rows.some((row) => testAt(row, place)?.kind === "either"))
      return yield* descend(
        this.#search(
          expanded(rows, () => place),
          known,
        ),
      );
    // A row that takes any form here is best sought under a form that no other row takes.
    const passed = (row: Trial, isComplete: boolean): Trial => (isComplete ? row : { ...row, isMoot: true });
    const { family, groups, others, absent } = split(rows, [place, test], this.#data, passed);
    const mayMeet = groups.length > 1 || rows.some((row, at) => row.goal === rows[at + 1]?.goal);
    if (absent !== undefined) {
      const places = Array.from({ length: family.forms?.get(absent) ?? 0 }, newPlace);
      yield* descend(this.#search(others, link({ place, form: absent, places }, known), mayMeet));
    }
    for (const { form, places, rows: narrowed } of groups)
      yield* descend(this.#search(narrowed, link({ place, form, places }, known), mayMeet));
  }

  /** Notes the first rows as reached if they have nothing left to test, and gives those that a failed guard goes on to. */
  #afterMatches(rows: readonly Trial[], known: Known): readonly Trial[] {
    let at = 0;
    for (let row = rows[0]; row?.tests.length === 0; row = rows[at]) {
      const { goal, taken } = row;
      for (const pattern of itemsOf(taken)) goal.unreached.delete(pattern);
      if (!goal.arm) this.missing ??= exampleOf(this.#subject, known);
      if (!goal.arm?.guard) return [];
      while (rows[at]?.goal === goal) at++;
    }
    return rows.slice(at);
  }

  /** The rows that are sought, and those that may stand in their way. */
  #relevant(rows: readonly Trial[]): Trial[] {
    const kept: Trial[] = [];
    for (const row of rows) {
      const { arm, unreached } = row.goal;
      const previous = kept.at(-1);
      const isRepeat = previous?.goal === row.goal && !differenceOf(previous, row);
      if (isRepeat || (arm?.guard && unreached.size === 0)) continue;
      kept.push(row);
      if (row.tests.length === 0 && !arm?.guard) break;
    }
    return kept.slice(0, 1 + kept.findLastIndex((row) => this.#isSought(row)));
  }

  #isSought(row: Trial): boolean {
    const { goal, isMoot } = row;
    if (isMoot) return false;
    if (!goal.arm) return this.missing === undefined;
    return goal.unreached.size > 0 && (this.#standsForUnreached(row) || this.#branches(row));
  }

  #standsForUnreached({ goal, taken }: Trial): boolean {
    return itemsOf(taken).some((pattern) => goal.unreached.has(pattern));
  }

  #branches({ tests }: Trial): boolean {
    return tests.some(([, pattern]) => this.#branching.has(pattern));
  }

  /**
   * It leaves out which alternatives led to a row, or each way through them would be searched anew.
   * A row that still stands for an unreached one after a search cannot be reached among these rows, whichever it stands for.
   */
  #written(rows: readonly Trial[]): string {
    const lines = rows.map((row) => {
      const arm = row.goal.arm && this.#numbers.get(row.goal.arm.pattern);
      const tests = row.tests.map(([, pattern]) => this.#numbers.get(pattern));
      return `${arm} ${tests} ${row.isMoot ? "moot" : this.#standsForUnreached(row)}`;
    });
    return lines.join(";");
  }

  #nextTest(rows: readonly Trial[]): Test {
    // Two rows of one arm are told apart before they branch again, or they would double at each `|`.
    const twin = rows.findIndex((row, at) => row.goal === rows[at + 1]?.goal && this.#branches(row));
    const difference = twin < 0 ? undefined : differenceOf(rows[twin] as Trial, rows[twin + 1] as Trial);
    // The last row is sought, so its own tests come first. After them, the row that is nearest to hiding it decides soonest.
    const nearest = (): Trial =>
      rows.reduce((best, row) => (row.tests.length > 0 && row.tests.length < best.tests.length ? row : best));
    return difference ?? rows.at(-1)?.tests[0] ?? (nearest().tests[0] as Test);
  }
}

/** An arm with a guard covers nothing. Undefined if the search gives up. */
export function coverageOf(arms: readonly ArmHead[], data: DataTypes): Coverage | undefined {
  const search = new Search(arms, data);
  search.run();
  if (search.work > MOST_WORK) return undefined;
  const outermost = ({ arm, unreached }: Goal): Pattern[] =>
    arm && unreached.size > 0
      ? partsIn(arm.pattern, (part) => !unreached.has(part)).filter((part) => unreached.has(part))
      : [];
  return { unreached: search.goals.flatMap(outermost), missing: search.missing };
}
