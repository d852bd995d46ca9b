import { grouped } from "../../base/wording.js";
import { diagnose, refuse } from "../../grammar/diagnostic.js";
import { Machine, runToEnd, trace } from "../../index.js";
import { optionalOutput } from "../io/output.js";
import { stderr, stdout } from "../io/standard.js";
import { TableStream } from "../io/stream.js";
import { warn } from "../io/terminal.js";
import {
  exitStatusOf,
  formatReport,
  printJson,
  reportJson,
  showFigures,
  showOutcome,
} from "../reports/report.js";
import { Conversation } from "../run/conversation.js";
import { drive, INTERRUPTED, progressOf } from "../run/drive.js";
import { loadRun } from "../run/program.js";
import { type Command, command, type Flags, takesOneOf, takesValue } from "../usage/command.js";
import { CACHE, CHIP, GC_CHECKS, JSON_OUTPUT, PROGRAM, wholeNumber } from "../usage/options.js";

const TRACING = {
  trace: takesOneOf(["instructions", "micro"], "Print each instruction, or each clock"),
  vcd: takesValue("Write waveforms to this file"),
  from: takesValue("Start the trace or the waveforms at this cycle"),
  to: takesValue("End them before this cycle"),
} as const;

/** Returns false after Ctrl-C. */
async function traceWindow(
  machine: Machine,
  flags: Flags<typeof TRACING & typeof JSON_OUTPUT>,
): Promise<boolean> {
  const from = wholeNumber("from", flags.from);
  const to = wholeNumber("to", flags.to);
  if (!flags.trace && flags.vcd === undefined)
    return (from ?? to) === undefined || refuse("--from and --to need --trace or --vcd");
  if (to !== undefined && to < (from ?? 0)) refuse(`the window ends at ${to}, before it starts at ${from}`);
  if (flags.vcd === "-" && flags.json) refuse("--vcd - and --json cannot share standard output");
  const vcd = optionalOutput(flags.vcd);
  const stream = flags.json || vcd?.isStandard ? stderr : stdout;
  const table = new TableStream("rrlllll", stream);
  const work = trace(machine, {
    from,
    to,
    rows: flags.trace,
    onRow: (row) => table.add(row),
    onVcd: vcd && ((text) => vcd.add(text)),
  });
  const between = async (): Promise<void> => {
    if (table.isFull) await table.flush();
    await vcd?.flush();
  };
  const outcome = await drive(work, { between });
  await table.flush();
  await vcd?.finish();
  const { cycles } = machine.report();
  if (outcome !== INTERRUPTED && from !== undefined && from > 0 && cycles <= from && from !== to)
    warn(diagnose(`the run ends at cycle ${grouped(cycles)}, so the window from ${grouped(from)} is empty`));
  else if (to === (from ?? 0))
    warn(diagnose("the window is empty: it ends before the cycle that --to names"));
  return outcome !== INTERRUPTED;
}

export const run: Command = command({
  name: "run",
  operands: "FILE [ARG…]",
  summary: "Run a program on the chip, and count its cycles",
  example: "secd run examples/fib.secd 20",
  options: { ...PROGRAM, ...CHIP, ...JSON_OUTPUT, ...TRACING, ...GC_CHECKS, ...CACHE },
  async action(operands, flags) {
    // A trace does not stop for input, so it takes it all first.
    const stdin = flags.trace || flags.vcd !== undefined ? "read" : "wait";
    const { image, options, later } = await loadRun(operands, { ...flags, stdin });
    const talk = later && stdin === "wait" ? new Conversation(later) : undefined;
    const machine = new Machine(image, {
      ...options,
      interactive: talk !== undefined,
      onOutput: flags.json ? undefined : talk?.onOutput,
    });
    if (await traceWindow(machine, flags))
      await drive(runToEnd(machine), {
        describe: progressOf(machine),
        between: talk && (() => talk.takeTurn(machine)),
      });
    talk?.close();
    const report = machine.report();
    if (flags.json) printJson(reportJson(report));
    else {
      showOutcome(report, flags.vcd === "-" ? stderr : stdout);
      showFigures(report, formatReport(report));
    }
    return exitStatusOf(report);
  },
});
