/** A circuit and the code generated for it, which runs of the same shape share. */

import { CLASSIC_SET, type InstructionSet } from "../assembler/instructions/classic.js";
import { TYPED_SET } from "../assembler/instructions/typed.js";
import { assembledMicrocode } from "../microcode/built-in.js";
import { CATALOGUES, type Catalogue } from "../microcode/catalogue.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { all, type Expr, not } from "../rtl/hdl/expr.js";
import type { Sequenced } from "../rtl/hdl/sequenced.js";
import { buildTestBench } from "../rtl/test-bench/bench.js";
import { type Instrument, type Instrumented, withInstruments } from "../rtl/test-bench/instruments.js";
import { CALGARY_CELLS } from "../rtl/word.js";
import { RegionCache } from "./engines/fast/cache.js";
import { packRegions } from "./engines/fast/ready.js";
import { ReferenceCode } from "./engines/reference.js";
import { StateLayout } from "./engines/state.js";
import { REGIONS } from "./regions.stored.generated.js";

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

/** The instruction sets for which the build generates regions. */
const READY_SETS: readonly InstructionSet[] = [CLASSIC_SET, TYPED_SET];

/** Tells apart all shapes of the built-in microprograms. A user's has no name, whatever its file is called. */
function nameOf({ microprogram, set, cells, wrap, instruments }: Shape): string {
  const { name, collector } = microprogram;
  return microprogram === assembledMicrocode(name, collector.name)
    ? [name, collector.name, READY_SETS.indexOf(set), cells, wrap, ...instruments].join(" ")
    : "";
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
    this.plain = this.#generate(this.bench, REGIONS.get(nameOf(shape)));
  }

  /** The same circuit, with one more check: that `trap` is low. So both engines stop where it goes high. */
  trapping(trap: Expr): Generated {
    const { bench } = this;
    const generated =
      this.#trapping.get(trap) ?? this.#generate({ ...bench, holds: all(not(trap), bench.holds) });
    this.#trapping.set(trap, generated);
    return generated;
  }

  #generate(circuit: Sequenced, stored?: string): Generated {
    return {
      circuit,
      code: new ReferenceCode(circuit, this.layout),
      regions: new RegionCache(circuit, this.layout, stored),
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

/** Each microprogram as a run with no options has it. The chip's own also comes with each collector, for classic code. */
function readyShapes({ microprograms, collectors }: Catalogue): Shape[] {
  const plain = (microprogram: Microprogram): Shape => ({
    microprogram,
    set: CLASSIC_SET,
    cells: CALGARY_CELLS,
    wrap: false,
    instruments: [],
  });
  const usual = microprograms.flatMap((name) => assembledMicrocode(name) ?? []).map(plain);
  const exchanged = collectors
    .flatMap((collector) => assembledMicrocode(microprograms[0], collector) ?? [])
    .filter((microprogram) => microprogram !== usual[0]?.microprogram);
  return [...READY_SETS.flatMap((set) => usual.map((shape) => ({ ...shape, set }))), ...exchanged.map(plain)];
}

/** For the build. */
export function readyRegions(): [name: string, packed: string][] {
  return [...CATALOGUES.values()].flatMap(readyShapes).map((shape) => {
    const { bench, layout } = new Design(shape);
    return [nameOf(shape), packRegions(bench, layout, shape.microprogram.start)];
  });
}
