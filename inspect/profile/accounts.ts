/** Reads the test bench's sums, which charge each instruction with what passed between its fetch and the next. */
import { type Site, sitesOf } from "../../assembler/image/code-map.js";
import { type ProfilerParts, RECORD_BITS, SUMS } from "../../rtl/test-bench/profiler.js";
import type { Simulation } from "../../sim/simulation.js";

export const START_UP = "(start-up)";
export const MADE_AT_RUN_TIME = "(code made at run time)";

/** All the runs of one instruction of the image, or of one opcode in code from elsewhere. */
export interface Account {
  readonly site?: Site;
  /** Missing for start-up. */
  readonly opcode?: number;
  readonly functionName: string;
  /** The test bench's number for it. */
  readonly number: number;
  count: number;
  cycles: number;
  cells: number;
}

export class Accounts {
  readonly #simulation: Simulation;
  readonly #parts: ProfilerParts;
  readonly #accounts: readonly Account[];

  constructor(simulation: Simulation, parts: ProfilerParts) {
    this.#simulation = simulation;
    this.#parts = parts;
    const sites = [...sitesOf(simulation.image).values()].sort((left, right) => left.address - right.address);
    this.#accounts = [
      { number: 0, functionName: START_UP },
      ...sites.map((site) => ({
        number: site.address,
        functionName: site.functionName,
        opcode: site.spec.opcode,
        site,
      })),
      ...simulation.bench.table.map((opcode) => ({
        number: parts.sites.size + opcode,
        functionName: MADE_AT_RUN_TIME,
        opcode,
      })),
    ].map((account) => ({ ...account, count: 0, cycles: 0, cells: 0 }));
  }

  /** The test bench counts in 32 bits, so call this before it can overflow. */
  drain(): void {
    const sums = this.#simulation.state.words(this.#parts.sums);
    for (const total of this.#accounts)
      for (const [name, field] of Object.entries(SUMS)) {
        const address = (total.number << RECORD_BITS) + field;
        total[name as keyof typeof SUMS] += sums.get(address);
        sums.set(address, 0);
      }
  }

  /** Those that have been charged. The instruction that is running counts as far as it has gone. */
  all(): Account[] {
    this.drain();
    const { state, reference } = this.#simulation;
    const { open } = this.#parts;
    const { cycles, gcCycles, cellsAllocated } = state.counts;
    const running = reference.probe(open.account);
    const withOpen = (total: Account): Account => ({
      ...total,
      count: total.count + 1,
      cycles: total.cycles + ((cycles - gcCycles - reference.probe(open.cycles)) | 0),
      cells: total.cells + ((cellsAllocated - reference.probe(open.cells)) | 0),
    });
    return this.#accounts
      .map((total) => (total.number === running ? withOpen(total) : total))
      .filter(({ count }) => count > 0);
  }
}
