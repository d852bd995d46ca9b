/** The values that a rule works on in a proof: what the instruction found, and what the rule makes of that. */
import type { Kind, Walk, World } from "../../assembler/rules/apply.js";
import type { Change, FrameNote, Registers } from "../../assembler/rules/steps.js";
import type { Expr } from "../../rtl/hdl/expr.js";
import { unsigned } from "../../rtl/hdl/operators.js";
import { NUMBER_BITS, RESERVED_SYMBOLS, TAG } from "../../rtl/word.js";
import type { Calculation } from "../../values/arithmetic.js";
import { type Atom, NIL } from "../../values/value.js";
import type { Summary } from "./induction.js";
import { SummaryFails, type SymbolicMemory } from "./memory.js";
import { Astray, Beyond, type Path } from "./path.js";
import type { Run } from "./run.js";
import type { Terms } from "./terms.js";

export interface Made {
  readonly kind: "made";
  readonly tag: number;
  car: Meant;
  readonly cdr: Meant;
  readonly note?: FrameNote;
}

export type Meant =
  | { readonly kind: "old"; readonly value: Expr }
  | { readonly kind: "atom"; readonly tag: number; readonly payload: Expr }
  | Made
  /** The items that a loop has passed, in front of `rest`. */
  | { readonly kind: "passed"; readonly summary: Summary; readonly rest: Meant };

/** A rule that names its number of steps is followed this far, without taking that for a loop. */
const FURTHEST_NAMED = 100;
const MOST_CELLS_PASSED = 200;

const STEP_TAGS: Readonly<Record<Walk, readonly number[]>> = {
  drop: [TAG.pair],
  take: [TAG.pair],
  outward: [TAG.pair, TAG.capsule],
};

export const old = (value: Expr): Meant => ({ kind: "old", value });

export class SymbolicWorld implements World<Meant> {
  readonly #path: Path;
  readonly #terms: Terms;
  readonly #run: Run;
  readonly #memory: SymbolicMemory;
  /** The cells that the microcode has met. */
  readonly #met: ReadonlySet<Expr>;
  #cellsPassed = 0;

  constructor(run: Run) {
    this.#path = run.path;
    this.#terms = run.terms;
    this.#run = run;
    this.#memory = run.memory;
    this.#met = new Set(
      [...run.memory.pointers.values()]
        .filter(({ metAfter }) => metAfter !== undefined)
        .map(({ value }) => value),
    );
  }

  /** The registers as the rule finds them, and the code from the opcode on. */
  found(): [Registers<Meant>, here: Meant] {
    const run = this.#run;
    const { chip } = run.setting.bench;
    const named = (name: string): Meant => old(run.named(name, run.first));
    const [s, e, c, d] = [named("s"), named("e"), named("c"), named("d")];
    const here = old(run.first.get(run.setting.encoding.here) as Expr);
    const top = chip.top && this.#memory.pointerIn(run.named(chip.top, run.first));
    const stack = top && this.#path.decide(top.exists) ? this.cons(old(top.value), s) : s;
    return [{ s: stack, e, c: chip.overlapsFetch || run.start.isBetween ? c : this.cdr(here), d }, here];
  }

  tagOf(value: Meant): Expr {
    if (value.kind === "old") return this.#memory.ask("tag", value.value, "before");
    // Whether or not a loop took any steps, a pair comes first if one follows them.
    if (value.kind === "passed" && value.rest.kind !== "made") throw new SummaryFails();
    return this.#terms.constant(value.kind === "passed" ? TAG.pair : value.tag, 2);
  }

  payloadOf(atom: Meant): Expr {
    return atom.kind === "old"
      ? this.#memory.ask("payload", atom.value, "before", true)
      : (atom as { payload: Expr }).payload;
  }

  is(kind: Kind, value: Meant): boolean {
    const terms = this.#terms;
    const tag = this.tagOf(value);
    return this.#path.decide(kind === "atom" ? terms.slice(tag, 1, 1) : terms.is(tag, TAG[kind]));
  }

  atom(atom: Atom): Meant {
    const [tag, number] =
      typeof atom === "number" ? [TAG.number, atom] : [TAG.symbol, RESERVED_SYMBOLS.indexOf(atom)];
    return { kind: "atom", tag, payload: this.#terms.constant(unsigned(number, NUMBER_BITS), NUMBER_BITS) };
  }

  car(cell: Meant): Meant {
    return this.#field(cell, "car");
  }

  cdr(cell: Meant): Meant {
    return this.#field(cell, "cdr");
  }

  #field(cell: Meant, field: "car" | "cdr"): Meant {
    if (cell.kind === "old") return old(this.#memory.ask(field, cell.value, "before"));
    if (cell.kind === "passed") throw new SummaryFails();
    return cell.kind === "made" ? cell[field] : this.atom(NIL);
  }

  cons(car: Meant, cdr: Meant): Meant {
    return { kind: "made", tag: TAG.pair, car, cdr };
  }

  enclose(car: Meant, cdr: Meant): Meant {
    return { kind: "made", tag: TAG.capsule, car, cdr };
  }

  noted(list: Meant, note: FrameNote): Meant {
    return { ...(list as Made), note };
  }

  isNoted(dump: Meant, note: FrameNote): boolean {
    return dump.kind === "old" && this.#memory.meet(this.#memory.addressOf(dump.value))?.firstNote === note;
  }

  isSameAtom(left: Meant, right: Meant): boolean {
    const terms = this.#terms;
    if (!this.is("atom", right) || !this.is("atom", left)) return false;
    const haveSameTag = terms.eq(this.tagOf(left), this.tagOf(right));
    return this.#path.decide(terms.all(haveSameTag, terms.eq(this.payloadOf(left), this.payloadOf(right))));
  }

  isAtMost(left: Meant, right: Meant): boolean {
    return this.#path.decide(this.#terms.binary("leq", this.payloadOf(left), this.payloadOf(right)));
  }

  calculate(calculation: Calculation, left: Meant, right: Meant): Meant | undefined {
    const operands = [this.payloadOf(left), this.payloadOf(right)] as const;
    if (!this.#path.decide(this.#terms.fits(calculation, ...operands))) return undefined;
    return { kind: "atom", tag: TAG.number, payload: this.#terms.binary(calculation, ...operands) };
  }

  /** Goes a step at a time, but where a loop of the microcode went the same way, it takes that loop's steps all at once. */
  walk(walk: Walk, count: Meant, list: Meant): Meant | undefined {
    const path = this.#path;
    const terms = this.#terms;
    const passed: (Meant | Summary)[] = [];
    let left = this.payloadOf(count);
    let laps = left.kind === "constant" ? -FURTHEST_NAMED : 0;
    let rest = list;
    while (!path.decide(terms.is(left, 0))) {
      const summary = this.summaryFrom(rest);
      if (summary && `${summary.tags}` === `${STEP_TAGS[walk]}`) {
        passed.push(summary);
        left = terms.binary("sub", left, summary.steps);
        path.require(terms.isNatural(left), "it walks too far down a list");
        rest = old(summary.to.value);
        continue;
      }
      this.#countCell();
      if (this.isUnmet(rest)) this.#run.loops.allowLap(++laps);
      const cell = rest;
      for (const tag of STEP_TAGS[walk]) {
        if (!path.decide(terms.is(this.tagOf(rest), tag))) return undefined;
        rest = this.cdr(rest);
      }
      passed.push(this.car(cell));
      left = terms.plus(left, -1);
    }
    if (walk !== "take") return rest;
    return passed.reduceRight<Meant>(
      (tail, item) =>
        "kind" in item ? this.cons(item, tail) : { kind: "passed", summary: item, rest: tail },
      this.atom(NIL),
    );
  }

  summaryFrom(list: Meant): Summary | undefined {
    return this.#run.loops.summaries.find(({ from }) => list.kind === "old" && from.value === list.value);
  }

  isEqual(first: Meant, second: Meant): boolean | undefined {
    let laps = 0;
    const work: [Meant, Meant][] = [[first, second]];
    for (let next = work.pop(); next; next = work.pop()) {
      const [left, right] = next;
      if (!this.is("pair", left)) {
        if (!this.isSameAtom(left, right)) return false;
        continue;
      }
      if (!this.is("pair", right)) return this.is("atom", right) ? false : undefined;
      this.#countCell();
      if (this.isUnmet(left)) this.#run.loops.allowLap(++laps);
      work.push([this.cdr(left), this.cdr(right)], [this.car(left), this.car(right)]);
    }
    return true;
  }

  /** Cells that the microcode has met count as no laps, and they may form a ring. */
  #countCell(): void {
    if (++this.#cellsPassed > MOST_CELLS_PASSED)
      throw new Beyond(`its rule passes no more than ${MOST_CELLS_PASSED} cells`);
  }

  isUnmet(value: Meant): boolean {
    return value.kind === "old" && !this.#met.has(value.value);
  }

  /** What a value's cell holds once the rule has made its changes. */
  changed(value: Meant, changes: readonly Change<Meant>[]): Meant {
    return changes.reduce((content, { kind, target, value: put }): Meant => {
      if (!this.is(kind === "car" ? "pair" : "capsule", value) || !this.#isSameCell(value, target))
        return content;
      return kind === "recipe" ? put : this.cons(put, this.cdr(content));
    }, value);
  }

  #isSameCell(value: Meant, target: Meant): boolean {
    if (value.kind !== "old" || target.kind !== "old") return value === target;
    const memory = this.#memory;
    if (memory.pointerIn(value.value)?.role !== "value") return false;
    const isThere = this.#terms.eq(memory.addressOf(value.value), memory.addressOf(target.value));
    return this.#path.decide(this.#terms.all(memory.ask("hasCell", value.value), isThere));
  }

  /** Changes to the rule's own cells are made at once, and the others are given back. */
  commit(changes: readonly Change<Meant>[]): Change<Meant>[] {
    return changes.filter(({ kind, target, value }) => {
      if (kind === "recipe" && !this.is("capsule", target))
        throw new Beyond("what it overwrites is still a recipe");
      if (target.kind === "made" && kind === "car") target.car = value;
      else if (target.kind !== "old" || this.#memory.pointerIn(target.value)?.role !== "value")
        throw new Astray("its rule changes a cell of the stack in place, which a proof cannot follow");
      return target.kind === "old";
    });
  }
}
