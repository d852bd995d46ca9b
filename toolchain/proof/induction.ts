/**
 * Induction, for a loop that counts down as it walks a list.
 *
 * One lap shows which register walks and which counts. The state after that lap is then made general: the lap started at some
 * cell `to`, any number of steps down the list, with the count lower by as many. If one more lap leads to the same form, a step
 * further on, then every number of laps does, and only the ways out of the loop are left to follow.
 * A guess that does not hold is dropped, and the proof starts again.
 */
import { type Expr, operandsOf, type Register } from "../../rtl/hdl/expr.js";
import { NUMBER_BITS, TAG } from "../../rtl/word.js";
import type { RegisterTerms } from "./datapath.js";
import type { SymbolicMemory } from "./memory.js";
import type { Path } from "./path.js";
import { descendsFrom, isOwned, type Pointer } from "./pointers.js";

/** `to` is reached from `from` in `steps` steps, each of which takes the cdr of cells with these tags. */
export interface Summary {
  readonly from: Pointer;
  readonly to: Pointer;
  readonly steps: Expr;
  readonly tags: readonly number[];
}

/** Thrown when a guess has been dropped. */
export class GuessFails {}

/** The count may be known to stay at or above each of these. */
const FLOORS: readonly number[] = [1, 2];
const LONGEST_STEP = 2;

interface Lap {
  readonly before: RegisterTerms;
  readonly after: RegisterTerms;
  readonly start: Pointer;
  readonly length: number;
  /** The count after the lap, which is `counted` less a constant. */
  readonly count: Expr;
  readonly counted: Expr;
}

function countIn(term: Expr): Pick<Lap, "count" | "counted"> | undefined {
  if (
    term.kind === "binary" &&
    term.operator === "add" &&
    term.width === NUMBER_BITS &&
    term.right.kind === "constant"
  )
    return { count: term, counted: term.left };
  return term.kind === "concat" ? operandsOf(term).map(countIn).find(Boolean) : undefined;
}

/** How many cdrs it is down its list. */
function depthOf(pointer: Pointer): number {
  return pointer.from?.field === "cdr" ? depthOf(pointer.from.holder) + 1 : 0;
}

/** Undefined unless one register has walked and one has counted. */
export function lapBetween(
  memory: SymbolicMemory,
  before: RegisterTerms,
  after: RegisterTerms,
): Lap | undefined {
  const changed = [...after].filter(([name, term]) => term !== before.get(name));
  const counter = changed.map(([, term]) => countIn(term)).find(Boolean);
  const laps = changed.flatMap(([name, term]): Lap[] => {
    const start = memory.pointerHeldIn(before.get(name) as Expr);
    // Only in these lists has every cell the same role.
    const isUniform = start?.role === "value" || start?.role === "stack";
    let cell = isUniform ? memory.pointerHeldIn(term) : undefined;
    for (let length = 1; length <= LONGEST_STEP && cell?.from?.field === "cdr"; length++) {
      cell = cell.from.holder;
      if (start && cell === start && counter && !start.written && depthOf(start) % length === 0)
        return [{ before, after, start, length, ...counter }];
    }
    return [];
  });
  // Where several registers walk, some have read ahead.
  return laps.find(({ start }) => laps.every((other) => descendsFrom(other.start, start)));
}

export class Induction {
  readonly summary: Summary;
  /** The general state. */
  readonly registers: RegisterTerms;
  readonly #path: Path;
  readonly #memory: SymbolicMemory;
  readonly #lap: Lap;
  readonly #name: string;
  readonly #dropped: Set<string>;
  readonly #counted: Expr;
  readonly #floors: readonly number[];

  /** `name` is the loop's, and `dropped` has the guesses that have failed. */
  constructor(path: Path, memory: SymbolicMemory, lap: Lap, name: string, dropped: Set<string>) {
    const { terms } = path;
    this.#path = path;
    this.#memory = memory;
    this.#lap = lap;
    this.#name = name;
    this.#dropped = dropped;

    // What holds after this lap, which is the case of no steps.
    const { start, count, counted } = lap;
    const tags = this.#tagsFrom(start.value);
    path.require(
      terms.all(terms.isNatural(counted), terms.isNatural(count)),
      "it counts down from below zero",
      count,
    );
    this.#floors = FLOORS.filter(
      (floor) => !dropped.has(`${name} ${floor}`) && path.implies(this.#isAtLeast(count, floor), false),
    );

    const passed = [...memory.pointers.values()].filter(
      (pointer) => isOwned(pointer.role) && descendsFrom(pointer, start),
    );

    memory.mayMeetTwins = false;
    const far = terms.unknown(`far_${name}`, start.value.width);
    const to = memory.admit(far, start.role, terms.high, { holder: start, field: "far" });
    for (const pointer of passed) pointer.passed = { far: to, isFirst: pointer === start };
    this.#counted = terms.unknown(`count_${name}`, NUMBER_BITS);
    this.summary = { from: start, to, steps: terms.binary("sub", counted, this.#counted), tags };
    for (const fact of this.#invariant(far, this.#counted)) path.assume(fact);
    path.assume(terms.isNatural(this.summary.steps));
    for (const floor of this.#floors)
      path.assume(this.#isAtLeast(this.#moved(count, far, this.#counted), floor));
    this.registers = this.#stateAt(far, this.#counted);
    memory.mayMeetTwins = true;
  }

  /** Shows that the state after one more lap has the general form. */
  close(registers: RegisterTerms): void {
    const path = this.#path;
    const { terms } = path;
    const next = this.#cellsFrom(this.summary.to.value).at(-1) as Expr;
    const counted = terms.plus(this.#counted, -1);
    for (const fact of this.#invariant(next, counted)) path.require(fact, "it walks past the end of a list");
    const count = this.#moved(this.#lap.count, next, counted);
    const failed = [
      ...this.#floors.filter((floor) => !path.implies(this.#isAtLeast(count, floor))),
      ...[...this.#stateAt(next, counted)]
        .filter(([register]) => !this.#dropped.has(`${this.#name} ${register.name}`))
        .filter(([register, term]) => !path.implies(terms.eq(term, registers.get(register) as Expr)))
        .map(([register]) => register.name),
    ];
    for (const guess of failed) this.#dropped.add(`${this.#name} ${guess}`);
    if (failed.length > 0) throw new GuessFails();
  }

  #isAtLeast(number: Expr, floor: number): Expr {
    const { terms } = this.#path;
    return terms.binary("leq", terms.constant(floor, NUMBER_BITS), number);
  }

  /** The cells that a step goes through, and the value that it comes to. */
  #cellsFrom(start: Expr): Expr[] {
    const cells = [start];
    while (cells.length <= this.#lap.length)
      cells.push(this.#memory.ask("cdr", cells.at(-1) as Expr, "before"));
    return cells;
  }

  #tagsFrom(start: Expr): number[] {
    const path = this.#path;
    const memory = this.#memory;
    return this.#cellsFrom(start)
      .slice(0, -1)
      .map((cell) => {
        path.require(memory.isCompound(cell, "before"), "it walks past the end of a list");
        return path.decide(path.terms.is(memory.ask("tag", cell, "before"), TAG.pair))
          ? TAG.pair
          : TAG.capsule;
      });
  }

  /** The count goes down and stays natural, so the loop ends, and the number of its steps is natural too. */
  #invariant(start: Expr, counted: Expr): Expr[] {
    const { terms } = this.#path;
    const cells = this.#cellsFrom(start);
    return [
      ...this.summary.tags.map((tag, at) =>
        terms.is(this.#memory.ask("tag", cells[at] as Expr, "before"), tag),
      ),
      terms.isNatural(this.#moved(this.#lap.count, start, counted)),
      terms.isNatural(counted),
    ];
  }

  #stateAt(start: Expr, counted: Expr): RegisterTerms {
    const termOf = (register: Register, term: Expr): Expr => {
      if (this.#dropped.has(`${this.#name} ${register.name}`))
        return this.#path.terms.unknown(`${register.name}_${this.#name}`, register.width);
      return term === this.#lap.before.get(register) ? term : this.#moved(term, start, counted);
    };
    return new Map(Array.from(this.#lap.after, ([register, term]) => [register, termOf(register, term)]));
  }

  /** The term as it would be, had the lap started at another cell and with another count. */
  #moved(term: Expr, start: Expr, counted: Expr): Expr {
    const { terms } = this.#path;
    const within = (part: Expr, field: Expr, replacement: Expr): Expr | undefined => {
      if (part.kind !== "slice" || field.kind !== "slice" || part.value !== field.value) return undefined;
      const low = part.low - field.low;
      return low >= 0 && low + part.width <= field.width
        ? terms.slice(replacement, low, part.width)
        : undefined;
    };
    const lap = this.#lap;
    return terms.evaluate(term, {
      values: new Map([
        [lap.start.value, start],
        [lap.counted, counted],
      ]),
      replace: (part) => within(part, lap.start.value, start) ?? within(part, lap.counted, counted),
      read: ({ name, width }, address) => {
        this.#memory.meet(address);
        return terms.lookUp(name, width, address);
      },
    });
  }
}
