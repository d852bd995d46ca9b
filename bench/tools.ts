/** What looking inside costs, beside a plain run. */
import { readFileSync } from "node:fs";
import { assemble, Debugger, finish } from "../index.js";
import { objectFile } from "./benchmarks.js";
import { secd, show, succeeded, typical } from "./measure.js";

function secondsOf(action: () => void): number {
  const began = performance.now();
  action();
  return (performance.now() - began) / 1000;
}

export function benchTools(): void {
  const measure = (name: string, n: number, repeats?: number): { seconds: number; megabytes: number } =>
    typical(
      () => succeeded(secd([name, objectFile("fib"), String(n)], "continue\nreverse-stepi\n")),
      repeats,
    );
  const plain = measure("run", 30).seconds;
  const rows = ["run", "gc", "profile", "debug"].map((name) => {
    const short = measure(name, 30);
    const long = measure(name, 35, 1);
    return [name, (short.seconds / plain).toFixed(2), short.megabytes.toFixed(0), long.megabytes.toFixed(0)];
  });
  show("Commands on fib 30, and on fib 35, which is 11 times as long", [
    ["command", "time/run", "peak MB", "peak MB, fib 35"],
    ...rows,
  ]);

  const session = new Debugger(assemble(readFileSync(objectFile("fib"), "utf8"), { args: ["30"] }));
  const whole = secondsOf(() => finish(session.goTo(Number.POSITIVE_INFINITY)));
  const end = session.cycle;
  const steps = [1, 0.77, 0.5, 0.31].flatMap((part) =>
    (["clock", "instruction", "collection"] as const).map((stride) => {
      finish(session.goTo(Math.round(part * end)));
      return secondsOf(() => finish(session.step(stride, "backward")));
    }),
  );
  console.log(
    `The slowest of ${steps.length} steps back in fib 30 takes ${(Math.max(...steps) / whole).toFixed(3)} of the run's time\n`,
  );
}
