/** Runs a machine in slices, so that progress shows and Ctrl-C is heard. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { counted } from "../grammar/wording.js";
import type { Machine } from "../index.js";
import { Progress } from "./terminal.js";

const SLICE_MS = 25;
const FIRST_SLICE_CYCLES = 2 ** 14;

/** Comes back when the run has ended, or after Ctrl-C with the machine still running. */
export async function drive(machine: Machine): Promise<void> {
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  process.on("SIGINT", interrupt);
  const progress = new Progress();
  let slice = FIRST_SLICE_CYCLES;
  while (!interrupted) {
    const began = performance.now();
    if (machine.run(slice) !== "running") break;
    slice = performance.now() - began < SLICE_MS ? slice * 2 : Math.ceil(slice / 2);
    progress.update(() => {
      const { cycles, collections } = machine.report();
      return `${counted(cycles, "cycle")}, ${counted(collections, "collection")} (Ctrl-C stops)`;
    });
    await nextTurn();
  }
  progress.clear();
  process.off("SIGINT", interrupt);
}
