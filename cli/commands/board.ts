import { setTimeout as sleep } from "node:timers/promises";
import { formatTable } from "../../base/table.js";
import { counted, grouped } from "../../base/wording.js";
import { diagnose, refuse, reworded, SecdError } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { COMMAND_LINE, type Wording } from "../../grammar/remedy.js";
import { checkFits } from "../../index.js";
import { type BoardReport, boardChip, checkSuitsBoard, runOnBoard } from "../../toolchain/board/index.js";
import { openSerialLine } from "../io/serial-line.js";
import { Progress, warn } from "../io/terminal.js";
import { exitStatusOf, printJson, reportJson, showFigures, showOutcome } from "../reports/report.js";
import { loadRun } from "../run/program.js";
import { type Command, command, EXIT, takesValue } from "../usage/command.js";
import { JSON_OUTPUT, LIMITS, MICROCODE, PROGRAM, WRAP, wholeNumber } from "../usage/options.js";

const LONGEST_TIMEOUT_MS = 600_000;
/** Between two requests. It keeps the asking from filling the line. */
const REST_MS = 2;

const ON_THE_BOARD: Wording = {
  ...COMMAND_LINE,
  "larger-heap": "the board's memory is fixed, but secd run can simulate a larger one",
};

function show(report: BoardReport): void {
  showOutcome(report);
  const resent = `${counted(report.retries, "request")} had to be sent again`;
  if (report.retries > 0) warn(diagnose(`the line lost or damaged bytes, so ${resent}`));
  showFigures(report, formatTable([["cycles", grouped(report.cycles)]], "lr"));
}

export const board: Command = command({
  name: "board",
  operands: "FILE [ARG…] --port DEVICE",
  summary: "Run a program on an FPGA board",
  example: "secd board examples/fib.secd 20 --port /dev/ttyUSB1",
  options: {
    port: takesValue("The board's serial device"),
    timeout: takesValue("Milliseconds of silence before a request is sent again", "500"),
    ...PROGRAM,
    ...MICROCODE,
    chip: { ...MICROCODE.chip, defaultDescription: "the first that suits the board" },
    "max-cycles": LIMITS["max-cycles"],
    ...WRAP,
    ...JSON_OUTPUT,
  },
  async action(operands, flags) {
    const path = flags.port || refuse("name the board's serial device, with --port");
    const timeout = wholeNumber("timeout", flags.timeout) ?? 500;
    if (timeout < 1 || timeout > LONGEST_TIMEOUT_MS)
      refuse(`--timeout is from 1 to ${grouped(LONGEST_TIMEOUT_MS)} milliseconds`);
    const { image, options } = await loadRun(operands, {
      ...flags,
      stdin: "skip",
      chip: flags.chip ?? (flags.microcode ? undefined : boardChip()),
    });
    if (image.dialect) refuse(`the board's bitstream lacks the instructions of the ${image.dialect} dialect`);
    checkSuitsBoard(options.microcode);
    const misfit = orRefusal(() => checkFits(image, options));
    if (misfit instanceof SecdError) throw new SecdError(reworded(misfit.diagnostic, ON_THE_BOARD));

    const line = await openSerialLine(path, timeout);
    const progress = new Progress();
    let isInterrupted = false;
    const interrupt = (): void => {
      if (isInterrupted) process.exit(EXIT.interrupted);
      isInterrupted = true;
    };
    const goesOn = async (text: string): Promise<boolean> => {
      progress.update(() => `${text} (Ctrl-C stops)`);
      await sleep(REST_MS);
      return !isInterrupted;
    };
    process.on("SIGINT", interrupt);
    const isAnyCollector = !flags.microcode && !flags.collector;
    const outcome = await runOnBoard(image, line, { ...options, isAnyCollector, goesOn }).finally(() => {
      progress.clear();
      process.off("SIGINT", interrupt);
      return line.close();
    });
    const report = { ...outcome, error: outcome.error && reworded(outcome.error, ON_THE_BOARD) };
    if (flags.json) printJson(reportJson(report));
    else show(report);
    return exitStatusOf(report);
  },
});
