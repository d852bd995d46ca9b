/** Each collector against what it is meant to show, how fast it is simulated, and what logging it takes. */
import { readFileSync } from "node:fs";
import { grouped, percentage } from "../base/wording.js";
import {
  assemble,
  build,
  CollectionLog,
  findSmallestHeap,
  finish,
  type Image,
  type Report,
  type RunOptions,
} from "../index.js";
import { BENCHMARKS, type Benchmark, inProject, nameOf, objectFile } from "./benchmarks.js";
import { speedOf } from "./engines.js";
import { secd, show, succeeded } from "./measure.js";
import { geometricMean } from "./statistics.js";

const COLLECTORS = ["mark-sweep", "lazy-sweep", "copying", "compacting", "generational", "incremental"];
const LARGE: number = 2 ** 20;
/** The smallest heap is found by runs that collect at nearly every allocation, so it is sought on short ones. */
const SHORT: readonly Benchmark[] = JSON.parse(
  readFileSync(inProject("test/cases/timing.json"), "utf8"),
).programs;

type Figures = Report & ReturnType<CollectionLog["summary"]>;

export function imageOf({ program, args }: Benchmark): Image {
  return assemble(readFileSync(objectFile(program), "utf8"), { args });
}

function figuresOf(image: Image, options: RunOptions, result: string): Figures {
  const log = new CollectionLog(image, options);
  log.run();
  const report = log.report();
  if (report.result !== result)
    throw new Error(`${JSON.stringify(options)} gave ${report.result ?? report.status}, not ${result}`);
  return { ...report, ...log.summary() };
}

function benchCosts(): void {
  const all = BENCHMARKS.map((benchmark) =>
    COLLECTORS.map((collector) => figuresOf(imageOf(benchmark), { collector }, benchmark.result)),
  );
  const table = (title: string, cell: (figures: Figures, marked: Figures) => string): void =>
    show(title, [
      ["benchmark", ...COLLECTORS],
      ...BENCHMARKS.map((benchmark, at) => [
        nameOf(benchmark),
        ...(all[at] ?? []).map((figures, _, [marked = figures]) => cell(figures, marked)),
      ]),
    ]);
  table("Cycles, as a part of mark-sweep's", ({ cycles }, marked) => (cycles / marked.cycles).toFixed(2));
  table("The collector's share", ({ share }) => percentage(share, 1));
  table("Longest pause", ({ longestPause }) => grouped(longestPause));
  table("Minimum mutator utilisation in 10,000 cycles", ({ mmu }) => percentage(mmu[2]?.utilisation ?? 0, 1));
}

function benchLargeHeaps(): void {
  const rows = BENCHMARKS.map((benchmark) => {
    const [marked, copied, stepped] = ["mark-sweep", "copying", "incremental"].map((collector) =>
      figuresOf(imageOf(benchmark), { collector, heap: LARGE }, benchmark.result),
    ) as [Figures, Figures, Figures];
    const pauses = [marked, copied, stepped].map(({ longestPause }) => grouped(longestPause));
    return [
      nameOf(benchmark),
      ...pauses,
      percentage(stepped.mmu[2]?.utilisation ?? 0, 1),
      (stepped.cycles / marked.cycles).toFixed(2),
    ];
  });
  show("Longest pauses in 1M cells", [
    ["benchmark", "mark-sweep", "copying", "incremental", "its utilisation", "its cycles/mark-sweep's"],
    ...rows,
  ]);
}

function benchSmallestHeaps(): void {
  const rows = SHORT.map((program) => [
    nameOf(program),
    ...COLLECTORS.map((collector) =>
      grouped(finish(findSmallestHeap(imageOf(program), { collector })).heap ?? 0),
    ),
  ]);
  show("Smallest heap", [["program", ...COLLECTORS], ...rows]);
}

function benchBallast(): void {
  const text = readFileSync(inProject("test/cases/programs/ballast.lisp"), "utf8");
  const image = build(text, { language: "lisp", args: ["20000", "27"], optimize: true });
  const rows = ["copying", "generational"].map((collector) => {
    const { gcCycles, barrierCycles = 0 } = figuresOf(image, { collector, heap: 2 ** 17 }, "196419");
    return [collector, grouped(gcCycles), grouped(barrierCycles)];
  });
  show("ballast.lisp 20000 27 -O --heap 128k", [["collector", "its cycles", "its barrier's"], ...rows]);
}

export function benchCollectors(): void {
  benchCosts();
  benchLargeHeaps();
  benchSmallestHeaps();
  benchBallast();
}

export function benchCollectorSpeed(): void {
  const rates = COLLECTORS.map((collector) =>
    BENCHMARKS.map((benchmark) => speedOf(benchmark, { collector })),
  );
  const megabytes = (collector: string, n: number): string =>
    succeeded(
      secd(["gc", objectFile("fib"), String(n), "--collector", collector, "--csv", "/dev/null", "--json"]),
    ).megabytes.toFixed(0);
  const rows = COLLECTORS.map((collector, at) => {
    const ratios = (rates[at] ?? []).map((rate, benchmark) => rate / (rates[0]?.[benchmark] ?? 0));
    return [
      collector,
      geometricMean(ratios).toFixed(2),
      Math.min(...ratios).toFixed(2),
      megabytes(collector, 29),
      megabytes(collector, 34),
    ];
  });
  show("The fast engine's rate as a part of that under mark-sweep, and the peak MB of secd gc", [
    ["collector", "mean", "least", "fib 29", "fib 34"],
    ...rows,
  ]);
}
