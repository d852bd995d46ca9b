/** Terms as SMT-LIB, in the logic of bit-vectors with unknown functions. */
import type { Expr } from "../../rtl/hdl/expr.js";
import type { Arithmetic } from "../../rtl/hdl/operators.js";
import { negated } from "./terms.js";

export const LOGIC = "(set-logic QF_UFBV)";

const OPERATORS = {
  add: "bvadd",
  sub: "bvsub",
  mul: "bvmul",
  div: "bvsdiv",
  rem: "bvsrem",
  and: "bvand",
  or: "bvor",
} as const;

const number = (value: number, width: number): string => `(_ bv${value} ${width})`;
const sort = (width: number): string => `(_ BitVec ${width})`;

function calculation(operator: keyof typeof OPERATORS, left: string, right: string, width: number): string {
  // The graph takes a divisor of 0 as 1.
  const divides = operator === "div" || operator === "rem";
  const second = divides ? `(ite (= ${right} ${number(0, width)}) ${number(1, width)} ${right})` : right;
  return `(${OPERATORS[operator]} ${left} ${second})`;
}

function fitting(operator: Arithmetic, left: string, right: string, width: number): string {
  if (operator === "rem") return "true";
  if (operator === "div")
    return `(not (and (= ${left} ${number(2 ** (width - 1), width)}) (= ${right} ${number(2 ** width - 1, width)})))`;
  const wide = (text: string): string => `((_ sign_extend ${operator === "mul" ? width : 1}) ${text})`;
  return `(= (${OPERATORS[operator]} ${wide(left)} ${wide(right)}) ${wide(calculation(operator, left, right, width))})`;
}

/** Writes one query. Its names follow the order in which parts are met, so two queries of the same shape have the same text. */
export class Query {
  readonly #lines: string[] = [];
  readonly #names = new Map<Expr, string>();
  readonly #functions = new Set<string>();
  readonly #isLoose: boolean;

  /** A loose one takes each word of memory as an unknown of its own, and so forgets that one address has one word. */
  constructor(facts: readonly Expr[], isLoose = false) {
    this.#isLoose = isLoose;
    for (const fact of facts) this.#lines.push(`(assert ${this.#formula(fact)})`);
  }

  /** Asks whether the facts can all hold together. */
  get text(): string {
    return `${this.#lines.join("\n")}\n(check-sat)`;
  }

  /** How a term is written. Any definitions that it needs are added to the text. */
  bits(term: Expr): string {
    if (term.kind === "constant") return number(term.value, term.width);
    if (term.kind === "slice")
      return `((_ extract ${term.low + term.width - 1} ${term.low}) ${this.bits(term.value)})`;
    let name = this.#names.get(term);
    if (!name) {
      const isUnknown = term.kind === "register" || (term.kind === "read" && this.#isLoose);
      const body = isUnknown ? undefined : this.#body(term);
      name = term.kind === "register" && !this.#isLoose ? term.name : `t${this.#names.size}`;
      this.#names.set(term, name);
      this.#lines.push(
        body
          ? `(define-fun ${name} () ${sort(term.width)} ${body})`
          : `(declare-const ${name} ${sort(term.width)})`,
      );
    }
    return name;
  }

  #formula(flag: Expr): string {
    return this.#truth(flag) ?? `(= ${this.bits(flag)} #b1)`;
  }

  /** Undefined for a term that is not a truth value by nature. */
  #truth(term: Expr): string | undefined {
    const opposite = negated(term);
    if (opposite) return `(not ${this.#formula(opposite)})`;
    if (term.kind === "fits")
      return fitting(term.operator, this.bits(term.left), this.bits(term.right), term.left.width);
    if (term.kind !== "binary" || term.width !== 1) return undefined;
    if (term.operator === "eq") return `(= ${this.bits(term.left)} ${this.bits(term.right)})`;
    if (term.operator === "leq") return `(bvsle ${this.bits(term.left)} ${this.bits(term.right)})`;
    if (term.operator !== "and" && term.operator !== "or") return undefined;
    return `(${term.operator} ${this.#formula(term.left)} ${this.#formula(term.right)})`;
  }

  #body(term: Expr): string {
    const truth = this.#truth(term);
    if (truth) return `(ite ${truth} #b1 #b0)`;
    switch (term.kind) {
      case "read": {
        const { memory, address, width } = term;
        if (!this.#functions.has(memory.name))
          this.#lines.push(`(declare-fun ${memory.name} (${sort(address.width)}) ${sort(width)})`);
        this.#functions.add(memory.name);
        return `(${memory.name} ${this.bits(address)})`;
      }
      case "concat":
        return `(concat ${this.bits(term.high)} ${this.bits(term.low)})`;
      case "binary":
        return calculation(
          term.operator as keyof typeof OPERATORS,
          this.bits(term.left),
          this.bits(term.right),
          term.width,
        );
      case "select": {
        const { index, cases, otherwise } = term;
        const isAt = (at: number): string =>
          index.width === 1 && at === 0
            ? `(not ${this.#formula(index)})`
            : `(= ${this.bits(index)} ${number(at, index.width)})`;
        return cases.reduceRight(
          (rest, choice, at) => `(ite ${isAt(at)} ${this.bits(choice)} ${rest})`,
          this.bits(otherwise),
        );
      }
      default:
        throw new RangeError(`a term has no ${term.kind}`);
    }
  }
}
