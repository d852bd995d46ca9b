import { formatTable } from "../../base/table.js";
import { grouped, percentage, shortened } from "../../base/wording.js";
import { formatFoldedStacks, type ProfileRow, Profiler, runToEnd } from "../../index.js";
import { optionalOutput } from "../io/output.js";
import { stdout } from "../io/standard.js";
import { exitStatusOf, printJson, reportJson, showTrouble } from "../reports/report.js";
import { drive, progressOf } from "../run/drive.js";
import { loadRun } from "../run/program.js";
import { type Command, command, takesOneOf, takesValue } from "../usage/command.js";
import { CACHE, CHIP, GC_CHECKS, JSON_OUTPUT, PROGRAM, wholeNumber } from "../usage/options.js";

const BREAKDOWNS = {
  opcode: "opcodes",
  function: "functions",
  line: "lines",
  micro: "microroutines",
} as const;

function summed(name: string, rows: readonly ProfileRow[]): Omit<ProfileRow, "count"> {
  const sum = (key: "cycles" | "cellsAllocated" | "misses"): number =>
    rows.reduce((total, row) => total + (row[key] ?? 0), 0);
  return {
    name,
    cycles: sum("cycles"),
    cellsAllocated: sum("cellsAllocated"),
    misses: sum("misses"),
    collector: false,
  };
}

function formatBreakdown(heading: string, rows: readonly ProfileRow[], top: number): string {
  const mutator = rows.filter((row) => !row.collector);
  const total = summed("total", rows);
  const others = mutator.length > top + 1 ? mutator.slice(top) : [];
  const shown: (Omit<ProfileRow, "count"> & { count?: number })[] = [
    ...mutator.slice(0, mutator.length - others.length),
    ...(others.length > 0 ? [summed(`(${grouped(others.length)} others)`, others)] : []),
    ...rows.filter((row) => row.collector),
    total,
  ];
  const ifCached = (text: string): string[] => (rows[0]?.misses === undefined ? [] : [text]);
  const cells = shown.map(({ name, line, count, cycles, cellsAllocated, misses = 0, collector }) => [
    grouped(cycles),
    percentage(cycles, total.cycles),
    count === undefined ? "" : grouped(count),
    grouped(cellsAllocated),
    ...ifCached(grouped(misses)),
    collector && heading === "microroutine"
      ? `(collector) ${name}`
      : shortened(line ? `${line}: ${name}` : name, 64),
  ]);
  const figures = ["cycles", "share", "count", "cells", ...ifCached("misses")];
  return formatTable([[...figures, heading], ...cells], `${"r".repeat(figures.length)}l`);
}

export const profile: Command = command({
  name: "profile",
  operands: "FILE [ARG…]",
  summary: "Show where a program's cycles go",
  example: "secd profile examples/primes.lisp 100 --stacks primes.folded",
  options: {
    by: takesOneOf(["opcode", "function", "line", "micro"], "Show only this breakdown"),
    top: takesValue("Rows to show in each", "20"),
    stacks: takesValue("Write call stacks for speedscope or a flame graph"),
    ...PROGRAM,
    ...CHIP,
    ...GC_CHECKS,
    ...CACHE,
    ...JSON_OUTPUT,
  },
  async action(operands, flags) {
    const top = wholeNumber("top", flags.top) ?? 20;
    const { image, options } = await loadRun(operands, flags);
    const profiler = new Profiler(image, options);
    const stacks = optionalOutput(flags.stacks);
    await drive(runToEnd(profiler), { describe: progressOf(profiler) });
    const report = profiler.report();
    const breakdowns = profiler.profile();
    await stacks?.finish(formatFoldedStacks(breakdowns.stacks));
    if (flags.json && !stacks?.isStandard) printJson({ ...reportJson(report), ...breakdowns });
    else {
      const tables = Object.entries(BREAKDOWNS)
        .filter(([name]) => !stacks?.isStandard && (flags.by ?? name) === name)
        .map(([, key]) => formatBreakdown(key.slice(0, -1), breakdowns[key], top));
      stdout.write(tables.join("\n"));
      showTrouble(report);
    }
    return exitStatusOf(report);
  },
});
