/** From a path that has gone astray to a state of the abstract machine that takes it, as plain as the solver can make it. */
import type { Expr } from "../../rtl/hdl/expr.js";
import { signed } from "../../rtl/hdl/operators.js";
import { NUMBER_BITS, RESERVED_SYMBOLS, TAG } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import { Recipe } from "../../values/recipe.js";
import { cons, NIL, type Value } from "../../values/value.js";
import { forcedTo, OpenPair, type Situation } from "../check/situation.js";
import type { Followed } from "./explore.js";
import type { Question } from "./memory.js";
import { isOwned, type Pointer } from "./pointers.js";
import type { Setting } from "./setting.js";

/** A number is wished to be under each of these, in turn. */
const SMALL: readonly number[] = [10, 100, 1000, 20_000];
/** No witness has a longer list. */
const MOST_STEPS = 100_000;

/** A cell that the path has met, and what is asked of the solver about it. */
interface Asked {
  readonly pointer: Pointer;
  readonly tag: Expr;
  readonly payload: Expr;
  readonly isUnforced: Expr;
  readonly car: Expr;
  readonly cdr: Expr;
}

/** Names symbols in the order in which they come. T and F are taken. */
function symbolNamer(): (number: number | Expr) => string {
  const names = new Map<number | Expr, string>(RESERVED_SYMBOLS.entries());
  return (key) => {
    const at = names.size - RESERVED_SYMBOLS.length;
    const name = names.get(key) ?? "ABCDEGHIJKLMNOPQRSUVWXYZ"[at] ?? `S${at}`;
    names.set(key, name);
    return name;
  };
}

/** Each is a list of wishes, of which the first that can be granted is. A value that does not matter becomes a symbol of its own. */
function wishesFor({ path: { terms }, run }: Followed, cells: readonly Asked[]): Expr[][] {
  const isSmall = (number: Expr): Expr[] => [
    ...SMALL.map((limit) => terms.isBelow(number, limit)),
    ...SMALL.map((limit) => terms.isBelow(terms.plus(number, limit), limit)),
  ];
  const ofCells = cells.flatMap(({ pointer, tag, payload, isUnforced }, at): Expr[][] => {
    if (isOwned(pointer.role)) return [[terms.eq(pointer.value, run.memory.nil)]];
    const own = RESERVED_SYMBOLS.length + at;
    const isNumber = terms.is(tag, TAG.number);
    const kinds = [
      terms.all(terms.is(tag, TAG.symbol), terms.is(payload, own)),
      terms.is(tag, TAG.pair),
      terms.all(isNumber, terms.is(payload, own)),
      ...isSmall(payload).map((fact) => terms.all(isNumber, fact)),
    ];
    const isApart = cells
      .slice(0, at)
      .map((other) =>
        terms.implies(
          run.memory.isCompound(pointer.value, "before"),
          terms.not(terms.eq(pointer.address, other.pointer.address)),
        ),
      );
    return [[isUnforced], kinds, [terms.all(...isApart)]];
  });
  return [...run.loops.summaries.map(({ steps }) => isSmall(steps)), ...ofCells];
}

/** Undefined if the solver cannot give one. */
export function situationOf(followed: Followed, { bench, encoding }: Setting): Situation | undefined {
  const { path, run } = followed;
  const { memory } = run;
  memory.mayMeetTwins = false;
  const cells = [...memory.pointers.values()]
    // To meet a cell of the dump is to choose its kind, so one that has not been met is taken as the end.
    .filter(
      ({ role, metAfter }) =>
        role !== "new" && role !== "stale" && (role !== "dump" || metAfter !== undefined),
    )
    .map((pointer): Asked => {
      const ask = (question: Question): Expr => memory.ask(question, pointer.value, "before");
      const [tag, payload, isUnforced] = [ask("tag"), ask("payload"), ask("isUnforced")];
      return { pointer, tag, payload, isUnforced, car: ask("car"), cdr: ask("cdr") };
    });
  const asked = cells.flatMap(({ pointer, tag, payload, isUnforced }) => [
    pointer.address,
    pointer.exists,
    tag,
    payload,
    isUnforced,
  ]);
  const model = path.solver.valuesOf(path.facts, wishesFor(followed, cells), [
    ...asked,
    ...run.loops.summaries.map(({ steps }) => steps),
  ]);
  if (!model || run.loops.summaries.some(({ steps }) => (model.get(steps) ?? 0) > MOST_STEPS))
    return undefined;

  const numberOf = (term: Expr): number => model.get(term) ?? 0;
  const byValue = new Map(cells.map((cell) => [cell.pointer.value, cell]));
  const shared = new Map<number, Value>();
  const symbolFor = symbolNamer();

  /** The recursion is only as deep as the path has looked. */
  const valueIn = (term: Expr, isList: boolean): Value => {
    const cell = byValue.get(term);
    if (!cell) return isList ? NIL : symbolFor(term);
    const summary = run.loops.summaries.find(({ from }) => from === cell.pointer);
    if (summary) {
      let rest = valueIn(summary.to.value, isList);
      for (let step = numberOf(summary.steps); step > 0; step--)
        for (const tag of summary.tags.toReversed())
          rest = tag === TAG.pair ? new OpenPair(step, rest) : new Recipe(NIL, rest);
      return rest;
    }
    const content = contentOf(cell);
    return isList || numberOf(cell.isUnforced) ? content : forcedTo(content);
  };

  const contentOf = ({ pointer, tag, payload, car, cdr }: Asked): Value => {
    if (numberOf(tag) === TAG.number) return signed(numberOf(payload), NUMBER_BITS);
    if (numberOf(tag) === TAG.symbol) return isOwned(pointer.role) ? NIL : symbolFor(numberOf(payload));
    const known = isOwned(pointer.role) ? undefined : shared.get(numberOf(pointer.address));
    if (known) return known;
    const part = (field: Expr): Value => valueIn(field, isOwned(memory.pointerIn(field)?.role ?? "value"));
    const { firstNote } = pointer;
    if (firstNote && firstNote !== "none") return new Frame(cons(part(car), part(cdr)), firstNote);
    // A pair is there before its parts, since it may be one of them. A cycle through a capsule is cut.
    const pair = new OpenPair(NIL, NIL);
    const keep = (made: Value): Value => {
      if (!isOwned(pointer.role)) shared.set(numberOf(pointer.address), made);
      return made;
    };
    keep(pair);
    if (numberOf(tag) === TAG.capsule) return keep(new Recipe(part(car), part(cdr)));
    pair.held.splice(0, 2, part(car), part(cdr));
    return pair;
  };

  const named = (name: string): Expr => run.named(name, run.first);
  const top = bench.chip.top ? byValue.get(named(bench.chip.top)) : undefined;
  const rest = valueIn(named("s"), true);
  const here = bench.chip.overlapsFetch
    ? new OpenPair(run.start.row, valueIn(named("c"), false))
    : contentOf(byValue.get(run.first.get(encoding.here) as Expr) as Asked);
  return {
    s: top && numberOf(top.pointer.exists) ? new OpenPair(valueIn(top.pointer.value, false), rest) : rest,
    e: valueIn(named("e"), false),
    c: here,
    d: valueIn(named("d"), true),
  };
}
