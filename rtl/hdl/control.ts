/** Parts that any microcoded control unit has: a decoder for each field of the row, and a return stack. */
import {
  constant,
  type Expr,
  is,
  mux,
  type Register,
  register,
  select,
  type Update,
  update,
} from "./expr.js";

export interface Decoder<Name extends string> {
  readonly code: Expr;
  /** High when the field holds this code. */
  is(name: Name): Expr;
  /** Whether any row has this code. */
  isUsed(name: Name): boolean;
  /** A multiplexer steered by the field. It has no input for a code that no row uses. */
  choose(cases: Partial<Record<Name, Expr>>, otherwise: Expr): Expr;
}

/** A name's code is its place in `names`. `used` has what each row puts in the field. */
export function decoder<Name extends string>(
  code: Expr,
  names: readonly Name[],
  used: readonly Name[],
): Decoder<Name> {
  const present = new Set(used);
  return {
    code,
    is: (name) => is(code, names.indexOf(name)),
    isUsed: (name) => present.has(name),
    choose: (cases, otherwise) =>
      select(
        code,
        names.map((name) => (present.has(name) && cases[name]) || otherwise),
        otherwise,
      ),
  };
}

/** A shift register that fills with zeros. */
export class ReturnStack {
  readonly entries: readonly Register[];
  readonly #zero: Expr;

  constructor(depth: number, width: number) {
    this.entries = Array.from({ length: depth }, (_, at) => register(`return${at}`, width));
    this.#zero = constant(0, width);
  }

  at(depth: number): Expr {
    return this.entries[depth] ?? this.#zero;
  }

  updates(pushes: Expr, pushed: Expr, pops: Expr): Update[] {
    return this.entries.map((entry, depth) =>
      update(
        entry,
        mux(pushes, depth === 0 ? pushed : this.at(depth - 1), mux(pops, this.at(depth + 1), entry)),
      ),
    );
  }
}
