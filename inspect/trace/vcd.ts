/** Waveforms in the Value Change Dump format of IEEE 1364. A clock is 10 ns, and cycle n starts at 10n. */
import { type Expr, some } from "../../rtl/hdl/expr.js";
import type { Simulation } from "../../sim/simulation.js";

const PERIOD = 10;
const CLOCK_CODE = "!";

export class VcdWriter {
  readonly #simulation: Simulation;
  readonly #signals: { readonly name: string; readonly expr: Expr; readonly code: string; value?: number }[];

  constructor(simulation: Simulation) {
    const { core, events, instruction, mpc } = simulation.bench;
    const named: Record<string, Expr> = {
      mpc,
      ...core.waves,
      ...core.registers,
      ...Object.fromEntries(core.context.map((entry) => [entry.name, entry])),
      memory_write: some(...core.writes.map(({ enable }) => enable)),
      instruction,
      collecting: events.pausing,
    };
    this.#simulation = simulation;
    this.#signals = Object.entries(named).map(([name, expr], at) => ({
      name,
      expr,
      code: String.fromCharCode(65 + at),
    }));
  }

  header(): string {
    const variables = [
      `$var wire 1 ${CLOCK_CODE} clock $end`,
      ...this.#signals.map(
        ({ name, expr: { width }, code }) =>
          `$var wire ${width} ${code} ${name}${width > 1 ? ` [${width - 1}:0]` : ""} $end`,
      ),
    ];
    const scope = ["$scope module secd $end", ...variables, "$upscope $end"];
    return `${["$version secd-chip $end", "$timescale 1ns $end", ...scope, "$enddefinitions $end"].join("\n")}\n`;
  }

  /** The changes of the coming clock. */
  clock(): string {
    const { cycle, reference } = this.#simulation;
    let text = `#${cycle * PERIOD}\n1${CLOCK_CODE}\n`;
    for (const signal of this.#signals) {
      const value = reference.probe(signal.expr);
      if (value !== signal.value)
        text += signal.expr.width > 1 ? `b${value.toString(2)} ${signal.code}\n` : `${value}${signal.code}\n`;
      signal.value = value;
    }
    return `${text}#${(cycle + 0.5) * PERIOD}\n0${CLOCK_CODE}\n`;
  }

  /** Viewers refuse a file without values, so an empty window shows the chip as it stands. */
  end(): string {
    const { cycle } = this.#simulation;
    const isEmpty = this.#signals.every(({ value }) => value === undefined);
    return isEmpty ? `${this.clock()}#${(cycle + 1) * PERIOD}\n` : `#${cycle * PERIOD}\n`;
  }
}
