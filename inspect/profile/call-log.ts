/** Reads the test bench's log of calls and returns into a call tree. */
import { sitesOf } from "../../assembler/image/code-map.js";
import { OPCODE_BITS } from "../../rtl/chip.js";
import {
  LOG_FIELDS,
  OTHER_FUNCTIONS,
  type ProfilerParts,
  RECORD_BITS,
} from "../../rtl/test-bench/profiler.js";
import type { Simulation } from "../../sim/simulation.js";
import { MADE_AT_RUN_TIME, START_UP } from "./accounts.js";
import { CallTree } from "./call-tree.js";

export class CallLog {
  readonly tree: CallTree;
  readonly #simulation: Simulation;
  readonly #parts: ProfilerParts;

  /** It tells the test bench which function each instruction is in. */
  constructor(simulation: Simulation, parts: ProfilerParts) {
    const numbers = new Map<string, number>([
      [START_UP, OTHER_FUNCTIONS.startUp],
      [MADE_AT_RUN_TIME, OTHER_FUNCTIONS.madeAtRunTime],
    ]);
    const sites = simulation.state.words(parts.sites);
    for (const { address, functionName, spec } of sitesOf(simulation.image).values()) {
      const number = numbers.get(functionName) ?? numbers.size;
      numbers.set(functionName, number);
      sites.set(address, number * 2 ** OPCODE_BITS + spec.opcode);
    }
    this.tree = new CallTree([...numbers.keys()]);
    this.#simulation = simulation;
    this.#parts = parts;
  }

  /** Empties the log, and charges all that has run so far. */
  drain(): void {
    const { state, reference } = this.#simulation;
    const { log, logLength, begins, open } = this.#parts;
    const length = state.get(logLength) << RECORD_BITS;
    follow(this.tree, state.halvesOf(log, length));
    // An instruction that is just beginning is not in the log yet. To enter it now and again later does no harm.
    if (reference.probe(begins))
      this.tree.enter(
        reference.probe(open.function),
        reference.probe(open.dump) | 0,
        reference.probe(open.cycles),
      );
    this.tree.chargeUpTo((state.counts.cycles - state.counts.gcCycles) | 0);
    state.set(logLength, 0);
  }
}

/** The loop has a function to itself, or else V8 would leave its optimised code at the end of each drain. */
function follow(tree: CallTree, words: Int32Array): void {
  const step = 1 << RECORD_BITS;
  const { cycles, dump, function: inFunction } = LOG_FIELDS;
  for (let at = 0; at < words.length; at += step)
    tree.enter(words[at + inFunction] as number, words[at + dump] as number, words[at + cycles] as number);
}
