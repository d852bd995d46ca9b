import { formatTable } from "../../grammar/table.js";
import { grouped, percentage, shortened } from "../../grammar/wording.js";
import {
  chooseMicrocode,
  formatCyclesChart,
  formatUtilisationChart,
  type Measurement,
  measure,
} from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { drive, INTERRUPTED } from "../drive.js";
import { csvRows, Exports } from "../exports.js";
import { labelsOf, loadMicrocodes } from "../microcode.js";
import { CHIP, EXPORTS, JSON_OUTPUT, MICROCODES, PROGRAM, runOptions } from "../options.js";
import { loadProgramFor } from "../program.js";
import { reportJson, showTrouble } from "../report.js";
import { stderr } from "../standard.js";

type Labelled = Measurement & { readonly label: string };

const WINDOW = 10_000;
// biome-ignore format: a table
const COLUMNS = [
  "chip", "microcode", "collector", "status", "cycles", "mutatorCycles", "gcCycles", "barrierCycles", "memoryCycles",
  "collections", "pauses", "medianPause", "longestPause", "cellsAllocated",
] as const;

function utilisationIn({ mmu }: Measurement, cycles: number): number | undefined {
  return mmu.find(({ window }) => window === cycles)?.utilisation;
}

function shareText(share: number | undefined): string {
  return share === undefined ? "" : percentage(share, 1);
}

/** A column for each run, which leaves room to show where the cycles went. */
function formatColumns(all: readonly Labelled[]): string {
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
        ...all.map(({ label }) => label),
        ...all.slice(1).map(({ label }) => (all.length > 2 ? `gain, ${label}` : "gain")),
      ],
      [
        "result",
        ...all.map(({ report }) =>
          shortened(
            report.result ??
              ((report.status === "done" && report.output?.trim().replace(/\s+/g, " ")) || report.status),
            20,
          ),
        ),
      ],
      row("cycles", ({ report }) => report.cycles),
      row("the mutator's", ({ report }) => report.mutatorCycles),
      row("the collector's", ({ report }) => report.gcCycles),
      ["collector's share", ...all.map(({ report }) => percentage(report.gcCycles, report.cycles))],
      row("collections", ({ report }) => report.collections),
      row("longest pause", ({ longestPause }) => longestPause),
      row("cells allocated", ({ report }) => report.cellsAllocated),
      ["memory port busy", ...all.map(({ report, memoryCycles }) => percentage(memoryCycles, report.cycles))],
      [],
      ...Array.from(opcodes, (name) =>
        row(name, (one) => one.opcodes.find((other) => other.name === name)?.cycles ?? 0),
      ),
    ],
    `l${"r".repeat(2 * all.length)}`,
  );
}

/** A row for each run, with what tells collectors apart. */
function formatRows(all: readonly Labelled[]): string {
  const rows = all.map((one) => {
    const { status, cycles, gcCycles, barrierCycles, collections } = one.report;
    if (status !== "done") return [one.label, status];
    const shares = [gcCycles / cycles, barrierCycles === undefined ? undefined : barrierCycles / cycles].map(
      shareText,
    );
    return [
      one.label,
      grouped(cycles),
      ...shares,
      ...[collections, one.medianPause, one.longestPause].map(grouped),
      shareText(utilisationIn(one, WINDOW)),
    ];
  });
  const headings = [
    "",
    "cycles",
    "collector",
    "barrier",
    "collections",
    "median pause",
    "longest",
    `utilisation in ${grouped(WINDOW)}`,
  ];
  return formatTable([headings, ...rows], "lrrrrrrr");
}

function utilisationRows(all: readonly Labelled[]): (string | number | undefined)[][] {
  const windows = [...new Set(all.flatMap(({ mmu }) => mmu.map(({ window }) => window)))];
  return [
    ["window", ...all.map(({ label }) => label)],
    ...windows.map((window) => [window, ...all.map((one) => utilisationIn(one, window))]),
  ];
}

function formatUtilisation(all: readonly Labelled[]): string {
  const [headings = [], ...rows] = utilisationRows(all);
  const texts = rows.map(([window, ...shares]) => [
    grouped(Number(window)),
    ...(shares as (number | undefined)[]).map(shareText),
  ]);
  return formatTable([headings.map(String), ...texts], "r".repeat(headings.length));
}

export const compare: Command = command({
  name: "compare",
  operands: "FILE [ARG…]",
  summary: "Run one program on several chips, microprograms or collectors, side by side",
  example: "secd compare examples/fib.secd 20 --collector all",
  options: {
    ...PROGRAM,
    ...CHIP,
    ...MICROCODES,
    mmu: { type: "boolean", describe: "Show minimum mutator utilisation, not cycles" },
    ...EXPORTS,
    ...JSON_OUTPUT,
  },
  async action(
    operands,
    { chip, collector, microcode = chip || collector ? undefined : ["tuned"], ...flags },
  ) {
    const chosen = await loadMicrocodes({ chip, microcode, collector });
    // One alone is set beside the default.
    const microprograms =
      chosen.length > 1 ? chosen : [chooseMicrocode({ chip: collector && chosen[0]?.chip }), ...chosen];
    const [image, labels, exports] = [
      await loadProgramFor(operands, flags, microprograms),
      labelsOf(microprograms),
      new Exports(flags),
    ];
    const all: Labelled[] = [];
    for (const [at, label] of labels.entries()) {
      const one = await drive(measure(image, { ...runOptions(flags), microcode: microprograms[at] }), {
        describe: () => `measuring ${label}`,
      });
      if (one === INTERRUPTED) return EXIT.interrupted;
      all.push({ ...one, label });
    }

    const done = all.filter(({ report }) => report.status === "done");
    const { name } = image.source;
    await exports.write({
      text: () => (flags.mmu ? formatUtilisation(done) : collector ? formatRows(all) : formatColumns(all)),
      json: () => ({ runs: all.map(({ label, report, ...rest }) => ({ ...reportJson(report), ...rest })) }),
      csv: () =>
        flags.mmu
          ? utilisationRows(done)
          : csvRows(
              COLUMNS,
              all.map((one) => ({ ...one, ...one.report })),
            ),
      svg: () =>
        flags.mmu
          ? formatUtilisationChart(
              name,
              all.map((one) =>
                done.includes(one) ? one : { label: `${one.label} (did not finish)`, mmu: [] },
              ),
            )
          : formatCyclesChart(name, all),
    });
    // Among all the collectors, some are bound to need more room than others.
    const isExcused = ({ report }: Measurement): boolean =>
      report.status === "out-of-memory" && done.length > 0 && collector?.includes("all") === true;
    const failed = all.filter((one) => !done.includes(one) && !isExcused(one));
    if (exports.shown !== "json") for (const { report } of failed) showTrouble(report);
    const differ = new Set([...done, ...failed].map(({ report }) => report.output ?? report.result)).size > 1;
    if (differ) stderr.write("the results differ\n");
    return differ || failed.length > 0 ? EXIT.failed : EXIT.success;
  },
});
