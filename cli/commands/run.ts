import { Machine, type Report } from "../../index.js";
import { type Command, command } from "../command.js";
import { drive } from "../drive.js";
import { CHIP, JSON_OUTPUT, PROGRAM, runOptions } from "../options.js";
import { loadProgram } from "../program.js";
import { exitStatusOf, formatReport, printJson, reportJson, showOutcome } from "../report.js";
import { colours } from "../terminal.js";

function show(report: Report): void {
  showOutcome(report);
  if (report.status === "running") process.stderr.write("interrupted; the run so far:\n");
  process.stderr.write(`${report.error ? "\n" : ""}${colours.dim(formatReport(report))}`);
}

export const run: Command = command({
  name: "run",
  operands: "FILE [ARG…]",
  summary: "Run a program on the chip, and count its cycles",
  example: "secd run examples/fib.secd 20",
  options: { ...PROGRAM, ...CHIP, ...JSON_OUTPUT },
  async action(operands, flags) {
    const options = runOptions(flags);
    const machine = new Machine(await loadProgram(operands, flags), options);
    await drive(machine);
    const report = machine.report();
    if (flags.json) printJson(reportJson(report));
    else show(report);
    return exitStatusOf(report);
  },
});
