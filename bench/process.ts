/** Whole commands: start-up, peak memory, and how time grows with work. */
import { grouped } from "../grammar/wording.js";
import { objectFile } from "./benchmarks.js";
import { type Measured, node, SECD, secd, show, succeeded, typical } from "./measure.js";

const DOWN = "(LETREC DOWN (DOWN LAMBDA (N) (IF (EQ N 0) 0 (ADD 1 (DOWN (SUB N 1))))))";

function row(name: string, { seconds, megabytes, stdout }: Measured): string[] {
  return [name, grouped(JSON.parse(stdout).cycles), seconds.toFixed(2), megabytes.toFixed(0)];
}

export function benchProcess(): void {
  const bare = typical(() => node(["-e", "0"]), 21).seconds;
  const tiny = typical(() => succeeded(node([SECD, "run", "-"], "LDC 2 LDC 3 ADD")), 21).seconds;
  console.log(
    `Start-up: ${(1000 * tiny).toFixed(0)} ms, ${(tiny / bare).toFixed(1)} times that of node -e 0\n`,
  );

  const run = (words: string[], input = ""): Measured =>
    typical(() => succeeded(secd(["run", "--json", ...words], input)), 3);
  show("secd run", [
    ["program", "cycles", "seconds", "peak MB"],
    row("fib 30", run([objectFile("fib"), "30"])),
    ...[35, 40].map((n) => row(`fib ${n}`, run([objectFile("fib"), String(n)]))),
    row("recursion 500,000 deep, 16M", run(["-", "500000", "--lang", "lisp", "--heap", "16M"], DOWN)),
  ]);
}
