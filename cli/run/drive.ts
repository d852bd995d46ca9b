/** Does long work a slice at a time, so that progress shows and Ctrl-C is heard. */

import { counted } from "../../base/wording.js";
import type { Report, Work } from "../../index.js";
import { Progress } from "../io/terminal.js";

const TURN_MS = 25;

export const INTERRUPTED: unique symbol = Symbol("interrupted");

export interface Watch {
  /** The line of progress. */
  readonly describe?: () => string;
  /** Runs after each slice. */
  readonly between?: () => Promise<void>;
  /** For work that has nothing to report half done, and slices that may take seconds: Ctrl-C is left to end the process. */
  readonly diesAtOnce?: boolean;
}

export function progressOf(machine: { report(): Report }): () => string {
  return () => {
    const { cycles, collections } = machine.report();
    return `${counted(cycles, "cycle")}, ${counted(collections, "collection")}`;
  };
}

export async function drive<Result>(
  work: Work<Result>,
  { describe = () => "working", between, diesAtOnce }: Watch = {},
): Promise<Result | typeof INTERRUPTED> {
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  if (!diesAtOnce) process.on("SIGINT", interrupt);
  const progress = new Progress();
  try {
    for (let turnEnds = Date.now() + TURN_MS; ; ) {
      const step = interrupted ? work.return(undefined as Result) : work.next();
      if (between) await between();
      if (step.done) return interrupted ? INTERRUPTED : step.value;
      if (Date.now() < turnEnds) continue;
      // Work that prints as it goes shows its own progress.
      if (!between) progress.update(() => `${describe()} (Ctrl-C stops)`);
      await new Promise((nextTurn) => setImmediate(nextTurn));
      turnEnds = Date.now() + TURN_MS;
    }
  } finally {
    progress.clear();
    process.off("SIGINT", interrupt);
  }
}
