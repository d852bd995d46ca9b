import { formatTable } from "../../base/table.js";
import { counted, shortened } from "../../base/wording.js";
import { type Level, type Verification, verify as verifyProgram } from "../../index.js";
import { stdout } from "../io/standard.js";
import { loadMicrocode } from "../microcode/load.js";
import { printJson } from "../reports/report.js";
import { readProgram } from "../run/program.js";
import { type Command, command, EXIT } from "../usage/command.js";
import { FUEL, JSON_OUTPUT, LIMITS, PROGRAM, runOptions, wholeNumber } from "../usage/options.js";

const VERDICTS: Readonly<Record<Verification["verdict"], string>> = {
  agree: "all levels agree",
  disagree: "the levels DISAGREE",
  incomplete: "incomplete: the levels that finished give the same, but not all finished",
  unknown: "unknown: too few levels finished to compare",
};

function rowOf({ name, status, result, message = "", steps, cycles }: Level): string[] {
  const work = cycles === undefined ? counted(steps ?? 0, "step") : counted(cycles, "cycle");
  const lack =
    status === "fault" ? "fault" : status === "not-comparable" ? "not comparable" : "did not finish";
  return [name, work, result === null ? `${lack}: ${message}` : shortened(result, 200)];
}

export const verify: Command = command({
  name: "verify",
  operands: "FILE [ARG…]",
  summary: "Run a program at every level, from its semantics to the chip, and compare",
  example: "secd verify examples/factorial.lam 5",
  options: { ...PROGRAM, ...FUEL, ...LIMITS, ...JSON_OUTPUT },
  async action(operands, flags) {
    const { program, options } = await readProgram(operands, flags);
    const verification = verifyProgram(program, {
      ...options,
      ...runOptions(flags),
      microcode: await loadMicrocode(flags),
      fuel: wholeNumber("fuel", flags.fuel),
    });
    const { levels, verdict } = verification;
    if (flags.json) printJson(verification);
    else
      stdout.write(
        `${formatTable([["level", "work", "value"], ...levels.map(rowOf)], "lrl")}\n${VERDICTS[verdict]}\n`,
      );
    return verdict === "agree" || verdict === "incomplete" ? EXIT.success : EXIT.failed;
  },
});
