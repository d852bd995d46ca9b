/** One run of a sweep over the sizes of the heap. It never stops to look at a collection, so it is as quick as a plain run. */
import type { Image } from "../../assembler/image/image.js";
import { Machine, type Report, type RunOptions } from "../../sim/machine.js";
import { PauseReader } from "./pauses.js";

export function runTimingPauses(
  image: Image,
  options: RunOptions,
): Report & { readonly longestPause: number } {
  const machine = new Machine(image, options);
  let longest = 0;
  const reader = new PauseReader(machine.simulation, (start, end) => {
    longest = Math.max(longest, end - start);
  });
  machine.observe(reader);
  machine.run();
  const report = machine.report();
  return { ...report, longestPause: Math.max(longest, report.cycles - reader.start) };
}
