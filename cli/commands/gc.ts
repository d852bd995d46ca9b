import { counted } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { findSmallestHeap } from "../../index.js";
import { logCollections, showUtilisation } from "../gc/collections.js";
import { showLifetimes } from "../gc/lifetimes.js";
import { sizesIn, sweep } from "../gc/sweep.js";
import { stdout } from "../io/standard.js";
import { loadMicrocodes } from "../microcode/load.js";
import { Exports } from "../reports/exports.js";
import { exitStatusOf, printJson, reportJson, showTrouble } from "../reports/report.js";
import { drive, INTERRUPTED } from "../run/drive.js";
import { loadProgramFor, loadRun, type Run } from "../run/program.js";
import { type Command, command, EXIT } from "../usage/command.js";
import { lastOf } from "../usage/flags.js";
import {
  CACHE,
  CHIP,
  EXPORTS,
  GC_CHECKS,
  JSON_OUTPUT,
  MICROCODES,
  PROGRAM,
  runOptions,
} from "../usage/options.js";

async function showSmallestHeap({ image, options }: Run, json: boolean): Promise<number> {
  const found = await drive(findSmallestHeap(image, options), { describe: () => "trying sizes" });
  if (found === INTERRUPTED) return EXIT.interrupted;
  const { heap, report } = found;
  const cost = `${counted(report.cycles, "cycle")} and ${counted(report.collections, "collection")}`;
  if (json) printJson({ ...reportJson(report), minHeap: heap });
  else if (heap === null) showTrouble(report);
  else stdout.write(`the smallest heap is ${counted(heap, "cell")}; there the run takes ${cost}\n`);
  return exitStatusOf(report);
}

export const gc: Command = command({
  name: "gc",
  operands: "FILE [ARG…]",
  summary: "Show each collection, or how the collector fares in other heaps",
  example: "secd gc examples/primes.lisp 100 --svg occupancy.svg",
  options: {
    ...EXPORTS,
    sweep: {
      type: "string",
      conflicts: "heap",
      describe: "Run in each of a range of heaps",
      defaultDescription: "1k..64k",
    },
    "min-heap": {
      type: "boolean",
      conflicts: ["sweep", "csv", "svg"],
      describe: "Find the smallest heap that will do",
    },
    mmu: {
      type: "boolean",
      conflicts: ["sweep", "min-heap", "lifetimes"],
      describe: "Show only the pauses, and minimum mutator utilisation",
    },
    lifetimes: { type: "boolean", conflicts: ["sweep", "min-heap"], describe: "Show how long cells live" },
    ...PROGRAM,
    ...CHIP,
    ...MICROCODES,
    ...GC_CHECKS,
    cache: { ...CACHE.cache, conflicts: ["min-heap", "lifetimes"] },
    ...JSON_OUTPUT,
  },
  async action(operands, { chip, microcode, collector, ...flags }) {
    if (flags.sweep !== undefined) {
      const sizes = sizesIn(flags.sweep);
      const all = await loadMicrocodes({ chip, microcode, collector });
      const image = await loadProgramFor(operands, flags, all);
      return sweep(image, runOptions(flags), all, sizes, new Exports(flags));
    }
    if ((collector?.length ?? 0) > 1) refuse("several collectors need --sweep, or secd compare");
    const run = await loadRun(operands, {
      ...flags,
      chip: lastOf("chip", chip),
      microcode: lastOf("microcode", microcode),
      collector: collector?.at(-1),
    });
    if (flags["min-heap"]) return showSmallestHeap(run, flags.json === true);
    const show = flags.lifetimes ? showLifetimes : flags.mmu ? showUtilisation : logCollections;
    return show(run, new Exports(flags));
  },
});
