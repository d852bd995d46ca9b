/** One program's figures on one machine, for setting beside another's. */
import type { Image } from "../assembler/image/image.js";
import { CollectionLog } from "../inspect/collector/log.js";
import type { PauseSummary } from "../inspect/collector/pauses.js";
import { type ProfileRow, Profiler } from "../inspect/profile/profiler.js";
import { MEMORY_CYCLES } from "../rtl/test-bench/bench.js";
import type { Report, RunOptions } from "../sim/machine.js";
import { runToEnd, type Work } from "../sim/work.js";

export interface Measurement extends PauseSummary {
  readonly chip: string;
  readonly microcode: string;
  readonly collector: string;
  readonly report: Report;
  /** The clocks in which memory is read or written. */
  readonly memoryCycles: number;
  readonly opcodes: readonly ProfileRow[];
}

export function* measure(image: Image, options: RunOptions = {}): Work<Measurement> {
  const log = new CollectionLog(image, options);
  const profiler = new Profiler(image, options);
  yield* runToEnd(log);
  yield* runToEnd(profiler);
  const { name, chip, collector } = log.simulation.microprogram;
  const { pauses, medianPause, longestPause, mmu } = log.summary();
  return {
    chip,
    microcode: name,
    collector: collector.name,
    report: log.report(),
    ...{ pauses, medianPause, longestPause, mmu },
    memoryCycles: profiler.simulation.state.count(MEMORY_CYCLES),
    opcodes: profiler.profile().opcodes,
  };
}
