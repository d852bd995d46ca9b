/**
 * Settles the easy questions, of which a proof asks tens of thousands: whether a value with this tag can be NIL, and the like.
 * The solver takes milliseconds over each. Here every bit of a term is a binary decision diagram (Bryant, 1986).
 *
 * What would make a large diagram, such as a product, is taken as unknown bits of its own, and so is each word of memory.
 * So "impossible" is always true, and "possible" may not be. `--smt2` writes out each "impossible" for another solver to confirm.
 */
import { type Expr, operandsOf } from "../../rtl/hdl/expr.js";
import { bitsOf } from "../../rtl/hdl/operators.js";
import { isUnknown } from "./terms.js";
import { TripleMap } from "./triples.js";

/** A node's number. */
type Diagram = number;

interface Node {
  readonly variable: number;
  readonly low: Diagram;
  readonly high: Diagram;
  /** Of those that it depends on. */
  readonly lastWord: number;
}

const FALSE: Diagram = 0;
const TRUE: Diagram = 1;

/** Two words are compared bit by bit only if no more than this many bits are unknown on both sides. */
const MOST_PAIRED_BITS = 4;

/** After every variable. */
const LAST = 2 ** 30 - 1;

/** The variables of word n are numbered from n times this. */
const WORD = 64;
const NO_WORD = -1;
const wordOf = (variable: number): number => Math.floor(variable / WORD);

export class Diagrams {
  readonly #nodes: Node[] = [FALSE, TRUE].map((leaf) => ({
    variable: LAST,
    low: leaf,
    high: leaf,
    lastWord: NO_WORD,
  }));
  readonly #unique = new TripleMap();
  readonly #choices = new TripleMap();
  readonly #bits = new Map<Expr, readonly Diagram[]>();
  readonly #inexact = new Set<Expr>();
  readonly #remainders = new TripleMap();
  #words = 0;

  /** Whether no arithmetic in it has been taken as unknown. */
  isExact(flag: Expr): boolean {
    this.#bitsOf(flag);
    return !this.#inexact.has(flag);
  }

  /**
   * The facts tie each cell to the one that points to it, which was met earlier. So the words are taken away from the latest back,
   * and each leaves behind what its facts say of the others. The whole conjunction is never made.
   */
  isPossible(facts: readonly Expr[]): boolean {
    const lastOf = (diagram: Diagram): number => (this.#nodes[diagram] as Node).lastWord;
    let open = facts.map((fact) => this.#bitsOf(fact)[0] as Diagram);
    while (!open.includes(FALSE)) {
      const word = Math.max(...open.map(lastOf));
      if (open.length <= 1 || word === NO_WORD) return true;
      const joined = open
        .filter((diagram) => lastOf(diagram) === word)
        .reduce((left, right) => this.#choose(left, right, FALSE));
      open = [...open.filter((diagram) => lastOf(diagram) < word), this.#without(word, joined)];
    }
    return false;
  }

  /** True where some value of its last word makes the diagram so. */
  #without(word: number, diagram: Diagram): Diagram {
    const { variable, low, high, lastWord } = this.#nodes[diagram] as Node;
    if (lastWord < word) return diagram;
    if (wordOf(variable) === word) return TRUE;
    return (
      this.#remainders.get(word, diagram, 0) ??
      this.#remainders.add(
        word,
        diagram,
        0,
        this.#node(variable, this.#without(word, low), this.#without(word, high)),
      )
    );
  }

  #node(variable: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return low;
    const known = this.#unique.get(variable, low, high);
    if (known !== undefined) return known;
    const lastWord = Math.max(
      wordOf(variable),
      (this.#nodes[low] as Node).lastWord,
      (this.#nodes[high] as Node).lastWord,
    );
    return this.#unique.add(variable, low, high, this.#nodes.push({ variable, low, high, lastWord }) - 1);
  }

  /** If, then and else, from which every other operation is made. */
  #choose(test: Diagram, yes: Diagram, no: Diagram): Diagram {
    if (test === TRUE || yes === no) return yes;
    if (test === FALSE) return no;
    if (yes === TRUE && no === FALSE) return test;
    const known = this.#choices.get(test, yes, no);
    if (known !== undefined) return known;
    const a = this.#nodes[test] as Node;
    const b = this.#nodes[yes] as Node;
    const c = this.#nodes[no] as Node;
    const first = Math.min(a.variable, b.variable, c.variable);
    const low = this.#choose(
      a.variable === first ? a.low : test,
      b.variable === first ? b.low : yes,
      c.variable === first ? c.low : no,
    );
    const high = this.#choose(
      a.variable === first ? a.high : test,
      b.variable === first ? b.high : yes,
      c.variable === first ? c.high : no,
    );
    return this.#choices.add(test, yes, no, this.#node(first, low, high));
  }

  #same(left: Diagram, right: Diagram): Diagram {
    return left === right ? TRUE : this.#choose(left, right, this.#choose(right, FALSE, TRUE));
  }

  /** The least significant first. */
  #bitsOf(term: Expr): readonly Diagram[] {
    let bits = this.#bits.get(term);
    if (!bits) {
      const exact = isUnknown(term) ? undefined : this.#compute(term);
      bits = exact ?? this.#newWord(term.width);
      if (!isUnknown(term) && (!exact || operandsOf(term).some((part) => this.#inexact.has(part))))
        this.#inexact.add(term);
      this.#bits.set(term, bits);
    }
    return bits;
  }

  /** Its top bits are its tag, and are tested first. */
  #newWord(width: number): Diagram[] {
    const end = WORD * ++this.#words;
    return Array.from({ length: width }, (_, at) => this.#node(end - 1 - at, FALSE, TRUE));
  }

  #compute(term: Expr): readonly Diagram[] | undefined {
    switch (term.kind) {
      case "constant":
        return Array.from({ length: term.width }, (_, at) => bitsOf(term.value, at, 1));
      case "slice":
        return this.#bitsOf(term.value).slice(term.low, term.low + term.width);
      case "concat":
        return [...this.#bitsOf(term.low), ...this.#bitsOf(term.high)];
      case "select": {
        const [index = FALSE, wider] = this.#bitsOf(term.index);
        if (wider !== undefined || term.cases.length !== 1) return undefined;
        const whenLow = this.#bitsOf(term.cases[0] as Expr);
        return this.#bitsOf(term.otherwise).map((bit, at) =>
          this.#choose(index, bit, whenLow[at] as Diagram),
        );
      }
      case "binary":
        return this.#operate(term.operator, this.#bitsOf(term.left), this.#bitsOf(term.right));
      default:
        return undefined;
    }
  }

  #operate(operator: string, left: readonly Diagram[], right: readonly Diagram[]): Diagram[] | undefined {
    const pairs = left.map((bit, at) => [bit, right[at] as Diagram] as const);
    if (operator === "and") return pairs.map(([a, b]) => this.#choose(a, b, FALSE));
    if (operator === "or") return pairs.map(([a, b]) => this.#choose(a, TRUE, b));
    if (pairs.filter(([a, b]) => a > TRUE && b > TRUE && a !== b).length > MOST_PAIRED_BITS) return undefined;
    if (operator === "eq")
      return [pairs.reduce((soFar, [a, b]) => this.#choose(this.#same(a, b), soFar, FALSE), TRUE)];
    if (operator === "leq") {
      // The highest bit in which they differ decides, and the sign bit the other way round.
      const isSign = (at: number): boolean => at === pairs.length - 1;
      return [
        pairs.reduce((soFar, [a, b], at) => this.#choose(this.#same(a, b), soFar, isSign(at) ? a : b), TRUE),
      ];
    }
    if (operator !== "add") return undefined;
    let carry = FALSE;
    return pairs.map(([a, b]) => {
      const sum = this.#same(this.#same(a, b), carry);
      carry = this.#choose(this.#same(a, b), a, carry);
      return sum;
    });
  }
}
