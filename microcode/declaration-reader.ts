/** Reads the declarations that stand on lines of their own, and settles which count where files include one another. */
import { refuse } from "../grammar/diagnostic.js";
import type { Said } from "../grammar/micro-tree.js";
import { placeName, placeOf } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import { type Bound, boundsOf, type CellSet, type Collector, type Range } from "../rtl/collector.js";
import { declares, onlyOperand, type Placed } from "./gather.js";
import { oneOf } from "./row.js";
import { isBuiltInSource } from "./sources.js";

type Declared = Said & Placed;

const SET_KINDS = ["list", "runs", "range", "unmarked"] as const;
const ANY_SET = "list, runs, range or unmarked";

function inOneFile(left: Said, right: Said): boolean {
  return left.name.source === right.name.source;
}

function refuseRepeat(said: Said, first: Said, what: string = said.name.text): never {
  return refuse(`${what} is declared twice`, said.name, `the other is at ${placeName(placeOf(first.name))}`);
}

function refuseRepeats(all: readonly Said[], keyOf: (said: Said) => string): void {
  for (const said of all) {
    const first = all.find((other) => inOneFile(other, said) && keyOf(other) === keyOf(said));
    if (first && first !== said) refuseRepeat(said, first, keyOf(said));
  }
}

export class DeclarationReader {
  readonly #statements: readonly Placed[];
  readonly #registers: readonly string[];

  constructor(statements: readonly Placed[], registers: readonly string[]) {
    this.#statements = statements;
    this.#registers = registers;
  }

  all(name: string): Declared[] {
    return this.#statements.filter((statement) => declares(statement, name));
  }

  /** Refuses two in one file that have the same key. */
  distinct(name: string, keyOf: (said: Said) => string = () => name): Declared[] {
    const all = this.all(name);
    refuseRepeats(all, keyOf);
    return all;
  }

  one<Result>(name: string, read: (said: Said) => Result): Result | undefined {
    const [said] = this.#inForce(this.distinct(name));
    return said && read(said);
  }

  /** A file's sets take the place of those that it inherits. But runs are used through a range, so they are added to it. */
  freeSets(): CellSet[] {
    const all = this.distinct(".free", (said) => `the set of free cells at ${boundsOf(this.cells(said))[0]}`);
    const isRuns = (said: Said): boolean => this.cells(said).kind === "runs";
    const own = this.#inForce(all);
    const inherited = own.every(isRuns) ? this.#inForce(all.filter((said) => !isRuns(said))) : [];
    return [...inherited, ...own].map((said) => this.cells(said));
  }

  pointers(): string[] {
    const oneByOne = this.all(".pointer").flatMap((said) => {
      if (said.operands.length === 0) refuse(".pointer needs a register", said.name);
      return said.operands.map((word) => ({ ...said, name: word }));
    });
    refuseRepeats(oneByOne, ({ name }) => `the pointer ${name.value}`);
    return [...new Set(oneByOne.map(({ name }) => this.register(name)))];
  }

  register(word: Token): string {
    return oneOf(this.#registers, word, "a register that the rows use");
  }

  range({ name }: Said, [first, second, extra]: readonly Token[]): Range {
    if (!first || !second || extra)
      refuse(`${name.text} needs two addresses: each a register, a number or num`, extra ?? name);
    const bound = (word: Token): Bound =>
      word.type === "number" ? Number(word.value) : word.value === "num" ? "num" : this.register(word);
    const [from, to] = [bound(first), bound(second)];
    const isBackwards = typeof from === "number" && typeof to === "number" && from > to;
    if (isBackwards || from === to || from === "num" || to === 0)
      refuse(`no cell can be from ${first.text} up to ${second.text}`, first);
    return { from, to };
  }

  cells(said: Said): CellSet {
    const [word = refuse(`${said.name.text} needs ${ANY_SET}`, said.name), ...operands] = said.operands;
    const kind = oneOf(SET_KINDS, word, ANY_SET);
    if (kind === "range") return { kind, ...this.range(said, operands) };
    const register = this.register(onlyOperand({ name: word, operands }, "one register"));
    return kind === "unmarked" ? { kind, below: register } : { kind, head: register };
  }

  stress({ name, operands: [register, value, extra] }: Said): Collector["stress"] {
    if (!register || value?.type !== "number" || extra) refuse(".stress takes a register and a number", name);
    return { register: this.register(register), value: Number(value.value) };
  }

  /** Those of one file. A user's word counts for more than a built-in file's, and otherwise the last does. */
  #inForce(all: readonly Declared[]): Declared[] {
    const users = all.filter(({ name }) => !isBuiltInSource(name.source));
    const last = users.at(-1) ?? all.at(-1);
    if (!last) return [];
    // A file may overrule one that it includes, but not the other way round.
    const overruled = users.find(
      (said) => !inOneFile(said, last) && said.collectorDepth < last.collectorDepth,
    );
    if (overruled) refuseRepeat(overruled, last);
    return all.filter((said) => inOneFile(said, last));
  }
}
