/**
 * The circuit, specialised to each row of the control store. With the microaddress known, the microinstruction
 * is a constant and the multiplexers fold away, which leaves a transfer or two.
 */
import type { Expr, Update, WritePort } from "../../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../../rtl/test-bench.js";
import { Folder, isConstant } from "./fold.js";

/** What a clock does, once it is known whether its test is taken. */
export interface Outcome {
  readonly updates: readonly Update[];
  readonly writes: readonly WritePort[];
  readonly counters: Readonly<Record<Counter, Expr>>;
}

export interface Row {
  readonly halted: boolean;
  readonly holds: Expr;
  /** Picks one of two outcomes. It is missing when there is only one. */
  readonly selector?: Expr;
  readonly outcomes: readonly Outcome[];
}

export class Rows {
  readonly bench: TestBench;
  readonly folder = new Folder();
  readonly #rows = new Map<number, Row>();

  constructor(bench: TestBench) {
    this.bench = bench;
  }

  at(address: number): Row {
    const row = this.#rows.get(address) ?? this.#specialise(address);
    this.#rows.set(address, row);
    return row;
  }

  #specialise(address: number): Row {
    const { chip, inputs, halted, holds } = this.bench;
    const rewriter = (...assumed: [Expr, number][]): ((expr: Expr) => Expr) => {
      const facts: [Expr, number][] = [
        [chip.control.mpc, address],
        ...inputs.map((pin): [Expr, number] => [pin, 0]),
        ...assumed,
      ];
      return this.folder.rewriter(
        new Map(facts.map(([expr, value]) => [expr, this.folder.constant(value, expr.width)])),
      );
    };
    const rewrite = rewriter();
    const taken = rewrite(chip.taken);
    const branches =
      taken.kind === "constant" ? [rewrite] : [0, 1].map((when) => rewriter([chip.taken, when]));
    return {
      halted: !isConstant(rewrite(halted), 0),
      holds: rewrite(holds),
      selector: taken.kind === "constant" ? undefined : taken,
      outcomes: branches.map((branch) => this.#outcome(branch)),
    };
  }

  #outcome(rewrite: (expr: Expr) => Expr): Outcome {
    const { updates, writes, counters } = this.bench;
    return {
      updates: updates
        .map(({ register, next }) => ({ register, next: rewrite(next) }))
        .filter(({ register, next }) => next !== rewrite(register)),
      writes: writes
        .filter(({ enable }) => !isConstant(rewrite(enable), 0))
        .map(({ memory, enable, address, data }) => ({
          memory,
          enable: rewrite(enable),
          address: rewrite(address),
          data: rewrite(data),
        })),
      counters: Object.fromEntries(
        COUNTERS.map((name) => [name, rewrite(counters[name])]),
      ) as Outcome["counters"],
    };
  }
}
