/**
 * The circuit, specialised to each row of the control store. With the microaddress known, the microinstruction
 * is a constant and the multiplexers fold away, which leaves a few transfers and perhaps a decision.
 */
import type { Expr, Update, WritePort } from "../../../rtl/hdl/expr.js";
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import { Folder, isConstant, type Rewrite } from "./fold.js";

/** What a clock does, once its decisions are made. Its checks come after those too, since a decision often settles one. */
export interface Outcome {
  readonly holds: Expr;
  readonly updates: readonly Update[];
  readonly writes: readonly WritePort[];
  readonly counted: readonly string[];
}

/** A leaf, or the ways to go on when a flag is low and when it is high. */
export type Plan<Leaf> =
  { readonly leaf: Leaf } | { readonly flag: Expr; readonly ways: readonly [Plan<Leaf>, Plan<Leaf>] };

export interface Row {
  readonly halted: boolean;
  readonly plan: Plan<Outcome>;
}

interface Effects extends Pick<Sequenced, "holds" | "updates" | "writes"> {
  readonly counters: readonly (readonly [name: string, signal: Expr])[];
}

/** Deciding a flag settles its negation too. */
function withoutNegation(flag: Expr): Expr {
  const isNegation =
    flag.kind === "binary" &&
    flag.operator === "eq" &&
    flag.left.width === 1 &&
    flag.right.kind === "constant";
  return isNegation ? withoutNegation(flag.left) : flag;
}

export class Rows {
  readonly circuit: Sequenced;
  readonly folder = new Folder();
  readonly #rows = new Map<string, Row>();

  constructor(circuit: Sequenced) {
    this.circuit = circuit;
  }

  /** `modes` has a value for each of the circuit's. */
  at(address: number, modes: readonly number[]): Row {
    const key = `${address} ${modes}`;
    const row = this.#rows.get(key) ?? this.#specialise(address, modes);
    this.#rows.set(key, row);
    return row;
  }

  #specialise(address: number, values: readonly number[]): Row {
    const { mpc, modes, inputs, halted, holds, updates, writes, counters } = this.circuit;
    const facts = new Map<Expr, Expr>([[mpc, this.folder.constant(address, mpc.width)]]);
    for (const [at, register] of [...modes, ...inputs].entries())
      facts.set(register, this.folder.constant(values[at] ?? 0, register.width));
    const rewrite = this.folder.rewriter(facts);
    return {
      halted: !isConstant(rewrite(halted), 0),
      plan: this.#plan({ holds, updates, writes, counters: Object.entries(counters) }, rewrite),
    };
  }

  /** Decides flags until the next row, the counts and all but the seldom writes depend on none. */
  #plan(effects: Effects, rewrite: Rewrite): Plan<Outcome> {
    const holds = rewrite(effects.holds);
    const updates = effects.updates
      .map(({ register, next }) => ({ register, next: rewrite(next) }))
      .filter(({ register, next }) => next !== rewrite(register) || register === this.circuit.mpc);
    const writes = effects.writes.flatMap((port) => {
      const enable = rewrite(port.enable);
      return isConstant(enable, 0)
        ? []
        : [{ ...port, enable, address: rewrite(port.address), data: rewrite(port.data) }];
    });
    const counters = effects.counters
      .map(([name, signal]) => [name, rewrite(signal)] as const)
      .filter(([, signal]) => !isConstant(signal, 0));

    const nextRow = updates.find(({ register }) => register === this.circuit.mpc)?.next;
    const open =
      nextRow?.kind === "select" && nextRow.index.width === 1
        ? nextRow.index
        : [
            ...writes.flatMap(({ enable, isSeldom }) => (isSeldom ? [] : [enable])),
            ...counters.map(([, signal]) => signal),
          ].find(({ kind }) => kind !== "constant");
    if (!open) return { leaf: { holds, updates, writes, counted: counters.map(([name]) => name) } };
    const flag = withoutNegation(open);
    const way = (value: number): Plan<Outcome> =>
      this.#plan(
        { holds, updates, writes, counters },
        this.folder.substituter(new Map([[flag, this.folder.constant(value, 1)]])),
      );
    return { flag, ways: [way(0), way(1)] };
  }
}
