import { formatTable } from "../../grammar/table.js";
import { grouped, percentage, shortened } from "../../grammar/wording.js";
import { type Measurement, type Microprogram, measure } from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { drive, INTERRUPTED } from "../drive.js";
import { loadMicrocode } from "../microcode.js";
import { CHIP, JSON_OUTPUT, PROGRAM, runOptions } from "../options.js";
import { loadProgram } from "../program.js";
import { printJson, reportJson, showTrouble } from "../report.js";

function formatComparison(all: readonly Measurement[]): string {
  const ratios = (values: readonly number[]): string[] =>
    values.slice(1).map((value) => (value ? `${((values[0] ?? 0) / value).toFixed(2)}×` : ""));
  const row = (name: string, figure: (one: Measurement) => number): string[] => [
    name,
    ...all.map(figure).map(grouped),
    ...ratios(all.map(figure)),
  ];
  const opcodes = new Set(
    all.flatMap((one) => one.opcodes.filter(({ collector }) => !collector).map(({ name }) => name)),
  );
  return formatTable(
    [
      [
        "",
        ...all.map(({ microcode }) => microcode),
        ...all.slice(1).map(({ microcode }) => (all.length > 2 ? `gain, ${microcode}` : "gain")),
      ],
      ["result", ...all.map(({ report }) => shortened(report.result ?? report.status, 20))],
      row("cycles", ({ report }) => report.cycles),
      row("the mutator's", ({ report }) => report.mutatorCycles),
      row("the collector's", ({ report }) => report.gcCycles),
      ["collector's share", ...all.map(({ report }) => percentage(report.gcCycles, report.cycles))],
      row("collections", ({ report }) => report.collections),
      row("longest pause", ({ longestPause }) => longestPause),
      row("cells allocated", ({ report }) => report.cellsAllocated),
      [],
      ...Array.from(opcodes, (name) =>
        row(name, (one) => one.opcodes.find((other) => other.name === name)?.cycles ?? 0),
      ),
    ],
    `l${"r".repeat(2 * all.length)}`,
  );
}

export const compare: Command = command({
  name: "compare",
  operands: "FILE [ARG…]",
  summary: "Run one program under several microprograms, side by side",
  example: "secd compare examples/fib.secd 20",
  options: {
    ...PROGRAM,
    ...CHIP,
    microcode: {
      type: "string",
      array: true,
      requiresArg: true,
      describe: "One to set beside calgary; repeat it to choose every column",
      defaultDescription: "tuned",
    },
    ...JSON_OUTPUT,
  },
  async action(operands, { microcode: given = ["tuned"], ...flags }) {
    const options = runOptions(flags);
    const microprograms: Microprogram[] = [];
    for (const name of given.length > 1 ? given : ["calgary", ...given])
      microprograms.push(await loadMicrocode(name));
    const image = await loadProgram(
      operands,
      flags,
      microprograms.find(({ instructions }) => instructions.length > 0),
    );
    const all: Measurement[] = [];
    for (const microcode of microprograms) {
      const one = await drive(measure(image, { ...options, microcode }), { describe: () => "measuring" });
      if (one === INTERRUPTED) return EXIT.interrupted;
      all.push(one);
    }
    if (flags.json)
      printJson({
        runs: all.map(({ microcode, report, ...rest }) => ({ microcode, ...reportJson(report), ...rest })),
      });
    else {
      process.stdout.write(formatComparison(all));
      for (const { report } of all) showTrouble(report);
    }
    const differ = new Set(all.map(({ report }) => report.result)).size > 1;
    if (differ) process.stderr.write("the results differ\n");
    return !differ && all.every(({ report }) => report.status === "done") ? EXIT.success : EXIT.failed;
  },
});
