/** Cycles a second on each chip: both engines, and Verilator. */
import { spawnSync } from "node:child_process";
import type { RunOptions } from "../index.js";
import { CHIPS } from "../rtl/chips.js";
import { BENCHMARKS, type Benchmark, inProject, nameOf, objectFile } from "./benchmarks.js";
import { node, show, sideBySide, succeeded, typical } from "./measure.js";
import { columnMeans, geometricMean } from "./statistics.js";
import { Verilated } from "./verilator.js";

const SLICES = { reference: 3_000_000, verilator: 20_000_000 } as const;

interface Timed {
  readonly cycles: number;
  readonly seconds: number;
}

function millionsPerSecond({ cycles, seconds }: Timed): number {
  return cycles / seconds / 1e6;
}

function coldRun(benchmark: Benchmark, options: RunOptions, microcodeFile = ""): () => Timed {
  const json = JSON.stringify({ args: benchmark.args, ...options });
  return () => {
    const words = [inProject("dist/bench/one-run.js"), objectFile(benchmark.program), json, microcodeFile];
    const outcome = JSON.parse(succeeded(node(words)).stdout);
    if (!options.maxCycles && outcome.result !== benchmark.result)
      throw new Error(`${benchmark.program} gave ${outcome.result}`);
    return outcome;
  };
}

export function speedOf(benchmark: Benchmark, options: RunOptions, microcodeFile?: string): number {
  return millionsPerSecond(typical(coldRun(benchmark, options, microcodeFile)));
}

function hasVerilator(): boolean {
  const isThere = spawnSync("verilator", ["--version"]).status === 0;
  if (!isThere) console.log("Verilator is not installed, so its figures are NaN.");
  return isThere;
}

/** The geometric mean over the benchmarks, from fewer runs than `benchEngines` makes. */
export function fastOverVerilator(chip: string): number {
  if (!hasVerilator()) return Number.NaN;
  const verilated = new Verilated(chip);
  const ratioOn = (benchmark: Benchmark): number =>
    millionsPerSecond(typical(coldRun(benchmark, { chip }), 3)) /
    millionsPerSecond(verilated.run(benchmark, SLICES.verilator));
  return geometricMean(BENCHMARKS.map(ratioOn));
}

export function benchEngines(): void {
  for (const { name: chip } of CHIPS) {
    const verilated = hasVerilator() ? new Verilated(chip) : undefined;
    const measured = BENCHMARKS.map((benchmark) =>
      sideBySide([
        coldRun(benchmark, { chip }),
        coldRun(benchmark, { chip, engine: "reference", maxCycles: SLICES.reference }),
        () => verilated?.run(benchmark, SLICES.verilator) ?? { cycles: Number.NaN, seconds: 1 },
        coldRun(benchmark, { chip, heap: 2 ** 16 }),
      ]).map(millionsPerSecond),
    );
    const row = (
      name: string,
      [fast = 0, reference = 0, verilator = 0, wide = 0]: readonly number[],
    ): string[] => [
      name,
      ...[fast, reference, verilator, fast / verilator, wide].map((value) => value.toFixed(0)),
    ];
    show(`Millions of cycles a second on ${chip}, cold`, [
      ["benchmark", "fast", "reference", "Verilator", "fast/Verilator", "fast at 64k"],
      ...BENCHMARKS.map((benchmark, at) => row(nameOf(benchmark), measured[at] ?? [])),
      row("geometric mean", columnMeans(measured)),
    ]);
  }
}
