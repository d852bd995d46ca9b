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
  count: number;
  cycles: number;
  cells: number;
}

function account(functionName: string, opcode?: number, site?: Site): Account {
  return { site, opcode, functionName, count: 0, cycles: 0, cells: 0 };
}

export class Accounts {
  readonly #simulation: Simulation;
  readonly #parts: ProfilerParts;
  /** By the test bench's numbers for them. */
  readonly #accounts = new Map<number, Account>([[0, account(START_UP)]]);

  constructor(simulation: Simulation, parts: ProfilerParts) {
    this.#simulation = simulation;
    this.#parts = parts;
    for (const site of [...sitesOf(simulation.image).values()].sort(
      (left, right) => left.address - right.address,
    ))
      this.#accounts.set(site.address, account(site.functionName, site.spec.opcode, site));
    for (const opcode of simulation.bench.table)
      this.#accounts.set(parts.sites.size + opcode, account(MADE_AT_RUN_TIME, opcode));
  }

  /** The test bench counts in 32 bits, so call this before it can overflow. */
  drain(): void {
    const sums = this.#simulation.state.words(this.#parts.sums);
    for (const [number, total] of this.#accounts)
      for (const [name, field] of Object.entries(SUMS)) {
        const address = (number << RECORD_BITS) + field;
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
    return Array.from(this.#accounts, ([number, total]) =>
      number === running ? withOpen(total) : total,
    ).filter(({ count }) => count > 0);
  }
}
