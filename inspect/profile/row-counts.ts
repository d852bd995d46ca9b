/** How often each microinstruction ran, from the test bench's count for each straight run of rows. */
import { isPause, MUTATOR } from "../../rtl/collector.js";
import type { Memory } from "../../rtl/hdl/expr.js";
import type { RowCountParts } from "../../rtl/test-bench/row-counts.js";
import type { Simulation } from "../../sim/simulation.js";

export class RowCounts {
  readonly #simulation: Simulation;
  readonly #parts: RowCountParts;
  readonly #totals: Float64Array;
  readonly #traps: Float64Array;

  constructor(simulation: Simulation, parts: RowCountParts) {
    this.#simulation = simulation;
    this.#parts = parts;
    this.#totals = new Float64Array(parts.leaderCounts.size);
    this.#traps = new Float64Array(parts.trapCounts?.size ?? 0);
  }

  /** The test bench counts in 32 bits, so call this before it can overflow. */
  drain(): void {
    const { leaderCounts, trapCounts } = this.#parts;
    this.#empty(leaderCounts, this.#totals);
    if (trapCounts) this.#empty(trapCounts, this.#traps);
    const { mpc, microprogram } = this.#simulation;
    const pauses = (row: number): boolean => isPause(microprogram.rows[row]?.phase ?? MUTATOR);
    for (const [leader, sources] of this.#parts.derived) {
      const arrivals = sources.reduce((sum, row) => sum + this.timesRun(row, pauses(row)), 0);
      this.#totals[this.#slotOf(leader, pauses(leader))] = arrivals - Number(mpc === leader);
    }
  }

  timesRun(address: number, inCollection: boolean): number {
    const { mpc, bench } = this.#simulation;
    const collecting = this.#simulation.isHigh(bench.events.pausing);
    const { leaders } = this.#parts;
    const leader = leaders[address] ?? address;
    // A run that stopped part of the way along has not got to the rest of the rows.
    const isAhead = collecting === inCollection && leaders[mpc] === leader && mpc > leader && address >= mpc;
    return (this.#totals[this.#slotOf(leader, inCollection)] ?? 0) - Number(isAhead);
  }

  /** Of its times in the mutator, those in which it did nothing but call the collector. */
  timesPutOff(address: number): number {
    return this.#traps[address] ?? 0;
  }

  #empty(memory: Memory, totals: Float64Array): void {
    const counts = this.#simulation.state.words(memory);
    for (let slot = 0; slot < totals.length; slot++) {
      totals[slot] = (totals[slot] ?? 0) + counts.get(slot);
      counts.set(slot, 0);
    }
  }

  #slotOf(leader: number, inCollection: boolean): number {
    return leader + (inCollection ? this.#totals.length / 2 : 0);
  }
}
