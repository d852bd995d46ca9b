/** A chip with a program loaded and the button pressed. `Machine` puts a report on this; tests look inside it. */
import { type Image, instructionSetOf } from "../assembler/image.js";
import type { InstructionSet } from "../assembler/instructions.js";
import { type LoadOptions, load } from "../assembler/load.js";
import { refuse } from "../grammar/diagnostic.js";
import { calgary } from "../microcode/built-in.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { buildTestBench, type TestBench } from "../rtl/test-bench.js";
import { FastEngine, RegionCache } from "./fast/engine.js";
import { Heap } from "./heap.js";
import { type Engine, ReferenceCode, ReferenceEngine } from "./reference.js";
import { ChipState, StateLayout } from "./state.js";

export type EngineName = "fast" | "reference";

export interface SimulationOptions extends LoadOptions {
  /** Both engines give the same results and counts. The default is `fast`. */
  readonly engine?: EngineName;
  /** Lets arithmetic wrap at 28 bits, where it would otherwise fault. */
  readonly wrap?: boolean;
}

interface Design {
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly cells: number;
  readonly wrap: boolean;
  readonly bench: TestBench;
  readonly layout: StateLayout;
  readonly code: ReferenceCode;
  readonly regions: RegionCache;
}

const DESIGNS_KEPT = 8;
const recentDesigns: Design[] = [];

/** Generating code costs far more than a short run, so the last few circuits are kept. */
function designFor(microprogram: Microprogram, set: InstructionSet, cells: number, wrap: boolean): Design {
  const kept = recentDesigns.find(
    (design) =>
      design.microprogram === microprogram &&
      design.set === set &&
      design.cells === cells &&
      design.wrap === wrap,
  );
  if (kept) return kept;
  // Code made at run time must not get into the other dialect's routines, which trust the type checker.
  const opcodes = microprogram.opcodes.filter((opcode) => set.withOpcode(opcode));
  const bench = buildTestBench({ ...microprogram, opcodes }, cells, wrap);
  const layout = new StateLayout(bench);
  const design = {
    microprogram,
    set,
    cells,
    wrap,
    bench,
    layout,
    code: new ReferenceCode(bench, layout),
    regions: new RegionCache(bench, layout),
  };
  if (recentDesigns.push(design) > DESIGNS_KEPT) recentDesigns.shift();
  return design;
}

export class Simulation {
  readonly image: Image;
  readonly microprogram: Microprogram;
  readonly bench: TestBench;
  readonly state: ChipState;
  readonly reference: ReferenceEngine;
  readonly engine: Engine;
  readonly #symbols: readonly string[];

  constructor(image: Image, options: SimulationOptions = {}, microprogram: Microprogram = calgary()) {
    const { engine = "fast", wrap = false } = options;
    if (engine !== "fast" && engine !== "reference") refuse(`the engine is fast or reference, not ${engine}`);
    const initial = load(image, options);
    const { bench, layout, code, regions } = designFor(
      microprogram,
      instructionSetOf(image),
      initial.size,
      wrap,
    );
    this.image = image;
    this.microprogram = microprogram;
    this.bench = bench;
    this.state = new ChipState(layout);
    this.reference = new ReferenceEngine(code, this.state);
    this.engine =
      engine === "fast" ? new FastEngine(bench, this.state, this.reference, regions) : this.reference;
    this.#symbols = initial.symbols;

    const memory = this.state.words(bench.chip.memory);
    for (let address = 0; address < initial.size; address++) memory.set(address, initial.wordAt(address));
    this.state.set(bench.chip.control.mpc, microprogram.start);
  }

  get mpc(): number {
    return this.state.get(this.bench.chip.control.mpc);
  }

  /** Whether the collector is at work, so that memory may hold marks and reversed pointers. */
  get collecting(): boolean {
    return this.state.get(this.bench.resume) !== 0 && this.mpc !== this.microprogram.error;
  }

  /** A view of memory as it is now. Take a new one after running on. */
  heap(): Heap {
    return new Heap(this.bench.chip, this.state, this.#symbols);
  }
}
