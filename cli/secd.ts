#!/usr/bin/env node
import { SecdError } from "../grammar/diagnostic.js";
import { EXIT } from "./command.js";
import { obey } from "./parser.js";
import { showDiagnostic } from "./terminal.js";

function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  showDiagnostic({ message: `cannot write the output: ${error.message}`, notes: [] });
  process.exit(EXIT.badInput);
}

process.stdout.on("error", onOutputError);
process.stderr.on("error", () => {});
try {
  process.exitCode = await obey(process.argv.slice(2));
} catch (error) {
  const bug = {
    message: `internal error: ${error}`,
    notes: ["this is a bug in secd-chip; please report it"],
  };
  showDiagnostic(error instanceof SecdError ? error.diagnostic : bug);
  process.exitCode = EXIT.badInput;
}
// A shell stops a loop only if its command died of the signal.
if (process.exitCode === EXIT.interrupted)
  process.once("exit", () => process.removeAllListeners("SIGINT").kill(process.pid, "SIGINT"));
