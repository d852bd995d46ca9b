/** Banff against Calgary, and what each of its ideas is worth. */
import { percentage } from "../base/wording.js";
import { type Image, type Report, type RunOptions, run } from "../index.js";
import { RowCounts } from "../inspect/profile/row-counts.js";
import {
  ALLOCATING_OPS,
  isOneOf,
  type Microinstruction,
  REGISTERS,
  SEEN,
} from "../rtl/banff/microinstruction.js";
import type { ProfilerParts } from "../rtl/test-bench/profiler.js";
import { Simulation } from "../sim/simulation.js";
import { BENCHMARKS, nameOf, objectFile } from "./benchmarks.js";
import { imageOf } from "./collectors.js";
import { secd, show, succeeded } from "./measure.js";
import { geometricMean, median } from "./statistics.js";

const INPUTS = ["address", "newCar", "newCdr", "left", "right"] as const;

function count(...flags: unknown[]): number {
  return flags.filter(Boolean).length;
}

function seenBy(row: Microinstruction): number {
  return count(...SEEN.map((name) => `see-${name}` in row));
}

/** For each idea, the clocks that a row would need beside its own without it. */
const IDEAS: Readonly<Record<string, (row: Microinstruction) => number>> = {
  "several transfers a clock": (row) =>
    Math.max(
      0,
      count(
        row.port && row.port !== "none" && !REGISTERS.some((name) => row[name] === "new"),
        ...REGISTERS.map((name) => row[name]),
      ) - 1,
    ),
  "atoms in the fields": (row) =>
    seenBy(row) +
    count(row.onward === "dispatch", row.t === "alu" && isOneOf(["add", "sub", "mul"], row.alu)),
  "the top in a register": (row) =>
    count(row.t && row.t !== "empty", row.test === "true?" || INPUTS.some((field) => row[field] === "t")) -
    count(row.t === "car" && row.s === "cdr", row.s === "new"),
  "a dispatch that fetches": (row) => count(row.onward === "dispatch"),
  "tests beside the transfers": (row) => count(row.test, seenBy(row)),
  "one test for room": (row) => count(isOneOf(ALLOCATING_OPS, row.port)),
};

function savings(image: Image): number[] {
  const simulation = new Simulation(image, { chip: "banff", instruments: ["profiler"] });
  simulation.engine.run(Number.MAX_SAFE_INTEGER);
  const counts = new RowCounts(simulation, simulation.bench.profiler as ProfilerParts);
  counts.drain();
  const rows = simulation.microprogram.rows as readonly Microinstruction[];
  return Object.values(IDEAS).map(
    (extra) =>
      rows.reduce((sum, row, address) => sum + extra(row) * counts.timesRun(address, false), 0) /
      simulation.state.counts.instructions,
  );
}

/** With the other collector, if the first has no room. */
function onBanff(image: Image, options: RunOptions): Report {
  const report = run(image, { ...options, chip: "banff" });
  return report.status === "done"
    ? report
    : run(image, { ...options, chip: "banff", collector: "compacting" });
}

function benchGains(): void {
  const choices: RunOptions[] = [{}, { heap: 8192 }, { collector: "compacting" }];
  const all = BENCHMARKS.map((benchmark) => {
    const image = imageOf(benchmark);
    const slow = run(image);
    const fast = choices.map((choice) => onBanff(image, choice));
    if (fast.some(({ result }) => result !== benchmark.result))
      throw new Error(`${nameOf(benchmark)} is wrong`);
    return {
      name: nameOf(benchmark),
      usual: fast[0] ?? slow,
      gains: fast.map(({ cycles }) => slow.cycles / cycles),
    };
  });
  show("Calgary's cycles ÷ Banff's", [
    ["benchmark", "cycles an instruction", "collector", "equal cells", "equal bits", "compacting"],
    ...all.map(({ name, usual: { cycles, instructions, gcCycles }, gains }) => [
      name,
      (cycles / instructions).toFixed(2),
      percentage(gcCycles / cycles, 1),
      ...gains.map((gain) => gain.toFixed(2)),
    ]),
    [
      "geometric mean",
      "",
      "",
      ...choices.map((_, at) => geometricMean(all.map(({ gains }) => gains[at] ?? 0)).toFixed(2)),
    ],
  ]);
}

export function benchChips(): void {
  benchGains();
  const all = BENCHMARKS.map((benchmark) => savings(imageOf(benchmark)));
  show(
    "Clocks an instruction that each idea saves, as a mean",
    Object.keys(IDEAS).map((idea, at) => [
      idea,
      (all.reduce((sum, saved) => sum + (saved[at] ?? 0), 0) / all.length).toFixed(2),
    ]),
  );
  const seconds = (chip: string): number =>
    succeeded(secd(["run", objectFile("fib"), "30", "--chip", chip])).seconds;
  const ratios = Array.from({ length: 7 }, () => seconds("banff") / seconds("calgary"));
  console.log(
    `secd run fib.secd 30 takes ${median(ratios).toFixed(2)} of the time on Banff that it does on Calgary\n`,
  );
}
