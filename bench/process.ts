/** Whole commands: start-up, peak memory, and how time grows with work. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { grouped } from "../base/wording.js";
import { objectFile } from "./benchmarks.js";
import { type Measured, node, SECD, secd, show, sideBySide, succeeded, typical } from "./measure.js";

const DOWN = "(LETREC DOWN (DOWN LAMBDA (N) (IF (EQ N 0) 0 (ADD 1 (DOWN (SUB N 1))))))";

function row(name: string, { seconds, megabytes, stdout }: Measured): string[] {
  return [name, grouped(JSON.parse(stdout).cycles), seconds.toFixed(2), megabytes.toFixed(0)];
}

export function benchProcess(): void {
  const fib = [objectFile("fib"), "30"];
  const file = join(mkdtempSync(join(tmpdir(), "secd-bench-")), "tiny.secd");
  writeFileSync(file, "LDC 2 LDC 3 ADD");
  const [bare, tiny] = sideBySide([() => node(["-e", "0"]), () => succeeded(node([SECD, "run", file]))], 31);
  rmSync(dirname(file), { recursive: true });
  const ratio = (tiny?.seconds ?? 0) / (bare?.seconds ?? 0);
  console.log(`secd run of three instructions takes ${ratio.toFixed(2)} times as long as node -e 0\n`);

  const run = (words: string[], input = ""): Measured =>
    typical(() => succeeded(secd(["run", "--json", ...words], input)), 3);
  show("secd run", [
    ["program", "cycles", "seconds", "peak MB"],
    row("fib 30", run([objectFile("fib"), "30"])),
    row("fib 35", run([objectFile("fib"), "35"])),
    row("recursion 500,000 deep, 16M", run(["-", "500000", "--lang", "lisp", "--heap", "16M"], DOWN)),
  ]);

  const peak = (...words: string[]): string =>
    succeeded(secd(["heap", ...fib, "--heap", "16M", ...words])).megabytes.toFixed(0);
  show("Peak MB of secd heap on fib 30, in 16M cells", [
    ["at the end", peak()],
    ["in a sweep", peak("--at", "420000000")],
    ["at the end, on Banff", peak("--chip", "banff")],
  ]);
}
