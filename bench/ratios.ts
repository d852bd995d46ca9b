/** What another heap, or watching a run, costs beside a plain run: each ratio that has a target. */
import { CHIPS } from "../rtl/chips.js";
import { BASELINE, baselineCommand } from "./baseline.js";
import { inProject } from "./benchmarks.js";
import { fastOverVerilator } from "./engines.js";
import { type Measured, node, SECD, show, sideBySide, succeeded, typical } from "./measure.js";

type Target = readonly [command: string, most: number];

/** Each plain run, and the commands that are timed beside it. */
const TARGETS: Readonly<Record<string, readonly Target[]>> = {
  "run fib.secd 20": [["run fib.secd 20 --heap 20000", 1.25]],
  "run fib.secd 30": [
    ["run fib.secd 30 --heap 1M", 1.35],
    ["gc fib.secd 30", 1.5],
    ["profile fib.secd 30", 2],
    ["run fib.secd 30 --cache 1k", 2.5],
    ["run fib.secd 30 --cache 4k:8:4", 2.5],
  ],
  "run fib.secd 30 --chip banff": [["run fib.secd 30 --chip banff --cache 1k", 2.5]],
};

const SWEEP: Target = ["gc fib.secd 25 --sweep 1k..64k --collector all", 0.25];

function timed(command: string, path: string = SECD): () => Measured {
  const words = command
    .split(" ")
    .map((word) => (word.endsWith(".secd") ? inProject(`examples/${word}`) : word));
  return () => succeeded(node([path, ...words]));
}

function row([command, most]: Target, seconds: number, beside: string, itsSeconds: number): string[] {
  return [
    command,
    seconds.toFixed(2),
    beside,
    itsSeconds.toFixed(2),
    (seconds / itsSeconds).toFixed(2),
    String(most),
  ];
}

export function benchRatios(): void {
  const rows = Object.entries(TARGETS).flatMap(([plain, targets]) => {
    const commands = [plain, ...targets.map(([command]) => command)];
    const [first = 0, ...others] = sideBySide(
      commands.map((command) => timed(command)),
      7,
    ).map(({ seconds }) => seconds);
    return targets.map((target, at) => row(target, others[at] ?? 0, plain, first));
  });
  const [sweep] = SWEEP;
  rows.push(
    row(
      SWEEP,
      typical(timed(sweep), 3).seconds,
      `commit ${BASELINE}`,
      timed(sweep, baselineCommand())().seconds,
    ),
  );
  show("Whole commands", [["command", "seconds", "beside", "seconds", "ratio", "at most"], ...rows]);
  show(
    "The fast engine's rate ÷ Verilator's",
    CHIPS.map(({ name }) => [name, fastOverVerilator(name).toFixed(0)]),
  );
}
