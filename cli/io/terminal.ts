/** What goes to standard error: diagnostics and progress. Colour and progress are for terminals only. */

import { type Diagnostic, formatDiagnostic } from "../../index.js";
import { stderr } from "./standard.js";

const isTerminal: boolean = stderr.isTerminal && process.env.TERM !== "dumb";

function style(on: number, off: number): (text: string) => string {
  return (text) => (isTerminal && !process.env.NO_COLOR ? `\x1b[${on}m${text}\x1b[${off}m` : text);
}

export const colours = {
  bold: style(1, 22),
  dim: style(2, 22),
  red: style(31, 39),
  yellow: style(33, 39),
  blue: style(34, 39),
} as const;

export function showDiagnostic(diagnostic: Diagnostic, severity: "error" | "warning" = "error"): void {
  const accent = (text: string): string =>
    colours.bold(severity === "error" ? colours.red(text) : colours.yellow(text));
  stderr.write(`${formatDiagnostic(diagnostic, { severity, accent, margin: colours.blue })}\n`);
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
  #due = Date.now() + QUIET_MS;
  #shown = false;

  update(describe: () => string): void {
    if (!isTerminal || Date.now() < this.#due) return;
    this.#due = Date.now() + REFRESH_MS;
    this.#shown = true;
    stderr.write(CLEAR_LINE + describe().slice(0, (stderr.stream.columns || 80) - 1));
  }

  clear(): void {
    if (this.#shown) stderr.write(CLEAR_LINE);
  }
}
