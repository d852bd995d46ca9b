/** The reference engine: evaluates the circuit's whole graph at every clock, and can show any signal. */
import type { Expr } from "../../rtl/hdl/expr.js";
import type { Sequenced } from "../../rtl/hdl/sequenced.js";
import { Script } from "./script.js";
import type { State, StateLayout } from "./state.js";

/** Why an engine came back: the cycles ran out, the circuit is at rest, or a check of the next clock fails. */
export type Stop = "paused" | "halted" | "violated";

export interface Engine {
  /** Runs until the cycle count is `limit`. It may come back early, anywhere from `pause` on. */
  run(limit: number, pause?: number): Stop;
}

type Clock = (state: State, end: number, force: boolean) => Stop | undefined;
type Probe = (state: State) => number;

/** One clock. It samples every input first and then latches them all, as an edge does. */
function compileClock(circuit: Sequenced, layout: StateLayout): Clock {
  const script = new Script(layout);
  script.line(`if (!force && ${script.value(circuit.halted)}) return "halted";`);
  script.line(`if (tallies[0] >= end) return "paused";`);
  script.line(`if (!force && !${script.value(circuit.holds)}) return "violated";`);
  const edge = [
    "tallies[0]++;",
    ...Object.values(circuit.counters).map((signal, at) => `tallies[${at + 1}] += ${script.sample(signal)};`),
    ...circuit.updates.map(({ register, next }) => script.setRegister(register, script.sample(next))),
    ...circuit.writes.map(
      ({ memory, enable, address, data }) =>
        `if (${script.sample(enable)}) ${script.store(memory, script.sample(address), script.sample(data))}`,
    ),
  ];
  for (const line of edge) script.line(line);
  return script.compile<Clock>("end", "force");
}

/** The graph as JavaScript, which any number of runs can share. */
export class ReferenceCode {
  readonly circuit: Sequenced;
  readonly #layout: StateLayout;
  readonly #probes = new WeakMap<Expr, Probe>();
  #clock?: Clock;

  constructor(circuit: Sequenced, layout: StateLayout) {
    this.circuit = circuit;
    this.#layout = layout;
  }

  /** A run whose regions are all ready never asks for it. */
  get clock(): Clock {
    this.#clock ??= compileClock(this.circuit, this.#layout);
    return this.#clock;
  }

  probeOf(expr: Expr): Probe {
    let probe = this.#probes.get(expr);
    if (!probe) {
      const script = new Script(this.#layout);
      script.line(`return ${script.value(expr)};`);
      probe = script.compile<Probe>();
      this.#probes.set(expr, probe);
    }
    return probe;
  }
}

export class ReferenceEngine implements Engine {
  readonly #code: ReferenceCode;
  readonly #state: State;

  constructor(code: ReferenceCode, state: State) {
    this.#code = code;
    this.#state = state;
  }

  run(limit: number, pause: number = limit): Stop {
    const state = this.#state;
    const end = Math.min(limit, pause);
    if (state.cycle >= end) return this.probe(this.#code.circuit.halted) ? "halted" : "paused";
    for (const { clock } = this.#code; ; ) {
      const stop = clock(state, end, false);
      if (stop) return stop;
    }
  }

  /** A signal's value during the coming clock. */
  probe(expr: Expr): number {
    return this.#code.probeOf(expr)(this.#state);
  }

  /** One clock, whatever the checks say, and at rest too. */
  step(): void {
    this.#code.clock(this.#state, Number.POSITIVE_INFINITY, true);
  }
}
