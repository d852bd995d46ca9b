/** The states that an instruction is tried on. Each is the sketch of one of its rules, with a few places changed. */
import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import type { Rule } from "../../assembler/rules/steps.js";
import { NOTES } from "../../rtl/chip.js";
import { CALGARY_CELLS, MAX_NUMBER, MIN_NUMBER, NUMBER_BITS } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import { Recipe } from "../../values/recipe.js";
import { NIL, type Value } from "../../values/value.js";
import { seeded } from "./choices.js";
import { forcedTo, OpenPair, type Situation } from "./situation.js";
import { asFrame, type Place, placesIn, type Sketch, sketchOf } from "./sketch.js";
import type { Subject } from "./subjects.js";

/** The greatest number whose square fits. */
const ROOT: number = Math.floor(Math.sqrt(MAX_NUMBER));
/** A test of an address would take this for 0. */
const PAST_ADDRESSES: number = CALGARY_CELLS;
const NUMBERS: readonly number[] = [0, 1, -1, 2, -7, ROOT + 1, PAST_ADDRESSES, MAX_NUMBER, MIN_NUMBER];
const NEAR_COUNTS: readonly number[] = [0, 1, 2];
const FAR_COUNTS: readonly number[] = [3, 4, 5, 9, 18, 260];
/** Up to this count, the list is also tried one cell too short. */
const FARTHEST_CUT = 18;
const DEEP_STACK = 6;
const RANDOM_STATES = 6;

export interface State {
  /** A new one each time. */
  situation(): Situation;
  /** Whether it is like the states of most programs, so that its cycles are worth reporting. */
  readonly isUsual: boolean;
  /** Whether it is one of the few that are also tried with a collection at each allocation. */
  readonly isStressed: boolean;
}

/** What goes in a place. */
type Filling = (maker: Maker, place: Place) => Value;
type Changes = readonly (readonly [Place, Filling])[];

function listOf(items: readonly Value[]): Value {
  return items.reduceRight<Value>((rest, item) => new OpenPair(item, rest), NIL);
}

/** Makes one situation. What the rule does not look at is different everywhere, so that any mix-up shows. */
class Maker {
  readonly #opcodes: readonly number[];
  readonly #isTyped: boolean;
  readonly #changes: ReadonlyMap<Place, Filling>;
  readonly #made = new Map<Place, Value>();
  #atoms = 0;
  #codes = 0;

  constructor(opcodes: readonly number[], isTyped: boolean, changes: Changes) {
    this.#opcodes = opcodes;
    this.#isTyped = isTyped;
    this.#changes = new Map(changes);
  }

  number(): number {
    return 10 + this.#atoms++;
  }

  atom(): Value {
    const number = this.#atoms;
    const letter = "ABCDEGHJKLMPQRUVWXYZ"[number];
    if (this.#isTyped || !letter) return this.number();
    this.#atoms++;
    return letter;
  }

  opcode(): number {
    return this.#opcodes[this.#codes++ % this.#opcodes.length] as number;
  }

  at(place: Place): Value {
    const value = this.#made.get(place) ?? this.#changes.get(place)?.(this, place) ?? this.sketched(place);
    this.#made.set(place, value);
    return value;
  }

  /** What the sketch has in a place. */
  sketched(place: Place): Value {
    if (!place.parts) return place.atom ?? this.#anything(place);
    // A long list is made from its end, so that it takes no depth.
    const spine = [place];
    for (const { parts } of spine) if (parts?.[1].parts && !this.#changes.has(parts[1])) spine.push(parts[1]);
    const cars = spine.map(({ parts }) => this.at(parts?.[0] as Place));
    const end = this.at(spine.at(-1)?.parts?.[1] as Place);
    return spine.reduceRight<Value>((cdr, cell, at) => {
      const car = cars[at] as Value;
      const pair = cell.note ? new Frame({ car, cdr }, cell.note) : new OpenPair(car, cdr);
      const value = this.#made.get(cell) ?? (cell.isCapsule ? new Recipe(car, cdr) : pair);
      if (at > 0) this.#made.set(cell, value);
      return value;
    }, end);
  }

  #anything({ sort, use }: Place): Value {
    if (sort === "stack") return listOf([this.atom()]);
    if (sort === "environment") return listOf([listOf([this.atom()])]);
    if (sort === "code") return listOf([this.opcode(), this.opcode()]);
    if (sort === "dump") return new Frame({ car: listOf([this.opcode()]), cdr: NIL }, "branch-frame");
    return use === "number" ? this.number() : this.atom();
  }
}

const just =
  (value: Value): Filling =>
  () =>
    value;

const forced =
  (filling: Filling): Filling =>
  (maker, place) =>
    forcedTo(filling(maker, place));

const asSketched: Filling = (maker, place) => maker.sketched(place);
const aPair: Filling = (maker) => new OpenPair(maker.atom(), maker.atom());
const aCapsule: Filling = (maker) => new Recipe(listOf([maker.opcode()]), listOf([listOf([maker.atom()])]));
const aTree =
  (last: number): Filling =>
  () =>
    listOf([listOf([1, 2]), listOf([3]), listOf([4, last])]);

/** Each kind of value. Two of a kind have the same structure, but share no cell. */
function kindsFor(isTyped: boolean): Filling[] {
  const plain = [...[NIL, "T", "F", 0, 1, -1].map(just), (): Value => listOf([1]), aCapsule];
  const structures = [(): Value => listOf([1, 2]), (): Value => new OpenPair(1, 2), aTree(5), aTree(6)];
  const sums = ["T", "F"].map((tag) => (): Value => new OpenPair(tag, 1));
  if (isTyped) return [...plain, ...structures, ...sums];
  const all = [...plain, just("S"), (): Value => new OpenPair(NIL, "T")];
  return [...all, ...all.map(forced)];
}

/** Code that ends, code that is no list, and code whose opcode is none or is a recipe. */
function wrongCode(isTyped: boolean): Filling[] {
  const forcedOpcode: Filling = (maker, place) => listOf([forced(just(maker.opcode()))(maker, place)]);
  return isTyped ? [] : [just(NIL), just(1), aCapsule, aPair, forced(just(NIL)), forcedOpcode];
}

/** What else a place of the stack or the dump may hold. They are never values. */
function spinesFor({ sort, parts }: Place): Filling[] {
  const deep: Filling = (maker) => listOf(Array.from({ length: DEEP_STACK }, () => maker.atom()));
  if (sort === "stack") return parts ? [just(NIL)] : [just(NIL), deep];
  const frames = NOTES.filter((note) => note !== "none").map(
    (note): Filling =>
      (maker) =>
        maker.at(asFrame({ sort: "dump" }, note)),
  );
  return sort === "dump" ? [just(NIL), ...frames] : [];
}

function isValue({ sort }: Place): boolean {
  return sort !== "stack" && sort !== "dump" && sort !== "frame";
}

function twosOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((first, at) => items.slice(at + 1).map((second): [Item, Item] => [first, second]));
}

function holds(outer: Place, inner: Place): boolean {
  return outer === inner || (outer.parts?.some((part) => holds(part, inner)) ?? false);
}

function* bothWith(places: readonly Place[], fillings: readonly Filling[]): Generator<Changes> {
  for (const [first, second] of twosOf(places))
    for (const one of fillings)
      for (const other of fillings)
        yield [
          [first, one],
          [second, other],
        ];
}

/** One cell in two places: what the sketch has in the first, or else a new one. */
function* sharings(places: readonly Place[], isTyped: boolean): Generator<Changes> {
  const cells = [aPair, aCapsule, ...(isTyped ? [] : [forced(aPair)])];
  for (const first of places)
    for (const second of places) {
      if (first.sort === "code" || second.sort === "code") continue;
      if (second.isFixed || holds(first, second) || holds(second, first)) continue;
      const shared: Changes = [[second, (maker) => maker.at(first)]];
      if (first.parts || first.sort !== "value") yield shared;
      else if (!second.parts && second.sort === "value" && places.indexOf(first) < places.indexOf(second))
        for (const cell of cells) yield [[first, cell], ...shared];
    }
}

/** The numbers that the rules name, and those beside them. */
function numbersIn(rules: readonly Rule[]): number[] {
  const named = rules.flatMap(({ steps }) => steps.map(({ constant }) => constant));
  return named
    .flatMap((atom) => (typeof atom === "number" ? [atom - 1, atom, atom + 1] : []))
    .filter((number) => number >= MIN_NUMBER && number <= MAX_NUMBER);
}

/** Every choice of one of `values` for each of `length` counts. */
function tuplesOf(values: readonly number[], length: number): number[][] {
  return length === 0
    ? [[]]
    : tuplesOf(values, length - 1).flatMap((rest) => values.map((n) => [...rest, n]));
}

/** The simplest come first, since the first that goes wrong is the one that is shown. */
export function* statesOf({ spec, set, microprogram }: Subject): Generator<State> {
  const rules = rulesOf(spec);
  const isTyped = spec.isTyped === true;
  const opcodes = microprogram.opcodes.filter(
    (opcode) => set.withOpcode(opcode) && CLASSIC_SET.withOpcode(opcode),
  );
  const kinds = kindsFor(isTyped);
  const numbers = [...new Set([...NUMBERS, ...numbersIn(rules)])].map(just);
  const { below, pick } = seeded(spec.opcode);
  let hasPairedNumbers = false;
  const state = (sketch: Sketch, changes: Changes, isUsual = false, isStressed = false): State => ({
    isUsual,
    isStressed,
    situation() {
      const maker = new Maker(opcodes, isTyped, changes);
      const [s, e, c, d] = [maker.at(sketch.s), maker.at(sketch.e), maker.at(sketch.c), maker.at(sketch.d)];
      return { s, e, c: new OpenPair(spec.opcode, c), d };
    },
  });

  function* usual(sketch: Sketch): Generator<State> {
    const places = placesIn(sketch).filter(({ isFixed }) => !isFixed);
    const free = places.filter(({ sort, parts, atom }) => sort === "value" && !parts && atom === undefined);
    const everywhere = (filling: Filling): Changes => free.map((place) => [place, filling]);
    yield state(sketch, [], true, free.length === 0);
    if (free.length > 0) yield state(sketch, everywhere(aPair), true, true);
    for (const place of places)
      for (const filling of spinesFor(place)) yield state(sketch, [[place, filling]], true);
    const compared = free.filter(({ use }) => use);
    for (const changes of bothWith(compared, [7, -7].map(just))) yield state(sketch, changes, true);
  }

  function* varied(sketch: Sketch): Generator<State> {
    const values = placesIn(sketch).filter(isValue);
    const places = values.filter(({ isFixed }) => !isFixed);
    const isLookedAt = (place: Place): boolean =>
      place.parts !== undefined ||
      place.atom !== undefined ||
      place.use !== undefined ||
      place === sketch.next;
    const unseen = isTyped ? [] : [forced(asSketched)];

    // What the rule only moves, or leaves alone, is changed all at once.
    const moved = places.filter((place) => !isLookedAt(place));
    for (const turn of kinds.keys()) {
      const changes = moved.map(
        (place, at) => [place, kinds[(turn + at) % kinds.length] as Filling] as const,
      );
      yield state(sketch, changes, false, turn === 0);
    }
    for (const place of places.filter(isLookedAt)) {
      const others = place.sort === "code" ? wrongCode(isTyped) : [...kinds, ...(place.use ? numbers : [])];
      for (const filling of [...unseen, ...others]) yield state(sketch, [[place, filling]]);
    }
    for (const filling of unseen)
      yield state(
        sketch,
        places.map((place) => [place, filling]),
        false,
        true,
      );
    for (const changes of sharings(values, isTyped)) yield state(sketch, changes);

    const compared = places.filter(
      ({ use, parts, atom }) => use && use !== "count" && !parts && atom === undefined,
    );
    const matched = compared.filter(({ use }) => use === "compared");
    for (const changes of bothWith(matched, kinds)) yield state(sketch, changes);
    if (compared.length < 2) return;
    for (const kind of [...kinds, aTree(5)])
      yield state(
        sketch,
        compared.map((place) => [place, kind]),
        false,
        isTyped && matched.length > 0,
      );
    // The rules of one instruction differ only in which numbers they take.
    if (!hasPairedNumbers) for (const changes of bothWith(compared, numbers)) yield state(sketch, changes);
    hasPairedNumbers = true;
  }

  function* mixed(sketch: Sketch): Generator<State> {
    const places = placesIn(sketch).filter(({ sort, isFixed }) => sort !== "frame" && !isFixed);
    const fillingFor = (place: Place): Filling => {
      if (!isValue(place)) return pick(spinesFor(place));
      // The shift gives numbers of every length, and the sum turns −0 into 0.
      if (place.use === "number")
        return just(pick([1, -1]) * (below(MAX_NUMBER) >> below(NUMBER_BITS - 1)) + 0);
      const isNeeded = place.parts || place.use === "count" || place.sort === "code";
      return isNeeded ? (isTyped ? asSketched : forced(asSketched)) : pick(kinds);
    };
    for (let made = 0; made < RANDOM_STATES; made++) {
      const changed = places.filter(
        (place) => place.use === "number" || below(place.parts && !isValue(place) ? 8 : 2) === 0,
      );
      yield state(
        sketch,
        changed.map((place) => [place, fillingFor(place)]),
      );
    }
  }

  const countsIn = (rule: Rule): number =>
    placesIn(sketchOf(spec, rule, [])).filter(({ use }) => use === "count").length;
  const nearSketches = (rule: Rule): Sketch[] =>
    tuplesOf(NEAR_COUNTS, Math.min(2, countsIn(rule))).map((counts) => sketchOf(spec, rule, counts));
  const near = rules.flatMap(nearSketches);
  for (const sketch of near) yield* usual(sketch);
  for (const rule of rules)
    for (const far of FAR_COUNTS)
      for (let which = 0; which < countsIn(rule); which++) {
        const sketch = sketchOf(spec, rule, [...new Array<number>(which).fill(1), far]);
        yield state(sketch, []);
        if (far <= FARTHEST_CUT) for (const end of sketch.ends) yield state(sketch, [[end, just(NIL)]]);
      }
  for (const rule of rules) yield* varied(sketchOf(spec, rule, []));
  for (const sketch of near) {
    for (const end of sketch.ends) yield state(sketch, [[end, just(NIL)]]);
    yield* mixed(sketch);
  }
}
