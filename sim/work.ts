/** Long jobs are generators. Between yields the caller can show progress, or give up. */
import type { Machine } from "./machine.js";

export type Work<Result> = Generator<void, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export function* runToEnd(machine: Machine): Work<void> {
  while (machine.run(machine.slice) === "running") yield;
}
