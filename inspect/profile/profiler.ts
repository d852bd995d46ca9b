/** A run that says where its cycles went. */
import type { Image } from "../../assembler/image/image.js";
import { lineText } from "../../grammar/source.js";
import { describeRows } from "../../microcode/print.js";
import { LOG_BITS, type ProfilerParts } from "../../rtl/test-bench/profiler.js";
import { Machine, type RunOptions, type Status } from "../../sim/machine.js";
import { type Account, Accounts, START_UP } from "./accounts.js";
import { CallLog } from "./call-log.js";
import type { StackCycles } from "./call-tree.js";
import { RowCounts } from "./row-counts.js";

const COLLECTOR = "(collector)";
/** An instruction takes a cycle or more, so a slice cannot fill the log, even with what it runs over. */
const SLICE: number = 2 ** LOG_BITS - 2 ** 16;
/** The test bench counts in 32 bits. */
const LONGEST_UNREAD: number = 2 ** 30;

export interface ProfileRow {
  readonly name: string;
  /** Instructions run; for a microroutine, runs of its first row; for the collector, collections. */
  readonly count: number;
  readonly cycles: number;
  readonly cellsAllocated: number;
  readonly collector: boolean;
  readonly line?: number;
  /** If the run has a cache. A microroutine has none. */
  readonly misses?: number;
}

/** In each breakdown the cycles add up to the run's. The mutator's rows come first, the dearest at the top. */
export interface Profile {
  readonly opcodes: readonly ProfileRow[];
  readonly functions: readonly ProfileRow[];
  readonly lines: readonly ProfileRow[];
  readonly microroutines: readonly ProfileRow[];
  readonly stacks: readonly StackCycles[];
}

function merged(rows: readonly ProfileRow[]): ProfileRow[] {
  const sums = new Map<string, ProfileRow>();
  for (const row of rows) {
    const key = `${row.collector} ${row.line ?? row.name}`;
    const { count = 0, cycles = 0, cellsAllocated = 0, misses = 0 } = sums.get(key) ?? {};
    sums.set(key, {
      ...row,
      count: count + row.count,
      cycles: cycles + row.cycles,
      cellsAllocated: cellsAllocated + row.cellsAllocated,
      ...(row.misses !== undefined && { misses: misses + row.misses }),
    });
  }
  return [...sums.values()]
    .filter((row) => row.cycles > 0)
    .sort((left, right) => Number(left.collector) - Number(right.collector) || right.cycles - left.cycles);
}

export class Profiler extends Machine {
  readonly #accounts: Accounts;
  readonly #log: CallLog;
  readonly #rows: RowCounts;
  #drainedAt = 0;

  constructor(image: Image, options: RunOptions = {}) {
    super(image, { ...options, instruments: ["profiler"] });
    const parts = this.simulation.bench.profiler as ProfilerParts;
    this.#accounts = new Accounts(this.simulation, parts);
    this.#log = new CallLog(this.simulation, parts);
    this.#rows = new RowCounts(this.simulation, parts);
  }

  override run(cycles: number = Number.POSITIVE_INFINITY): Status {
    const { simulation } = this;
    const end = simulation.cycle + cycles;
    let { status } = this;
    while (simulation.cycle < end && status === "running") {
      status = super.run(Math.min(SLICE, end - simulation.cycle));
      this.#log.drain();
      if (simulation.cycle - this.#drainedAt < LONGEST_UNREAD) continue;
      this.#rows.drain();
      this.#accounts.drain();
      this.#drainedAt = simulation.cycle;
    }
    return status;
  }

  /** @internal */
  accounts(): Account[] {
    return this.#accounts.all();
  }

  /** The run so far. */
  profile(): Profile {
    const { image, state, set } = this.simulation;
    const { gcCycles, collections } = state.counts;
    const { cache } = this;
    const accounts = this.accounts();
    const collector = {
      name: COLLECTOR,
      count: collections,
      cycles: gcCycles,
      cellsAllocated: 0,
      collector: true,
      ...(cache && { misses: cache.counts().gcMisses }),
    };
    const by = (describe: (account: Account) => Pick<ProfileRow, "name" | "line">): ProfileRow[] =>
      merged([
        ...accounts.map((account) => {
          const { count, cycles, cells } = account;
          const misses = cache && { misses: cache.missesOf(account.number) };
          return { ...describe(account), count, cycles, cellsAllocated: cells, collector: false, ...misses };
        }),
        collector,
      ]);
    return {
      opcodes: by(({ opcode }) => ({ name: set.withOpcode(opcode)?.mnemonic ?? String(opcode ?? START_UP) })),
      functions: by(({ functionName }) => ({ name: functionName })),
      lines: by(({ site, functionName }) =>
        site?.line
          ? { name: lineText(image.source, site.line).trim().slice(0, 200), line: site.line }
          : { name: functionName },
      ),
      microroutines: merged([false, true].flatMap((inCollection) => this.#microroutines(inCollection))),
      stacks: [
        ...this.#log.tree.stacks(),
        ...(gcCycles > 0 ? [{ stack: [COLLECTOR], cycles: gcCycles }] : []),
      ],
    };
  }

  #microroutines(inCollection: boolean): ProfileRow[] {
    const { microprogram, bench } = this.simulation;
    const texts = describeRows(microprogram);
    this.#rows.drain();
    return microprogram.rows.map((row, address) => {
      const { routine = "", label } = texts[address] ?? {};
      const cycles = this.#rows.timesRun(address, inCollection);
      const times = cycles - (inCollection ? 0 : this.#rows.timesPutOff(address));
      return {
        name: routine,
        count: label === routine || microprogram.opcodes.includes(address) ? times : 0,
        cycles,
        cellsAllocated: row.allocates || bench.chip.format.portUse(row).allocates ? times : 0,
        collector: inCollection,
      };
    });
  }
}
