/** A chip with a program loaded and the button pressed. `Machine` puts a report on this. */

import { instructionsIn, sitesOf } from "../assembler/code-map.js";
import { type Image, instructionSetOf } from "../assembler/image.js";
import { FIRST_OWN_OPCODE, type InstructionSet, type InstructionSpec } from "../assembler/instructions.js";
import { type LoadOptions, load } from "../assembler/load.js";
import { type Diagnostic, diagnose, refuse } from "../grammar/diagnostic.js";
import { calgary } from "../microcode/built-in.js";
import type { Microprogram } from "../microcode/microprogram.js";
import type { Expr } from "../rtl/expr.js";
import type { TestBench } from "../rtl/test-bench.js";
import { type Design, designFor, type Generated } from "./design.js";
import { FastEngine } from "./fast/engine.js";
import { Heap } from "./heap.js";
import { type Engine, ReferenceEngine } from "./reference.js";
import { ChipState } from "./state.js";

export type EngineName = "fast" | "reference";

export interface SimulationOptions extends LoadOptions {
  /** Both engines give the same results and counts. The default is `fast`. */
  readonly engine?: EngineName;
  /** Lets arithmetic wrap at 28 bits, where it would otherwise fault. */
  readonly wrap?: boolean;
  /** `calgary` unless given. */
  readonly microcode?: Microprogram;
  /** Is told of anything doubtful about the way that the run is set up. */
  readonly onWarning?: (warning: Diagnostic) => void;
  /** @internal Makes the fast engine generate code at once, however short the run. */
  readonly eager?: boolean;
  /** @internal Leaves memory empty, for a rig that fills it by itself. */
  readonly bare?: boolean;
  /** @internal */
  readonly profiled?: boolean;
}

const NO_WASM: Diagnostic = diagnose(
  "WebAssembly cannot run here, so the slower reference engine takes over",
  undefined,
  "under ulimit -v, NODE_OPTIONS=--disable-wasm-trap-handler lets it run",
);

/** Throws a `SecdError` if the program has an instruction that the microprogram lacks. */
export function checkOpcodes(image: Image, { name, opcodes, instructions }: Microprogram): void {
  const isOther = ({ opcode, mnemonic }: InstructionSpec): boolean =>
    instructions.some((declared) => declared.opcode === opcode && declared.mnemonic !== mnemonic);
  const site = [...sitesOf(image).values()].find(
    ({ spec }) => !opcodes.includes(spec.opcode) || isOther(spec),
  );
  if (!site) return;
  const { opcode, mnemonic } = site.spec;
  const isOptimised = image.language === "lisp" && opcode >= FIRST_OWN_OPCODE;
  const note = isOptimised
    ? "without -O, the compiler keeps to Henderson's instructions"
    : "--microcode names another microprogram";
  refuse(`the microprogram ${name} has no ${mnemonic} (opcode ${opcode})`, site.origin?.span, note);
}

export class Simulation {
  readonly image: Image;
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly bench: TestBench;
  readonly state: ChipState;
  readonly reference: ReferenceEngine;
  readonly engine: Engine;
  /** The image's symbols, and those of the arguments. */
  readonly symbols: readonly string[];
  readonly #options: SimulationOptions;
  readonly #design: Design;
  readonly #trapping = new WeakMap<Expr, Engine>();

  constructor(image: Image, options: SimulationOptions = {}) {
    const { engine = "fast", wrap = false, profiled = false, microcode: microprogram = calgary() } = options;
    if (engine !== "fast" && engine !== "reference") refuse(`the engine is fast or reference, not ${engine}`);
    if (!options.bare) checkOpcodes(image, microprogram);
    const initial = options.bare
      ? { size: options.heap ?? 0, symbols: [], wordAt: () => 0 }
      : load(image, options);
    const design = designFor({
      microprogram,
      set: instructionSetOf(image),
      cells: initial.size,
      wrap,
      profiled,
    });
    this.image = image;
    this.set = design.shape.set;
    this.microprogram = microprogram;
    this.bench = design.plain.bench;
    this.symbols = initial.symbols;
    this.#options = options;
    this.#design = design;
    this.state = new ChipState(design.layout, engine === "fast");
    if (engine === "fast" && !this.state.storage) options.onWarning?.(NO_WASM);
    this.reference = new ReferenceEngine(design.plain.code, this.state);
    this.engine = this.#engineFor(design.plain);

    const memory = this.state.words(this.bench.chip.memory);
    for (let address = 0; address < initial.size; address++) memory.set(address, initial.wordAt(address));
    this.state.set(this.bench.chip.control.mpc, microprogram.start);
  }

  get mpc(): number {
    return this.state.get(this.bench.chip.control.mpc);
  }

  get cycle(): number {
    return this.state.counts.cycles;
  }

  /** Whether the collector is at work, so that memory may hold marks and reversed pointers. */
  get collecting(): boolean {
    return this.state.get(this.bench.resume) !== 0 && !this.microprogram.errors.includes(this.mpc);
  }

  isHigh(flag: Expr): boolean {
    return this.reference.probe(flag) !== 0;
  }

  /** An engine for the same state that also stops, as `violated`, before any clock at which `trap` is high. */
  engineUntil(trap: Expr): Engine {
    const engine = this.#trapping.get(trap) ?? this.#engineFor(this.#design.trapping(trap));
    this.#trapping.set(trap, engine);
    return engine;
  }

  /** A view of memory as it is now, or as it is in `state`. Take a new one after running on. */
  heap(state: ChipState = this.state): Heap {
    return new Heap(this, state);
  }

  #engineFor({ bench, code, regions }: Generated): Engine {
    const reference = new ReferenceEngine(code, this.state);
    const { eager = false } = this.#options;
    if (!this.state.storage) return reference;
    const used = [...instructionsIn(this.image)].map((spec) => spec.opcode);
    const expected = bench.firmware.opcodes.filter((opcode) => used.includes(opcode));
    return new FastEngine(bench, this.state, reference, regions, { expected, eager });
  }
}
