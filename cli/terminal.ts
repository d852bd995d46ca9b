/** What goes to standard error: diagnostics and progress. Colour and progress are for terminals only. */
import picocolors from "picocolors";
import { type Diagnostic, formatDiagnostic } from "../index.js";

const isTerminal: boolean = process.stderr.isTTY === true && process.env.TERM !== "dumb";

export const colours: ReturnType<typeof picocolors.createColors> = picocolors.createColors(
  isTerminal && !process.env.NO_COLOR,
);

export function showDiagnostic(diagnostic: Diagnostic, severity: "error" | "warning" = "error"): void {
  const accent = (text: string): string =>
    colours.bold(severity === "error" ? colours.red(text) : colours.yellow(text));
  process.stderr.write(`${formatDiagnostic(diagnostic, { severity, accent, margin: colours.blue })}\n`);
}

const warned = new Set<string>();

/** A command may set up several runs, but gives each warning once. */
export function warn(warning: Diagnostic): void {
  if (warned.size < warned.add(JSON.stringify(warning)).size) showDiagnostic(warning, "warning");
}

const CLEAR_LINE = "\r\x1b[K";
const QUIET_MS = 500;
const REFRESH_MS = 100;

/** One line that is rewritten in place. A short run never shows it. */
export class Progress {
  #due = performance.now() + QUIET_MS;
  #shown = false;

  update(describe: () => string): void {
    if (!isTerminal || performance.now() < this.#due) return;
    this.#due = performance.now() + REFRESH_MS;
    this.#shown = true;
    process.stderr.write(CLEAR_LINE + describe().slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.#shown) process.stderr.write(CLEAR_LINE);
  }
}
