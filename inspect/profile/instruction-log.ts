/** Reads the test bench's log, and charges each instruction with what passed between its fetch and the next. */
import { type Site, sitesOf } from "../../assembler/image/code-map.js";
import { ENTRY_BITS, LOG_FIELDS, type ProfilerParts } from "../../rtl/test-bench/profiler.js";
import type { Simulation } from "../../sim/simulation.js";
import { CallTree } from "./call-tree.js";

export const START_UP = "(start-up)";
export const MADE_AT_RUN_TIME = "(code made at run time)";

/** All the runs of one instruction of the image, or of one opcode in code from elsewhere. */
export interface Account {
  readonly site?: Site;
  /** Missing for start-up. */
  readonly opcode?: number;
  readonly functionName: string;
  count: number;
  cycles: number;
  cells: number;
}

function account(functionName: string, opcode?: number, site?: Site): Account {
  return { site, opcode, functionName, count: 0, cycles: 0, cells: 0 };
}

export class InstructionLog {
  readonly tree = new CallTree();
  readonly #simulation: Simulation;
  readonly #parts: ProfilerParts;
  readonly #byAddress: (Account | undefined)[];
  readonly #byOpcode: Account[] = Array.from({ length: 256 }, (_, opcode) =>
    account(MADE_AT_RUN_TIME, opcode),
  );
  readonly #startUp: Account = { ...account(START_UP), count: 1 };
  /** The instruction that is being charged, and the counts when that began. */
  #open = { account: this.#startUp, node: this.tree.enter(START_UP, 0), cycles: 0, cells: 0 };

  constructor(simulation: Simulation, parts: ProfilerParts) {
    this.#simulation = simulation;
    this.#parts = parts;
    this.#byAddress = simulation.image.words.map(() => undefined);
    for (const site of sitesOf(simulation.image).values())
      this.#byAddress[site.address] = account(site.functionName, site.spec.opcode, site);
  }

  /** Empties the log, and charges all that has run so far. */
  drain(): void {
    const { state } = this.#simulation;
    const { log, logLength } = this.#parts;
    const length = state.get(logLength) << ENTRY_BITS;
    const words = new Int32Array(state.buffer, state.layout.offsetOf(log), length);
    const [byAddress, byOpcode, tree] = [this.#byAddress, this.#byOpcode, this.tree];
    let { account: open, node, cycles, cells } = this.#open;
    const charge = (cyclesNow: number, cellsNow: number): void => {
      // The difference is negative when the last drain fell inside a fetch.
      const spent = (cyclesNow - cycles) | 0;
      open.cycles += spent;
      node.cycles += spent;
      open.cells += (cellsNow - cells) | 0;
      cycles = cyclesNow;
      cells = cellsNow;
    };
    for (let at = 0; at < words.length; at += 1 << ENTRY_BITS) {
      charge(words[at + LOG_FIELDS.cycles] ?? 0, words[at + LOG_FIELDS.cells] ?? 0);
      const word = words[at + LOG_FIELDS.opcodeAndAddress] ?? 0;
      const opcode = word >>> 24;
      const address = word & 0xffffff;
      const known = address < byAddress.length ? byAddress[address] : undefined;
      open = known?.opcode === opcode ? known : (byOpcode[opcode] as Account);
      open.count++;
      node = tree.enter(open.functionName, words[at + LOG_FIELDS.dump] ?? 0);
    }
    charge((state.counts.cycles - state.counts.gcCycles) | 0, state.counts.cellsAllocated | 0);
    this.#open = { account: open, node, cycles, cells };
    state.set(logLength, 0);
  }

  accounts(): Account[] {
    return [this.#startUp, ...this.#byAddress, ...this.#byOpcode].flatMap((entry) =>
      entry?.count ? [entry] : [],
    );
  }
}
