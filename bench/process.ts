/** Whole commands: start-up, peak memory, and how time grows with work. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { grouped } from "../base/wording.js";
import { objectFile } from "./benchmarks.js";
import { type Measured, node, SECD, secd, show, sideBySide, succeeded, typical } from "./measure.js";
import { RELEASE, releasedCommand } from "./release.js";

const DOWN = "(LETREC DOWN (DOWN LAMBDA (N) (IF (EQ N 0) 0 (ADD 1 (DOWN (SUB N 1))))))";

function row(name: string, { seconds, megabytes, stdout }: Measured): string[] {
  return [name, grouped(JSON.parse(stdout).cycles), seconds.toFixed(2), megabytes.toFixed(0)];
}

export function benchProcess(): void {
  const release = releasedCommand();
  const command = (path: string, words: string[]) => (): Measured => succeeded(node([path, "run", ...words]));
  const fib = [objectFile("fib"), "30"];
  const file = join(mkdtempSync(join(tmpdir(), "secd-bench-")), "tiny.secd");
  writeFileSync(file, "LDC 2 LDC 3 ADD");
  const seconds = (all: (() => Measured)[], repeats: number): number[] =>
    sideBySide(all, repeats).map((measured) => measured.seconds);
  const [bare = 0, ...starts] = seconds(
    [() => node(["-e", "0"]), command(SECD, [file]), command(release, [file])],
    31,
  );
  const [now = 0, before = 0] = seconds([command(SECD, fib), command(release, fib)], 11);
  rmSync(dirname(file), { recursive: true });
  show(`secd run, beside ${RELEASE}`, [
    ["", "now", RELEASE],
    ["three instructions ÷ node -e 0", ...starts.map((start) => (start / bare).toFixed(2))],
    ["fib 30, seconds", now.toFixed(2), before.toFixed(2)],
    [`fib 30 ÷ that of ${RELEASE}`, (now / before).toFixed(2)],
  ]);

  const run = (words: string[], input = ""): Measured =>
    typical(() => succeeded(secd(["run", "--json", ...words], input)), 3);
  show("secd run", [
    ["program", "cycles", "seconds", "peak MB"],
    row("fib 30", run([objectFile("fib"), "30"])),
    row("fib 35", run([objectFile("fib"), "35"])),
    row("recursion 500,000 deep, 16M", run(["-", "500000", "--lang", "lisp", "--heap", "16M"], DOWN)),
  ]);

  const peak = (path: string, ...words: string[]): string =>
    succeeded(secd(["heap", ...fib, "--heap", "16M", ...words], "", [], path)).megabytes.toFixed(0);
  show("Peak MB of secd heap on fib 30, in 16M cells", [
    ["", "now", RELEASE],
    ["at the end", peak(SECD), peak(release)],
    ["in a sweep", ...[SECD, release].map((path) => peak(path, "--at", "420000000"))],
    ["at the end, on Banff", peak(SECD, "--chip", "banff")],
  ]);
}
