#!/usr/bin/env node
import { SecdError } from "../grammar/diagnostic.js";
import { EXIT } from "./command.js";
import { obey } from "./parser.js";
import { showDiagnostic } from "./terminal.js";

function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may close the pipe when it has seen enough.
  if (error.code === "EPIPE") process.exit();
  showDiagnostic({ message: `cannot write the output: ${error.message}`, notes: [] });
  process.exit(EXIT.badInput);
}

process.stdout.on("error", onOutputError);
process.stderr.on("error", () => process.exit());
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
