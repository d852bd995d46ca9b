/** One program's figures under one microprogram, for setting beside another's. */
import type { Image } from "../assembler/image.js";
import { CollectionLog } from "../inspect/collector/log.js";
import { type ProfileRow, Profiler } from "../inspect/profile/profiler.js";
import type { Report, RunOptions } from "../sim/machine.js";
import { runToEnd, type Work } from "../sim/work.js";

export interface Measurement {
  readonly microcode: string;
  readonly report: Report;
  readonly longestPause: number;
  readonly opcodes: readonly ProfileRow[];
}

export function* measure(image: Image, options: RunOptions = {}): Work<Measurement> {
  const [log, profiler] = [new CollectionLog(image, options), new Profiler(image, options)];
  yield* runToEnd(log);
  yield* runToEnd(profiler);
  const [{ name }, { longestPause }] = [log.simulation.microprogram, log.summary()];
  return { microcode: name, report: log.report(), longestPause, opcodes: profiler.profile().opcodes };
}
