import { counted, grouped } from "../../base/wording.js";
import { evaluate, evaluateSteps } from "../../index.js";
import { ABSTRACT_MACHINE, semanticsOf } from "../../toolchain/evaluate.js";
import { LANGUAGES } from "../../toolchain/languages/index.js";
import { stderr } from "../io/standard.js";
import { streamTable } from "../io/stream.js";
import { colours } from "../io/terminal.js";
import { loadMicrocode } from "../microcode/load.js";
import { exitStatusOf, printJson, reportJson, showOutcome } from "../reports/report.js";
import { readProgram } from "../run/program.js";
import { type Command, command, takesOneOf } from "../usage/command.js";
import { FUEL, JSON_OUTPUT, MICROCODE, PROGRAM, WRAP, wholeNumber } from "../usage/options.js";

export const evalCommand: Command = command({
  name: "eval",
  operands: "FILE [ARG…]",
  summary: "Evaluate a program by one of its semantics, with no chip",
  example: "secd eval examples/factorial.lam 3 --semantics small --steps",
  options: {
    semantics: {
      ...takesOneOf([...new Set(LANGUAGES.flatMap(semanticsOf).map(({ name }) => name))], "Which semantics"),
      default: ABSTRACT_MACHINE.name,
    },
    ...FUEL,
    steps: { type: "boolean", conflicts: "json", describe: "Print each step" },
    untyped: { type: "boolean", describe: "Skip the type check" },
    ...PROGRAM,
    microcode: {
      ...MICROCODE.microcode,
      describe: "A microprogram, for the rules of the instructions that it adds",
    },
    chip: MICROCODE.chip,
    ...WRAP,
    ...JSON_OUTPUT,
  },
  async action(operands, flags) {
    const { program, options } = await readProgram(operands, flags);
    const { semantics, untyped, wrap } = flags;
    const microcode = await loadMicrocode(flags);
    const fuel = wholeNumber("fuel", flags.fuel);
    const settings = { ...options, microcode, semantics, untyped, wrap, fuel };
    const report = flags.steps
      ? await streamTable(evaluateSteps(program, settings), "rlllll")
      : evaluate(program, settings);
    if (flags.json) {
      printJson(reportJson(report));
    } else {
      showOutcome(report);
      stderr.write(colours.dim(`${counted(report.steps, "step")}, fuel ${grouped(report.fuelUsed)}\n`));
    }
    return exitStatusOf(report);
  },
});
