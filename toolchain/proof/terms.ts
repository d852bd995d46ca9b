/**
 * Terms are the circuit's own expressions, over unknowns. An unknown is a register that no circuit has, or a read of a memory
 * that nothing writes. Equal terms are one object, so most of a proof is `===`, and never reaches the solver.
 */
import { type Expr, type Memory, operandsOf, register } from "../../rtl/hdl/expr.js";
import type { Arithmetic, Operator } from "../../rtl/hdl/operators.js";
import { NUMBER_BITS } from "../../rtl/word.js";
import { Folder, isConstant, rebuilt } from "../../sim/engines/fast/fold.js";

/** How an expression is to be read. */
export interface Reading {
  /** What a part stands for, if that is given or has been worked out. */
  readonly values: Map<Expr, Expr>;
  read(memory: Memory, address: Expr): Expr;
  /** Settles which way a multiplexer goes. Without it, both ways stay in the term. */
  decide?(flag: Expr): boolean;
  /** Like `values`, for what cannot be listed. */
  replace?(part: Expr): Expr | undefined;
}

export class Terms {
  readonly #folder = new Folder();
  readonly #unknowns = new Map<string, Expr>();
  readonly #memories = new Map<string, Memory>();
  readonly #dependencies = new Map<Expr, readonly Expr[]>();
  readonly low: Expr = this.constant(0, 1);
  readonly high: Expr = this.constant(1, 1);

  id(term: Expr): number {
    return this.#folder.id(term);
  }

  constant(value: number, width: number): Expr {
    return this.#folder.constant(value, width);
  }

  unknown(name: string, width: number): Expr {
    const known = this.#unknowns.get(name) ?? register(name, width);
    this.#unknowns.set(name, known);
    return known;
  }

  /** An unknown function of the address. */
  lookUp(name: string, width: number, address: Expr): Expr {
    const memory = this.#memories.get(name) ?? { name, width, size: 2 ** address.width };
    this.#memories.set(name, memory);
    return this.#folder.read({ memory }, address);
  }

  slice(term: Expr, low: number, width: number): Expr {
    return this.#folder.slice(term, low, width);
  }

  /** A value that was taken apart and put together again is the same term. */
  concat(high: Expr, low: Expr): Expr {
    if (
      high.kind === "slice" &&
      low.kind === "slice" &&
      high.value === low.value &&
      high.low === low.low + low.width
    )
      return this.slice(low.value, low.low, high.width + low.width);
    return this.#folder.concat(high, low);
  }

  eq(left: Expr, right: Expr): Expr {
    if (left === right) return this.high;
    if (left.kind === "constant" && right.kind !== "constant") return this.eq(right, left);
    if (left.width === 1 && right.kind === "constant" && left.kind !== "constant")
      return right.value === 1 ? left : this.not(left);
    // Field by field, a tag that is known settles the matter at once, and whole words are compared as their parts are.
    const joined = left.kind === "concat" ? left : right.kind === "concat" ? right : undefined;
    const split = joined?.low.width ?? NUMBER_BITS;
    if (left.width <= split) return this.#folder.binary("eq", ...this.#inOrder("eq", left, right));
    const part = (low: number, width: number): Expr =>
      this.eq(this.slice(left, low, width), this.slice(right, low, width));
    return this.all(part(split, left.width - split), part(0, split));
  }

  is(term: Expr, value: number): Expr {
    return this.eq(term, this.constant(value, term.width));
  }

  not(flag: Expr): Expr {
    return negated(flag) ?? this.#folder.binary("eq", flag, this.low);
  }

  all(...flags: Expr[]): Expr {
    return flags.reduce((left, right) => this.#folder.binary("and", left, right), this.high);
  }

  some(...flags: Expr[]): Expr {
    return flags.reduce((left, right) => this.#folder.binary("or", left, right), this.low);
  }

  implies(premise: Expr, conclusion: Expr): Expr {
    return this.some(this.not(premise), conclusion);
  }

  /** Unsigned. */
  isBelow(term: Expr, limit: number): Expr {
    return this.binary("leq", this.concat(this.low, term), this.constant(limit - 1, term.width + 1));
  }

  isNatural(number: Expr): Expr {
    return this.not(this.slice(number, number.width - 1, 1));
  }

  plus(term: Expr, amount: number): Expr {
    return this.binary("add", term, this.constant((amount + 2 ** term.width) % 2 ** term.width, term.width));
  }

  binary(operator: Operator, first: Expr, second: Expr): Expr {
    if (operator === "eq") return this.eq(first, second);
    if (operator === "sub" && second.kind === "constant") return this.plus(first, -second.value);
    // A count, less the steps that a loop has taken, is what the loop has left.
    const [base, offset] =
      first.kind === "binary" && first.operator === "add" ? [first.left, first.right] : [first];
    if (operator === "sub" && second.kind === "binary" && second.operator === "sub" && second.left === base)
      return offset ? this.binary("add", second.right, offset) : second.right;
    const sum = this.#folder.binary(operator, ...this.#inOrder(operator, first, second));
    return sum.kind === "binary" && sum.operator === "add" && isConstant(sum.right, 0) ? sum.left : sum;
  }

  fits(operator: Arithmetic, first: Expr, second: Expr): Expr {
    const [left, right] = this.#inOrder(operator, first, second);
    return operator === "add" && isConstant(right, 0) ? this.high : this.#folder.fits(operator, left, right);
  }

  select(index: Expr, cases: readonly Expr[], otherwise: Expr): Expr {
    return this.#folder.select(index, cases, otherwise);
  }

  /** No solver can show in time that multiplication commutes, so whatever commutes has one spelling. */
  #inOrder(operator: Operator, first: Expr, second: Expr): [Expr, Expr] {
    const commutes = ["add", "mul", "eq"].includes(operator) && second.kind !== "constant";
    return commutes && (first.kind === "constant" || this.id(first) > this.id(second))
      ? [second, first]
      : [first, second];
  }

  evaluate(expr: Expr, reading: Reading): Expr {
    let term = reading.values.get(expr);
    if (!term) {
      term = reading.replace?.(expr) ?? this.#compute(expr, reading);
      reading.values.set(expr, term);
    }
    return term;
  }

  #compute(expr: Expr, reading: Reading): Expr {
    const of = (part: Expr): Expr => this.evaluate(part, reading);
    if (expr.kind === "read") return reading.read(expr.memory, of(expr.address));
    const { decide } = reading;
    if (expr.kind !== "select" || !decide || of(expr.index).kind === "constant")
      return rebuilt(expr, of, this);
    return of(expr.cases.find((_, at) => decide(this.is(of(expr.index), at))) ?? expr.otherwise);
  }

  /** The unknowns that a term is made of. A word of memory is one, whatever its address is made of. */
  unknownsIn(term: Expr): readonly Expr[] {
    let found = this.#dependencies.get(term);
    if (!found) {
      found = isUnknown(term)
        ? [term]
        : [...new Set(operandsOf(term).flatMap((part) => this.unknownsIn(part)))];
      this.#dependencies.set(term, found);
    }
    return found;
  }
}

export function isUnknown({ kind }: Expr): boolean {
  return kind === "register" || kind === "read";
}

/** What a flag is the negation of, if it is one. */
export function negated(flag: Expr): Expr | undefined {
  const isNegation =
    flag.kind === "binary" && flag.operator === "eq" && flag.left.width === 1 && isConstant(flag.right, 0);
  return isNegation ? flag.left : undefined;
}
