/** A run's report, for people and for scripts. */

import { formatTable } from "../grammar/table.js";
import { grouped } from "../grammar/wording.js";
import type { Diagnostic, EvaluationReport, Report } from "../index.js";
import { EXIT } from "./command.js";
import { showDiagnostic } from "./terminal.js";

export function formatReport({
  cycles,
  gcCycles,
  instructions,
  cellsAllocated,
  collections,
}: Report): string {
  const ratio = (part: number, whole: number): string => (whole === 0 ? 0 : part / whole).toFixed(1);
  return formatTable(
    [
      ["cycles", grouped(cycles)],
      ["instructions", grouped(instructions)],
      ["cycles per instruction", ratio(cycles, instructions)],
      ["cells allocated", grouped(cellsAllocated)],
      ["collections", grouped(collections)],
      ["collector's share", `${ratio(100 * gcCycles, cycles)}%`],
    ],
    "lr",
  );
}

/** The result on standard output, or what went wrong on standard error. */
export function showOutcome({ result, resultTruncated, error }: Report | EvaluationReport): void {
  if (result !== null) process.stdout.write(`${result}\n`);
  if (resultTruncated)
    showDiagnostic({ message: "the result is too long to print whole", notes: [] }, "warning");
  if (error) showDiagnostic(error);
}

function errorJson({ message, place, notes }: Diagnostic): object {
  return {
    message,
    file: place?.file ?? null,
    line: place?.line ?? null,
    column: place?.column ?? null,
    notes,
  };
}

/** A machine that is still running when it is reported on was stopped by Ctrl-C. */
export function reportJson(report: Report | EvaluationReport): object {
  const status = report.status === "running" ? "interrupted" : report.status;
  return { ...report, status, error: report.error && errorJson(report.error) };
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function exitStatusOf({ status }: Report | EvaluationReport): number {
  return status === "done" ? EXIT.success : status === "running" ? EXIT.interrupted : EXIT.failed;
}
