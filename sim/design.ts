/** A circuit and the code generated for it, which runs of the same shape share. */
import type { InstructionSet } from "../assembler/instructions.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { all, type Expr, not } from "../rtl/hdl/expr.js";
import type { Sequenced } from "../rtl/hdl/sequenced.js";
import { buildTestBench } from "../rtl/test-bench/bench.js";
import { type Instrument, type Instrumented, withInstruments } from "../rtl/test-bench/instruments.js";
import { RegionCache } from "./engines/fast/cache.js";
import { ReferenceCode } from "./engines/reference.js";
import { StateLayout } from "./engines/state.js";

export interface Shape {
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly cells: number;
  readonly wrap: boolean;
  readonly instruments: readonly Instrument[];
}

export interface Generated {
  readonly circuit: Sequenced;
  readonly code: ReferenceCode;
  readonly regions: RegionCache;
}

export class Design {
  readonly shape: Shape;
  readonly bench: Instrumented;
  readonly layout: StateLayout;
  readonly plain: Generated;
  readonly #trapping = new WeakMap<Expr, Generated>();

  constructor(shape: Shape) {
    const { microprogram, set, cells, wrap, instruments } = shape;
    // Code made at run time must not get into the other dialect's routines, which trust the type checker.
    const opcodes = microprogram.opcodes.filter((opcode) => set.withOpcode(opcode));
    this.shape = shape;
    this.bench = withInstruments(buildTestBench({ ...microprogram, opcodes }, cells, wrap), instruments);
    this.layout = new StateLayout(this.bench);
    this.plain = this.#generate(this.bench);
  }

  /** The same circuit, with one more check: that `trap` is low. So both engines stop where it goes high. */
  trapping(trap: Expr): Generated {
    const { bench } = this;
    const generated =
      this.#trapping.get(trap) ?? this.#generate({ ...bench, holds: all(not(trap), bench.holds) });
    this.#trapping.set(trap, generated);
    return generated;
  }

  #generate(circuit: Sequenced): Generated {
    return {
      circuit,
      code: new ReferenceCode(circuit, this.layout),
      regions: new RegionCache(circuit, this.layout),
    };
  }
}

const DESIGNS_KEPT = 8;
const recent: Design[] = [];

/** Generating code costs far more than a short run, so the last few designs are kept. */
export function designFor(shape: Shape): Design {
  const isSame = ({ microprogram, set, cells, wrap, instruments }: Shape): boolean =>
    microprogram === shape.microprogram &&
    set === shape.set &&
    cells === shape.cells &&
    wrap === shape.wrap &&
    `${instruments}` === `${shape.instruments}`;
  const kept = recent.find((design) => isSame(design.shape));
  if (kept) return kept;
  const design = new Design(shape);
  if (recent.push(design) > DESIGNS_KEPT) recent.shift();
  return design;
}
