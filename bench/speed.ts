/** Cycles a second for both engines on the five benchmarks. */

import { execFileSync } from "node:child_process";
import { formatTable } from "../grammar/table.js";
import type { RunOptions } from "../index.js";
import { BENCHMARKS, type Benchmark, describeMachine, inProject, objectFile } from "./benchmarks.js";
import { geometricMean, median } from "./statistics.js";

const REPEATS = 3;
const REFERENCE_SLICE = 2_000_000;

function cyclesPerSecond(benchmark: Benchmark, options: RunOptions): number {
  const words = [
    inProject("dist/bench/one-run.js"),
    objectFile(benchmark.program),
    JSON.stringify({ args: benchmark.args, ...options }),
  ];
  const once = (): number => {
    const { cycles, result, seconds } = JSON.parse(
      execFileSync(process.execPath, words, { encoding: "utf8" }),
    );
    if (!options.maxCycles && result !== benchmark.result)
      throw new Error(`${benchmark.program} gave ${result}`);
    return cycles / seconds;
  };
  return median(Array.from({ length: REPEATS }, once));
}

function row(name: string, fast: number, reference: number): string[] {
  return [name, (fast / 1e6).toFixed(0), (reference / 1e6).toFixed(2), (fast / reference).toFixed(0)];
}

const measured = BENCHMARKS.map((benchmark) => ({
  name: [benchmark.program, ...benchmark.args].join(" "),
  fast: cyclesPerSecond(benchmark, {}),
  reference: cyclesPerSecond(benchmark, { engine: "reference", maxCycles: REFERENCE_SLICE }),
}));
console.log(`Millions of cycles a second, cold, median of ${REPEATS}. ${describeMachine()}.\n`);
console.log(
  formatTable(
    [
      ["benchmark", "fast", "reference", "ratio"],
      ...measured.map(({ name, fast, reference }) => row(name, fast, reference)),
      row(
        "geometric mean",
        geometricMean(measured.map(({ fast }) => fast)),
        geometricMean(measured.map(({ reference }) => reference)),
      ),
    ],
    "lrrr",
  ),
);
