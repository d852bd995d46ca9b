/** The cycles that `-O` and `tuned` save, and how fast a user's microprogram is simulated. */
import { readFileSync } from "node:fs";
import { build, builtInMicrocode, run } from "../index.js";
import { BENCHMARKS, type Benchmark, inProject, nameOf, objectFile } from "./benchmarks.js";
import { speedOf } from "./engines.js";
import { show } from "./measure.js";
import { columnMeans } from "./statistics.js";

function ratiosOf(benchmark: Benchmark): number[] {
  const text = readFileSync(objectFile(benchmark.program).replace(/secd$/, "lisp"), "utf8");
  const report = (optimize: boolean, name: string): ReturnType<typeof run> =>
    run(build(text, { language: "lisp", args: benchmark.args, optimize }), {
      microcode: builtInMicrocode(name),
    });
  const plain = report(false, "calgary");
  return [
    report(true, "calgary").mutatorCycles / plain.mutatorCycles,
    plain.cycles / report(false, "tuned").cycles,
    plain.cycles / report(true, "tuned").cycles,
    speedOf(benchmark, {}, inProject("microcode/calgary/calgary.mc")) / speedOf(benchmark, {}),
  ];
}

export function benchCycles(): void {
  const ratios = BENCHMARKS.map(ratiosOf);
  const means = columnMeans(ratios);
  const row = (name: string, values: readonly number[]): string[] => [
    name,
    ...values.map((value) => value.toFixed(2)),
  ];
  show("Ratios to plain code on calgary", [
    ["benchmark", "mutator cycles with -O", "gain of tuned", "gain of both", "speed of calgary from a file"],
    ...BENCHMARKS.map((benchmark, at) => row(nameOf(benchmark), ratios[at] ?? [])),
    row("geometric mean", means),
  ]);
}
