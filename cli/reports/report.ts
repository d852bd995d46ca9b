/** A run's report, for people and for scripts. */

import { formatTable } from "../../base/table.js";
import { grouped, percentage } from "../../base/wording.js";
import { type Diagnostic, type EvaluationReport, type Report, SecdError } from "../../index.js";
import { type Standard, stderr, stdout } from "../io/standard.js";
import { colours, showDiagnostic } from "../io/terminal.js";
import { forStream } from "../run/conversation.js";
import { EXIT } from "../usage/command.js";
import { cacheRows } from "./cache.js";

/** What a run, an evaluation and a run on a board all report. */
type Outcome = Pick<Report | EvaluationReport, "status" | "result" | "resultTruncated" | "output" | "error">;

export function formatReport(report: Report): string {
  const { cycles, gcCycles, instructions, cellsAllocated, collections, barrierCycles } = report;
  const rows = [
    ["cycles", grouped(cycles)],
    ["instructions", grouped(instructions)],
    ["cycles per instruction", (instructions && cycles / instructions).toFixed(1)],
    ["cells allocated", grouped(cellsAllocated)],
    ["collections", grouped(collections)],
    ["collector's share", percentage(gcCycles, cycles)],
  ];
  if (barrierCycles !== undefined) rows.push(["barrier's share", percentage(barrierCycles, cycles)]);
  return formatTable([...rows, ...cacheRows(report.cache)], "lr");
}

/** A blank line sets them off from an error. */
export function showFigures({ error }: Outcome, figures: string): void {
  stderr.write(`${error ? "\n" : ""}${colours.dim(figures)}`);
}

/** Says on standard error why a run has no result, if it has none. */
export function showTrouble({ status, error }: Outcome): void {
  if (error) showDiagnostic(error);
  if (status === "running") stderr.write("interrupted; the figures are for the run so far\n");
}

/** Anything but a refusal is our own fault. */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof SecdError) return error.diagnostic;
  return { message: `internal error: ${error}`, notes: ["this is a bug in secd-chip; please report it"] };
}

/** Does a command at a prompt, shows any refusal, and returns its exit status. */
export function showingRefusal(command: () => Promise<number>): Promise<number> {
  return command().catch((error) => {
    if (!(error instanceof SecdError)) throw error;
    showDiagnostic(error.diagnostic);
    return EXIT.badInput;
  });
}

export function showOutcome(report: Outcome, stream: Standard = stdout): void {
  if (report.output) stream.write(forStream(report.output, stream));
  if (report.result !== null) stream.write(`${report.result}\n`);
  if (report.resultTruncated)
    showDiagnostic({ message: "the result is too long to print whole", notes: [] }, "warning");
  showTrouble(report);
}

export function errorJson({ message, place, notes }: Diagnostic): object {
  const { file = null, line = null, column = null } = place ?? {};
  return { message, file, line, column, notes };
}

/** A machine that is still running when it is reported on was stopped by Ctrl-C. */
export function reportJson(report: Outcome): object {
  const status = report.status === "running" ? "interrupted" : report.status;
  return { ...report, status, error: report.error && errorJson(report.error) };
}

export function printJson(value: object): void {
  stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function exitStatusOf({ status }: Outcome): number {
  return status === "done" ? EXIT.success : status === "running" ? EXIT.interrupted : EXIT.failed;
}
