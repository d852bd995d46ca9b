/** What the bundle offers: the command, and the threads and processes that it starts. `launcher.cts` loads it. */
import { dieOf } from "./io/signals.js";
import { stderr, stdout } from "./io/standard.js";
import { showDiagnostic } from "./io/terminal.js";
import { diagnosticOf } from "./reports/report.js";
import { EXIT } from "./usage/command.js";
import { obey } from "./usage/parser.js";

export async function main(words: string[]): Promise<void> {
  try {
    process.exitCode = await obey(words);
  } catch (error) {
    showDiagnostic(diagnosticOf(error));
    process.exitCode = EXIT.badInput;
  }
  // A shell stops a loop only if its command died of the signal.
  if (process.exitCode === EXIT.interrupted) process.once("exit", () => dieOf("SIGINT"));
}

/** Node would otherwise tidy up its heap, and wait for code that is being optimised. */
export function leave(): void {
  if (!stdout.isOpen && !stderr.isOpen) process.exit();
}

export async function serveSweep(): Promise<void> {
  await import("./gc/sweep-worker.js");
}

export async function serveMarking(): Promise<void> {
  await import("./marking/serve.js");
}
