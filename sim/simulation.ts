/** A chip with a program loaded and the button pressed. `Machine` puts a report on this. */

import { instructionsIn, sitesOf } from "../assembler/image/code-map.js";
import { type Image, instructionSetOf } from "../assembler/image/image.js";
import { type InitialMemory, type LoadOptions, load } from "../assembler/image/load.js";
import {
  FIRST_OWN_OPCODE,
  type InstructionSet,
  type InstructionSpec,
} from "../assembler/instructions/classic.js";
import { type Diagnostic, diagnose, refuse, type Warn } from "../grammar/diagnostic.js";
import { chooseMicrocode, type MicrocodeChoice } from "../microcode/choose.js";
import { doubtsAbout } from "../microcode/declarations.js";
import { withDialect } from "../microcode/dialects.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { MUTATOR } from "../rtl/collector.js";
import type { Expr } from "../rtl/hdl/expr.js";
import type { Counter } from "../rtl/test-bench/bench.js";
import type { Instrument, Instrumented } from "../rtl/test-bench/instruments.js";
import { type Design, designFor, type Generated } from "./design.js";
import { FastEngine } from "./engines/fast/engine.js";
import { type Engine, ReferenceEngine } from "./engines/reference.js";
import { State, type StateLayout } from "./engines/state.js";
import { Heap } from "./heap.js";

export type ChipState = State<Counter>;

export type EngineName = "fast" | "reference";

export interface SimulationOptions extends Pick<LoadOptions, "args" | "heap">, MicrocodeChoice {
  /** Both engines give the same results and counts. The default is `fast`. */
  readonly engine?: EngineName;
  /** Lets arithmetic wrap at 28 bits, where it would otherwise fault. */
  readonly wrap?: boolean;
  /** Is told of anything doubtful about the way that the run is set up. */
  readonly onWarning?: Warn;
  /** @internal Makes the fast engine generate code at once, however short the run. */
  readonly eager?: boolean;
  /** @internal */
  readonly instruments?: readonly Instrument[];
}

const NO_WASM: Diagnostic = diagnose(
  "WebAssembly cannot run here, so the slower reference engine takes over",
  undefined,
  { kind: "no-trap-handler" },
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
  const isOptimised = image.traits.optimizes === "when-asked" && opcode >= FIRST_OWN_OPCODE;
  const kind = isOptimised ? "do-not-optimize" : "other-microprogram";
  refuse(`the microprogram ${name} has no ${mnemonic} (opcode ${opcode})`, site.origin?.span, { kind });
}

function newState(layout: StateLayout, cells: number, forWasm: boolean): ChipState {
  try {
    return new State(layout, cells, forWasm);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuse(`there is no room for the ${Math.ceil(layout.bytes / 2 ** 20)} MB that this heap takes`);
  }
}

export class Simulation {
  readonly image: Image;
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly bench: Instrumented;
  readonly state: ChipState;
  readonly reference: ReferenceEngine;
  readonly engine: Engine;
  /** The image's symbols, those of the arguments, and any that a terminal adds. */
  readonly symbols: string[];
  readonly #options: SimulationOptions;
  readonly #design: Design;
  readonly #trapping = new WeakMap<Expr, Engine>();

  constructor(image: Image, options: SimulationOptions = {}) {
    const { engine = "fast", wrap = false, instruments = [], onWarning } = options;
    if (engine !== "fast" && engine !== "reference") refuse(`the engine is fast or reference, not ${engine}`);
    const microprogram = withDialect(chooseMicrocode(options), image.dialect);
    checkOpcodes(image, microprogram);
    const initial = load(image, { ...options, microcode: microprogram });
    const set = instructionSetOf(image);
    const design = designFor({ microprogram, set, cells: initial.size, wrap, instruments });
    this.image = image;
    this.set = design.shape.set;
    this.microprogram = microprogram;
    this.bench = { ...design.bench, core: { ...design.bench.core, cells: initial.size } };
    this.symbols = [...initial.symbols];
    this.#options = options;
    this.#design = design;
    this.state = newState(design.layout, initial.size, engine === "fast");
    this.reference = new ReferenceEngine(design.plain.code, this.state);
    this.engine = this.#engineFor(design.plain);
    this.#fill(initial);
    for (const doubt of doubtsAbout(microprogram)) onWarning?.(doubt);
    if (engine === "fast" && !this.state.storage) onWarning?.(NO_WASM);
  }

  get mpc(): number {
    return this.state.get(this.bench.mpc);
  }

  get cycle(): number {
    return this.state.cycle;
  }

  /** Whether the collector is at work, so that memory may hold reversed pointers and cells that are half moved. */
  get collecting(): boolean {
    return this.isHigh(this.bench.events.pausing) && !this.microprogram.errors.includes(this.mpc);
  }

  /** `mutator`, `barrier`, or a phase of a pause. */
  get phase(): string {
    const pause = [...this.bench.phases].find(([, signal]) => this.isHigh(signal));
    return pause?.[0] ?? this.microprogram.rows[this.mpc]?.phase ?? MUTATOR;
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

  /** Another state for the same circuit, and an engine for it. */
  spare(): { readonly state: ChipState; readonly reference: ReferenceEngine } {
    const state = newState(this.#design.layout, this.bench.core.cells, false);
    return { state, reference: new ReferenceEngine(this.#design.plain.code, state) };
  }

  #fill({ size, loaded, wordAt }: InitialMemory): void {
    const { state, bench } = this;
    for (const [bank, memory] of bench.core.port.banks.entries()) {
      const words = state.words(memory);
      for (let address = 0; address < size; address++) {
        const word = wordAt(address, bank);
        // A page that is never written takes no memory.
        if (word !== 0) words.set(address, word);
      }
    }
    const serials = bench.tracker && state.words(bench.tracker.serials);
    for (let address = 0; serials && address < loaded; address++) serials.set(address, address);
    state.set(this.#design.last, size - 1);
    state.set(bench.mpc, this.microprogram.start);
  }

  #engineFor({ circuit, code, regions, closed }: Generated): Engine {
    const reference = new ReferenceEngine(code, this.state);
    if (!this.state.storage) return reference;
    // Object code that is still to be read may use any instruction.
    const used = [...instructionsIn(this.image), ...(this.image.input ? this.set.specs : [])].map(
      (spec) => spec.opcode,
    );
    const expected = circuit.table.filter((opcode) => used.includes(opcode));
    return new FastEngine(circuit, this.state, reference, regions, {
      expected,
      closed,
      eager: this.#options.eager === true,
    });
  }
}
