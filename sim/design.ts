/** A circuit and the code generated for it, which runs of the same shape share. */
import type { InstructionSet } from "../assembler/instructions.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { all, type Expr, not } from "../rtl/expr.js";
import { withProfiler } from "../rtl/profiler.js";
import { buildTestBench, type TestBench } from "../rtl/test-bench.js";
import { RegionCache } from "./fast/cache.js";
import { ReferenceCode } from "./reference.js";
import { StateLayout } from "./state.js";

export interface Shape {
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly cells: number;
  readonly wrap: boolean;
  readonly profiled: boolean;
}

export interface Generated {
  readonly bench: TestBench;
  readonly code: ReferenceCode;
  readonly regions: RegionCache;
}

export class Design {
  readonly shape: Shape;
  readonly layout: StateLayout;
  readonly plain: Generated;
  readonly #trapping = new WeakMap<Expr, Generated>();

  constructor(shape: Shape) {
    const { microprogram, set, cells, wrap, profiled } = shape;
    // Code made at run time must not get into the other dialect's routines, which trust the type checker.
    const opcodes = microprogram.opcodes.filter((opcode) => set.withOpcode(opcode));
    const bare = buildTestBench({ ...microprogram, opcodes }, cells, wrap);
    const bench = profiled ? withProfiler(bare) : bare;
    this.shape = shape;
    this.layout = new StateLayout(bench);
    this.plain = this.#generate(bench);
  }

  /** The same circuit, with one more check: that `trap` is low. So both engines stop where it goes high. */
  trapping(trap: Expr): Generated {
    const { bench } = this.plain;
    const generated =
      this.#trapping.get(trap) ?? this.#generate({ ...bench, holds: all(not(trap), bench.holds) }, trap);
    this.#trapping.set(trap, generated);
    return generated;
  }

  #generate(bench: TestBench, trap?: Expr): Generated {
    const regions = new RegionCache(bench, this.layout, trap && { trap, plain: this.plain.regions });
    return {
      bench,
      code: new ReferenceCode(bench, this.layout),
      regions,
    };
  }
}

const DESIGNS_KEPT = 8;
const recent: Design[] = [];

/** Generating code costs far more than a short run, so the last few designs are kept. */
export function designFor(shape: Shape): Design {
  const keys = Object.keys(shape) as (keyof Shape)[];
  const kept = recent.find((design) => keys.every((key) => design.shape[key] === shape[key]));
  if (kept) return kept;
  const design = new Design(shape);
  if (recent.push(design) > DESIGNS_KEPT) recent.shift();
  return design;
}
