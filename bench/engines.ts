/** Cycles a second: both engines and Verilator, and then the fast engine with wide words. */
import { spawnSync } from "node:child_process";
import type { RunOptions } from "../index.js";
import { BENCHMARKS, type Benchmark, inProject, nameOf, objectFile } from "./benchmarks.js";
import { node, show, succeeded, typical } from "./measure.js";
import { columnMeans } from "./statistics.js";
import { Verilated } from "./verilator.js";

const SLICES = { reference: 10_000_000, verilator: 30_000_000 } as const;

function millionsPerSecond(once: () => { cycles: number; seconds: number }): number {
  const { cycles, seconds } = typical(once);
  return cycles / seconds / 1e6;
}

export function speedOf(benchmark: Benchmark, options: RunOptions, microcodeFile = ""): number {
  const json = JSON.stringify({ args: benchmark.args, ...options });
  return millionsPerSecond(() => {
    const words = [inProject("dist/bench/one-run.js"), objectFile(benchmark.program), json, microcodeFile];
    const outcome = JSON.parse(succeeded(node(words)).stdout);
    if (!options.maxCycles && outcome.result !== benchmark.result)
      throw new Error(`${benchmark.program} gave ${outcome.result}`);
    return outcome;
  });
}

export function benchEngines(): void {
  const verilated = spawnSync("verilator", ["--version"]).status === 0 ? new Verilated() : undefined;
  if (!verilated) console.log("Verilator is not installed, so its columns are NaN.");
  const measured = BENCHMARKS.map((benchmark) => [
    speedOf(benchmark, {}),
    speedOf(benchmark, { engine: "reference", maxCycles: SLICES.reference }),
    verilated ? millionsPerSecond(() => verilated.run(benchmark, SLICES.verilator)) : Number.NaN,
    speedOf(benchmark, { heap: 2 ** 16 }),
  ]);
  const means = columnMeans(measured);
  const row = (
    name: string,
    [fast = 0, reference = 0, verilator = 0, wide = 0]: readonly number[],
  ): string[] => [
    name,
    ...[fast, reference, verilator, fast / verilator, wide].map((value) => value.toFixed(0)),
    (wide / fast).toFixed(2),
  ];
  show("Millions of cycles a second, cold", [
    ["benchmark", "fast", "reference", "Verilator", "fast/Verilator", "fast at 64k", "64k/16k"],
    ...BENCHMARKS.map((benchmark, at) => row(nameOf(benchmark), measured[at] ?? [])),
    row("geometric mean", means),
  ]);
}
