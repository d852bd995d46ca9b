import { formatTable } from "../../base/table.js";
import { counted, printable } from "../../base/wording.js";
import { diagnose, refuse } from "../../grammar/diagnostic.js";
import { checkMicrocode, formatMicrocode, type Microprogram } from "../../index.js";
import { writeOutput } from "../io/output.js";
import { showDiagnostic, warn } from "../io/terminal.js";
import { loadMicrocode } from "../microcode/load.js";
import { errorJson } from "../reports/report.js";
import { type Command, command, EXIT } from "../usage/command.js";
import { JSON_OUTPUT, MICROCODE, OUTPUT } from "../usage/options.js";

function check(microprogram: Microprogram, json: boolean): { text: string; passed: boolean } {
  const outcome = checkMicrocode(microprogram);
  const { errors, warnings, instructions, collectorProblem, passed } = outcome;
  if (json) {
    const object = { ...outcome, errors: errors.map(errorJson), warnings: warnings.map(errorJson) };
    return { text: `${JSON.stringify(object, null, 2)}\n`, passed };
  }
  for (const warning of warnings) showDiagnostic(warning, "warning");
  for (const error of errors) showDiagnostic(error);
  const rows = instructions.map(
    ({ opcode, mnemonic, verdict, leastCycles = "", mostCycles = "", problem }) => [
      String(opcode),
      mnemonic,
      leastCycles === mostCycles ? String(leastCycles) : `${leastCycles} to ${mostCycles}`,
      problem ? `${verdict}: ${problem}` : verdict,
    ],
  );
  const table = formatTable([["opcode", "instruction", "cycles", "verdict"], ...rows], "rlrl");
  const ran =
    errors.length > 0
      ? ""
      : `${table}\ncollector ${printable(microprogram.collector.name)}: ${printable(collectorProblem ?? "ok")}\n`;
  return {
    text: `${ran}${printable(microprogram.name)}, ${counted(microprogram.rows.length, "row")}: ${passed ? "passed" : "FAILED"}\n`,
    passed,
  };
}

export const microcode: Command = command({
  name: "microcode",
  operands: "list|check|export [NAME|FILE]",
  summary: "List, check or export a microprogram",
  example: "secd microcode check tuned",
  options: {
    ...MICROCODE,
    format: {
      choices: ["table", "readmemh"],
      default: "table",
      requiresArg: true,
      describe: "What export writes",
    },
    ...OUTPUT,
    ...JSON_OUTPUT,
  },
  async action([verb, name, extra], flags) {
    if (verb !== "list" && verb !== "check" && verb !== "export")
      refuse("secd microcode needs list, check or export");
    if (extra !== undefined || (name !== undefined && flags.microcode !== undefined))
      refuse("name one microprogram");
    if (flags.json && verb !== "check") refuse("--json is for secd microcode check");
    const microprogram = await loadMicrocode({ ...flags, microcode: name ?? flags.microcode });
    const { collector } = microprogram;
    if (
      verb === "export" &&
      flags.format === "table" &&
      collector.isDeclared &&
      (collector.hasBarrier || collector.free?.kind === "range")
    )
      warn(
        diagnose(
          `a ROM table has no room for declarations, so the simulator will not find ${collector.name} in it`,
        ),
      );
    const { text, passed } =
      verb === "check"
        ? check(microprogram, flags.json === true)
        : { text: formatMicrocode(microprogram, verb === "list" ? "listing" : flags.format), passed: true };
    await writeOutput(flags.output, text);
    return passed ? EXIT.success : EXIT.failed;
  },
});
