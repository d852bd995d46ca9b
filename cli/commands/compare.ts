import { counted } from "../../base/wording.js";
import {
  chooseMicrocode,
  formatCyclesChart,
  formatUtilisationChart,
  type Measurement,
  measure,
} from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { stderr } from "../io/standard.js";
import { labelsOf, loadMicrocodes } from "../microcode/load.js";
import { cacheColumns } from "../reports/cache.js";
import {
  formatColumns,
  formatRows,
  formatUtilisation,
  type Labelled,
  utilisationRows,
} from "../reports/compare-text.js";
import { csvRows, Exports } from "../reports/exports.js";
import { reportJson, showTrouble } from "../reports/report.js";
import { drive, INTERRUPTED } from "../run/drive.js";
import { loadProgramFor } from "../run/program.js";
import { type Command, command, EXIT } from "../usage/command.js";
import {
  CACHE,
  CHIP,
  EXPORTS,
  HEAP,
  JSON_OUTPUT,
  MICROCODES,
  PROGRAM,
  runOptions,
  wholeNumber,
} from "../usage/options.js";

// biome-ignore format: a table
const COLUMNS = [
  "chip", "microcode", "collector", "status", "cycles", "mutatorCycles", "gcCycles", "barrierCycles", "memoryCycles",
  "collections", "pauses", "medianPause", "longestPause", "cellsAllocated",
] as const;

/** With no machine named, the default is set beside its chip's other microprograms. */
const RIVALS: string[] | undefined = [...CATALOGUES.values()][0]?.microprograms.slice(1);

export const compare: Command = command({
  name: "compare",
  operands: "FILE [ARG…]",
  summary: "Run one program on several chips, microprograms, collectors or heaps, side by side",
  example: "secd compare examples/fib.secd 20 --collector all",
  options: {
    ...PROGRAM,
    ...CHIP,
    ...MICROCODES,
    heap: { ...HEAP.heap, array: true },
    mmu: { type: "boolean", describe: "Show minimum mutator utilisation, not cycles" },
    ...CACHE,
    ...EXPORTS,
    ...JSON_OUTPUT,
  },
  async action(operands, { chip, collector, microcode, heap: sizes = [undefined], ...flags }) {
    const heaps = [...new Set(sizes.map((heap) => wholeNumber("heap", heap)))];
    const hasHeaps = heaps.length > 1;
    const usual = chip || collector || hasHeaps ? undefined : RIVALS;
    const chosen = await loadMicrocodes({ chip, microcode: microcode ?? usual, collector });
    // One alone is set beside the default.
    const microprograms =
      chosen.length > 1 || hasHeaps
        ? chosen
        : [chooseMicrocode({ chip: collector && chosen[0]?.chip }), ...chosen];
    const image = await loadProgramFor(operands, flags, microprograms);
    const names = microprograms.length > 1 ? labelsOf(microprograms) : [];
    const exports = new Exports(flags);
    const all: Labelled[] = [];
    for (const [at, microprogram] of microprograms.entries())
      for (const heap of heaps) {
        const label = [names[at], hasHeaps && counted(heap ?? 0, "cell")].filter(Boolean).join(", ");
        const one = await drive(measure(image, { ...runOptions(flags), heap, microcode: microprogram }), {
          describe: () => `measuring ${label}`,
        });
        if (one === INTERRUPTED) return EXIT.interrupted;
        all.push({ ...one, label, ...(hasHeaps && { heap }) });
      }

    const done = all.filter(({ report }) => report.status === "done");
    const { name } = image.source;
    const records = all.map((one) => ({ ...one, ...one.report, ...one.report.cache }));
    const columns = [
      ...COLUMNS,
      ...(hasHeaps ? (["heap"] as const) : []),
      ...cacheColumns(flags.cache !== undefined),
    ];
    const curves = all.map((one) =>
      done.includes(one) ? one : { label: `${one.label} (did not finish)`, mmu: [] },
    );
    await exports.write({
      text: () => (flags.mmu ? formatUtilisation(done) : collector ? formatRows(all) : formatColumns(all)),
      json: () => ({ runs: all.map(({ label, report, ...rest }) => ({ ...reportJson(report), ...rest })) }),
      csv: () => (flags.mmu ? utilisationRows(done) : csvRows(columns, records)),
      svg: () => (flags.mmu ? formatUtilisationChart(name, curves) : formatCyclesChart(name, all)),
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
