/** The reference engine: evaluates the circuit's graph afresh at every clock, and can show any signal. */
import type { Expr } from "../rtl/expr.js";
import { bitsOf, fitOf, meaningOf } from "../rtl/operators.js";
import { COUNTERS, type TestBench } from "../rtl/test-bench.js";
import type { ChipState } from "./state.js";

/** Why an engine came back: the cycles ran out, the chip is at rest, or a check of the next clock fails. */
export type Stop = "paused" | "halted" | "violated";

export interface Engine {
  /** Runs until the cycle count is `limit`. It may come back early, anywhere from `pause` on. */
  run(limit: number, pause?: number): Stop;
}

type Signal = () => number;

export class ReferenceEngine implements Engine {
  readonly #state: ChipState;
  readonly #signals = new Map<Expr, Signal>();
  readonly #halted: Signal;
  readonly #holds: Signal;
  readonly #clock: () => void;
  /** A wire keeps its value until this changes. */
  #moment = 0;

  constructor(bench: TestBench, state: ChipState) {
    this.#state = state;
    this.#halted = this.#signal(bench.halted);
    this.#holds = this.#signal(bench.holds);
    this.#clock = this.#clockOf(bench);
  }

  run(limit: number, pause: number = limit): Stop {
    const end = Math.min(limit, pause);
    for (;;) {
      this.#moment++;
      if (this.#halted()) return "halted";
      if (this.#state.counts.cycles >= end) return "paused";
      if (!this.#holds()) return "violated";
      this.#clock();
    }
  }

  /** A signal's value during the coming clock. */
  probe(expr: Expr): number {
    this.#moment++;
    return this.#signal(expr)();
  }

  /** One clock, whatever the checks say, and at rest too. */
  step(): void {
    this.#moment++;
    this.#clock();
  }

  /** Samples every input first, then latches them all, as a clock edge does. */
  #clockOf(bench: TestBench): () => void {
    const state = this.#state;
    const file = state.words(state.layout.registerFile);
    const latches = bench.updates.map(({ register, next }) => ({
      slot: state.layout.slotOf(register),
      next: this.#signal(next),
      value: 0,
    }));
    const ports = bench.writes.map(({ memory, enable, address, data }) => ({
      words: state.words(memory),
      enable: this.#signal(enable),
      address: this.#signal(address),
      data: this.#signal(data),
      at: -1,
      value: 0,
    }));
    const counters = COUNTERS.map((name) => ({ name, high: this.#signal(bench.counters[name]) }));
    return () => {
      for (const { name, high } of counters) if (high()) state.counts[name]++;
      for (const latch of latches) latch.value = latch.next();
      for (const port of ports) {
        port.at = port.enable() ? port.address() : -1;
        if (port.at >= 0) port.value = port.data();
      }
      for (const { slot, value } of latches) file.set(slot, value);
      for (const { words, at, value } of ports) if (at >= 0) words.set(at, value);
    };
  }

  #signal(expr: Expr): Signal {
    let signal = this.#signals.get(expr);
    if (!signal) {
      signal = this.#translate(expr);
      this.#signals.set(expr, signal);
    }
    return signal;
  }

  #translate(expr: Expr): Signal {
    const state = this.#state;
    switch (expr.kind) {
      case "constant": {
        const { value } = expr;
        return () => value;
      }
      case "register": {
        const [file, slot] = [state.words(state.layout.registerFile), state.layout.slotOf(expr)];
        return () => file.get(slot);
      }
      case "read": {
        const [words, address] = [state.words(expr.memory), this.#signal(expr.address)];
        return () => words.get(address());
      }
      case "wire": {
        const compute = this.#signal(expr.value);
        const last = { moment: -1, value: 0 };
        return () => {
          if (last.moment !== this.#moment) {
            last.value = compute();
            last.moment = this.#moment;
          }
          return last.value;
        };
      }
      case "slice": {
        const [value, low, width] = [this.#signal(expr.value), expr.low, expr.width];
        return () => bitsOf(value(), low, width);
      }
      case "concat": {
        const [high, low, scale] = [this.#signal(expr.high), this.#signal(expr.low), 2 ** expr.low.width];
        return () => high() * scale + low();
      }
      case "binary":
      case "fits": {
        const width = expr.left.width;
        const apply = expr.kind === "fits" ? fitOf(expr.operator, width) : meaningOf(expr.operator, width);
        const [left, right] = [this.#signal(expr.left), this.#signal(expr.right)];
        // Most of the graph is decoders, so their comparison is worth spelling out.
        if (expr.operator === "eq" && expr.right.kind === "constant") {
          const { value } = expr.right;
          return () => (left() === value ? 1 : 0);
        }
        if (expr.operator === "and" && width === 1) return () => left() && right();
        return () => apply(left(), right());
      }
      case "select": {
        const [index, otherwise] = [this.#signal(expr.index), this.#signal(expr.otherwise)];
        const cases = expr.cases.map((choice) => this.#signal(choice));
        return () => (cases[index()] ?? otherwise)();
      }
    }
  }
}
