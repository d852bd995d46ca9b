/** A run's report, for people and for scripts. */
import { formatTable } from "../grammar/table.js";
import { grouped } from "../grammar/wording.js";
import type { Diagnostic, Report } from "../index.js";
import { EXIT } from "./command.js";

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

export function errorJson({ message, place, notes }: Diagnostic): object {
  return {
    message,
    file: place?.file ?? null,
    line: place?.line ?? null,
    column: place?.column ?? null,
    notes,
  };
}

/** A machine that is still running when it is reported on was stopped by Ctrl-C. */
export function reportJson(report: Report): object {
  const status = report.status === "running" ? "interrupted" : report.status;
  return { ...report, status, error: report.error && errorJson(report.error) };
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function exitStatusOf({ status }: Report): number {
  return status === "done" ? EXIT.success : status === "running" ? EXIT.interrupted : EXIT.failed;
}
