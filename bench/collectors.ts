/** Each collector against what it is meant to show, how fast it is simulated, and what logging it takes. */
import { readFileSync } from "node:fs";
import { grouped, percentage } from "../base/wording.js";
import {
  assemble,
  build,
  CollectionLog,
  chooseMicrocode,
  findSmallestHeap,
  finish,
  type Image,
  type Report,
  type RunOptions,
} from "../index.js";
import { CATALOGUES } from "../microcode/catalogue.js";
import { BENCHMARKS, type Benchmark, inProject, nameOf, objectFile } from "./benchmarks.js";
import { speedOf } from "./engines.js";
import { secd, show, succeeded } from "./measure.js";
import { geometricMean } from "./statistics.js";

const LARGE: number = 2 ** 20;
/** The cycles over which the least utilisation is taken. */
const WINDOW = 10_000;
/** The smallest heap is found by runs that collect at nearly every allocation, so it is sought on short ones. */
const SHORT: readonly Benchmark[] = JSON.parse(
  readFileSync(inProject("test/cases/timing.json"), "utf8"),
).programs;

type Figures = Report & ReturnType<CollectionLog["summary"]>;

export function imageOf({ program, args }: Benchmark): Image {
  return assemble(readFileSync(objectFile(program), "utf8"), { args });
}

/** Those that collect, with the chip's default first. */
function collectorsOf(chip: string): string[] {
  const all = [chooseMicrocode({ chip }).collector.name, ...(CATALOGUES.get(chip)?.collectors ?? [])];
  return [...new Set(all)].filter(
    (collector) => chooseMicrocode({ chip, collector }).collector.phases.length > 0,
  );
}

function figuresOf(image: Image, options: RunOptions, result: string): Figures {
  const log = new CollectionLog(image, options);
  log.run();
  const report = log.report();
  if (report.result !== result)
    throw new Error(`${JSON.stringify(options)} gave ${report.result ?? report.status}, not ${result}`);
  return { ...report, ...log.summary() };
}

function utilisationOf({ mmu }: Figures): number {
  return mmu.find(({ window }) => window === WINDOW)?.utilisation ?? 0;
}

function rangeOf(values: readonly number[], format: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => format(value)))].join(" to ");
}

/** Each figure is the range over the benchmarks. */
function benchCosts(chip: string, heap: number | undefined): void {
  const collectors = collectorsOf(chip);
  const all = collectors.map((collector) =>
    BENCHMARKS.map((benchmark) => figuresOf(imageOf(benchmark), { chip, collector, heap }, benchmark.result)),
  );
  const [usual = []] = all;
  const asShare = (share: number): string => percentage(share, 1);
  const rows = all.map((runs, at) => {
    const ratios = runs.map(({ cycles }, benchmark) => cycles / (usual[benchmark]?.cycles ?? 0));
    return [
      collectors[at] ?? "",
      geometricMean(ratios).toFixed(2),
      rangeOf(ratios, (ratio) => ratio.toFixed(2)),
      rangeOf(
        runs.map(({ share }) => share),
        asShare,
      ),
      rangeOf(
        runs.map(({ longestPause }) => longestPause),
        grouped,
      ),
      rangeOf(runs.map(utilisationOf), asShare),
    ];
  });
  const place = `${chip}, in ${grouped(usual[0]?.heap ?? 0)} cells`;
  show(place, [
    ["collector", `cycles ÷ ${collectors[0]}'s`, "range", "its share", "longest pause", "utilisation"],
    ...rows,
  ]);

  if (heap !== undefined) return;
  const freed = all.flatMap((runs, at) =>
    BENCHMARKS.flatMap((benchmark, index) => {
      const kinds = Object.entries(runs[index]?.freedByKind ?? {});
      const text = kinds.map(([kind, cells]) => `${kind} ${grouped(cells)}`).join(", ");
      return kinds.length > 1 ? [[collectors[at] ?? "", nameOf(benchmark), text]] : [];
    }),
  );
  show(`Cells freed by each kind of collection on ${place}`, freed);
}

function benchSmallestHeaps(chip: string): void {
  const collectors = collectorsOf(chip);
  const rows = SHORT.map((program) => [
    nameOf(program),
    ...collectors.map((collector) =>
      grouped(finish(findSmallestHeap(imageOf(program), { chip, collector })).heap ?? 0),
    ),
  ]);
  show(`Smallest heap on ${chip}`, [["program", ...collectors], ...rows]);
}

function benchBallast(chip: string): void {
  const text = readFileSync(inProject("test/cases/programs/ballast.lisp"), "utf8");
  const image = build(text, { language: "lisp", args: ["20000", "27"], optimize: true });
  const rows = collectorsOf(chip).map((collector) => {
    const {
      gcCycles,
      barrierCycles = 0,
      longestPause,
    } = figuresOf(image, { chip, collector, heap: 2 ** 17 }, "196419");
    return [collector, ...[gcCycles, barrierCycles, longestPause].map((cycles) => grouped(cycles))];
  });
  show(`ballast.lisp 20000 27 -O --heap 128k, on ${chip}`, [
    ["collector", "its cycles", "its barrier's", "longest pause"],
    ...rows,
  ]);
}

export function benchCollectors(): void {
  for (const chip of CATALOGUES.keys()) {
    for (const heap of [undefined, LARGE]) benchCosts(chip, heap);
    benchSmallestHeaps(chip);
    benchBallast(chip);
  }
}

function benchSpeedOn(chip: string): void {
  const collectors = collectorsOf(chip);
  const rates = collectors.map((collector) =>
    BENCHMARKS.map((benchmark) => speedOf(benchmark, { chip, collector })),
  );
  const megabytes = (collector: string, n: number): string => {
    const flags = ["--chip", chip, "--collector", collector, "--csv", "/dev/null", "--json"];
    return succeeded(secd(["gc", objectFile("fib"), String(n), ...flags])).megabytes.toFixed(0);
  };
  const rows = collectors.map((collector, at) => {
    const ratios = (rates[at] ?? []).map((rate, benchmark) => rate / (rates[0]?.[benchmark] ?? 0));
    return [
      collector,
      geometricMean(ratios).toFixed(2),
      Math.min(...ratios).toFixed(2),
      megabytes(collector, 29),
      megabytes(collector, 34),
    ];
  });
  show(`The fast engine's rate on ${chip} ÷ that under ${collectors[0]}, and the peak MB of secd gc`, [
    ["collector", "mean", "least", "fib 29", "fib 34"],
    ...rows,
  ]);
}

export function benchCollectorSpeed(): void {
  for (const chip of CATALOGUES.keys()) benchSpeedOn(chip);
}
