/** When an Oxford program reads each token of its input, so that a console can show that among the output. */
import type { Image } from "../../assembler/image/image.js";
import type { OxfordToken } from "../../grammar/oxford.js";
import { textOf } from "../../grammar/source.js";
import { type Expr, lookUp } from "../../rtl/hdl/expr.js";
import { Machine, type RunOptions } from "../../sim/machine.js";
import type { Work } from "../../sim/work.js";
import type { Piece } from "./transcript.js";

/** It runs the program a second time, only ever forwards, and only while there is input left. */
export class Echo {
  readonly #machine: Machine;
  readonly #asks: Expr;
  /** Object code comes before the arguments, and is read in the same way. */
  readonly #codeLength: number;
  readonly #read: Piece[] = [];

  constructor(image: Image, options: RunOptions) {
    this.#machine = new Machine(image, { ...options, onOutput: () => {} });
    const { bench, microprogram } = this.#machine.simulation;
    const { rows } = microprogram;
    // The chip is served as soon as it comes to such a row, so it must be caught a clock before.
    this.#asks = lookUp(
      bench.core.nextMpc,
      rows.map(({ asks }) => asks === "get"),
    );
    this.#codeLength = image.input?.length ?? 0;
  }

  *upTo(cycle: number): Work<Piece[]> {
    const machine = this.#machine;
    const { simulation, port, slice } = machine;
    const waiting = (): OxfordToken | undefined => port?.terminal.input.peek();
    for (let token = waiting(); token && simulation.cycle < cycle && machine.status === "running"; yield) {
      if (machine.advance(cycle, simulation.cycle + slice, this.#asks)) machine.advance(simulation.cycle + 1);
      const next = waiting();
      if (next?.span.start !== token.span.start && token.span.start >= this.#codeLength)
        this.#read.push([simulation.cycle, textOf(token.span)]);
      token = next;
    }
    return this.#read.filter(([readAt]) => readAt <= cycle);
  }
}
