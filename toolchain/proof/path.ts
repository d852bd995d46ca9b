/**
 * One way through an instruction: what has been assumed and decided so far.
 *
 * The code that follows a path is plain code, which calls `decide` where it needs to know. Where both answers are possible,
 * the other is noted, and that code is run again from the start to take it. So no state is ever copied.
 */
import type { Expr } from "../../rtl/hdl/expr.js";
import type { Solver } from "./solver.js";
import { negated, type Terms } from "./terms.js";

/** Thrown where the microcode does what it must not, unless the path's states turn out to be none, or none of its concern. */
export class Astray {
  constructor(
    readonly complaint: string,
    /** The value at fault, which leads to the row that made it. */
    readonly term?: Expr,
  ) {}
}

/** Thrown where the path goes beyond what is proved. */
export class Beyond {
  constructor(
    /** What is assumed instead, or how many laps of a loop have been followed. */
    readonly limit: string | number,
  ) {}
}

/** Thrown where the path turns out to have no states. */
export class Impossible {}

/** `true` and `false` were chosen, and the others followed from the facts. */
export type Trail = readonly (boolean | "must" | "cannot" | "may")[];

export class Path {
  readonly terms: Terms;
  readonly solver: Solver;
  readonly facts: Expr[] = [];
  /** How often it has had a choice. */
  forks = 0;
  readonly #trail: Trail[number][];
  readonly #others: Trail[];
  readonly #known = new Map<Expr, boolean>();
  #position = 0;

  /** It goes as `trail` says for as long as that lasts, and adds to `others` each turn that it passes up afterwards. */
  constructor(terms: Terms, solver: Solver, trail: Trail, others: Trail[]) {
    this.terms = terms;
    this.solver = solver;
    this.#trail = [...trail];
    this.#others = others;
  }

  assume(fact: Expr): void {
    if (this.#recall(fact) === true) return;
    this.facts.push(fact);
    this.#learn(fact, true);
  }

  /** Only a `thorough` decision asks Z3, so another may take a turn that cannot be taken. That costs a path, never a proof. */
  readonly decide = (flag: Expr, thorough = false): boolean => {
    const known = this.#recall(flag);
    if (known !== undefined) return known;
    const turn = this.#next(() => {
      if (!this.#isPossible(this.terms.not(flag), thorough)) return "must";
      return this.#isPossible(flag, thorough) ? this.#branch() : "cannot";
    });
    const holds = turn === true || turn === "must";
    this.assume(holds ? flag : this.terms.not(flag));
    return holds;
  };

  /** Like `assume`, for a fact that may leave the path with no states. */
  narrow(fact: Expr): void {
    if (this.implies(this.terms.not(fact), false)) throw new Impossible();
    this.assume(fact);
  }

  /** An answer that may depend on other paths, and so is kept for when this one is run again. */
  once(ask: () => boolean): boolean {
    return this.#next(() => (ask() ? "must" : "cannot")) === "must";
  }

  /** Either of two cases that no term tells apart. */
  fork(): boolean {
    return this.#next(() => this.#branch()) === true;
  }

  /** Whether the flag is high in all of the path's states. It does not split the path. */
  implies(flag: Expr, thorough = true): boolean {
    const known = this.#recall(flag);
    if (known !== undefined) return known;
    const holds =
      this.#next(() => (this.#isPossible(this.terms.not(flag), thorough) ? "may" : "must")) === "must";
    if (holds) this.#learn(flag, true);
    return holds;
  }

  require(flag: Expr, complaint: string, term?: Expr): void {
    if (!this.decide(flag, true)) throw new Astray(complaint, term);
  }

  #next(find: () => Trail[number]): Trail[number] {
    if (this.#position === this.#trail.length) this.#trail.push(find());
    const turn = this.#trail[this.#position++] as Trail[number];
    if (typeof turn === "boolean") this.forks++;
    return turn;
  }

  #branch(): boolean {
    this.#others.push([...this.#trail, false]);
    return true;
  }

  /**
   * Only the facts that share an unknown with the flag, at some remove, are looked at, so that the same question comes up on many paths.
   * Leaving facts out, like the solver's giving up, can only make more seem possible.
   */
  #isPossible(flag: Expr, thorough: boolean): boolean {
    const { terms, facts, solver } = this;
    const unknowns = new Set(terms.unknownsIn(flag));
    const spread = (): Expr[] => {
      const touching = facts.filter((fact) =>
        terms.unknownsIn(fact).some((unknown) => unknowns.has(unknown)),
      );
      for (const fact of touching) for (const unknown of terms.unknownsIn(fact)) unknowns.add(unknown);
      return [flag, ...touching];
    };
    const near = spread();
    if (solver.isRuledOut(near)) return false;
    let related = near;
    for (let size = 0; size !== related.length; related = spread()) size = related.length;
    if (related.length > near.length && solver.isRuledOut(related)) return false;
    return !thorough || solver.check(related) !== "unsat";
  }

  #learn(flag: Expr, holds: boolean): void {
    const opposite = negated(flag);
    if (opposite) return this.#learn(opposite, !holds);
    this.#known.set(flag, holds);
    if (flag.kind !== "binary" || flag.operator !== (holds ? "and" : "or")) return;
    this.#learn(flag.left, holds);
    this.#learn(flag.right, holds);
  }

  /** What follows from the flags that have been settled, by logic alone. */
  #recall(flag: Expr): boolean | undefined {
    if (flag.kind === "constant") return flag.value === 1;
    const opposite = negated(flag);
    const known = opposite ? this.#recall(opposite) : this.#known.get(flag);
    if (known !== undefined) return opposite ? !known : known;
    if (flag.kind !== "binary" || (flag.operator !== "and" && flag.operator !== "or")) return undefined;
    const settling = flag.operator === "or";
    const sides = [this.#recall(flag.left), this.#recall(flag.right)];
    return sides.includes(settling) ? settling : sides.includes(undefined) ? undefined : !settling;
  }
}
