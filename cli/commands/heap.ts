import { formatTable } from "../../base/table.js";
import { counted, grouped, shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import {
  Debugger,
  formatGraphviz,
  formatHistoryChart,
  formatMemoryMap,
  type HeapView,
  measureHistory,
  type Work,
  withLargest,
} from "../../index.js";
import { optionalOutput } from "../io/output.js";
import { stdout } from "../io/standard.js";
import { Exports } from "../reports/exports.js";
import {
  cellsIn,
  formatCensus,
  formatLayout,
  formatRegisters,
  formatWhy,
  formatWords,
} from "../reports/heap-text.js";
import { exitStatusOf, printJson, reportJson, showTrouble } from "../reports/report.js";
import { drive, INTERRUPTED, progressOf } from "../run/drive.js";
import { loadRun, type Run } from "../run/program.js";
import { type Command, command, EXIT, type Flags, takesValue } from "../usage/command.js";
import { CHIP, EXPORTS, GC_CHECKS, JSON_OUTPUT, PROGRAM, wholeNumber } from "../usage/options.js";

const WIDTH = 100;
/** Of a history. Its table shows only some. */
const [SAMPLES, MOST_ROWS, MOST_COLUMNS] = [100, 21, 6];

const MOMENT = {
  at: { ...takesValue("At this cycle, not at the end"), conflicts: ["before-gc", "after-gc"] },
  "before-gc": { ...takesValue("Just before this collection, from 1"), conflicts: "after-gc" },
  "after-gc": takesValue("Just after it"),
} as const;

/** It goes back only once or twice, so it needs few. */
const SNAPSHOT_BYTES: number = 2 ** 25;

function* reach(session: Debugger, flags: Flags<typeof MOMENT>): Work<HeapView> {
  const cycle = wholeNumber("at", flags.at);
  const when = flags["before-gc"] === undefined ? "after" : "before";
  const collection = wholeNumber(`${when}-gc`, flags[`${when}-gc`]);
  if (collection === undefined) yield* session.goTo(cycle ?? Number.POSITIVE_INFINITY);
  else if (!(yield* session.goToCollection(collection, when)))
    refuse(
      `there is no collection ${collection}: the run has ${counted(session.report().collections, "collection")}`,
    );
  if (session.cycle < (cycle ?? 0))
    refuse(`the run ends at cycle ${grouped(session.cycle)}, before ${grouped(cycle ?? 0)}`);
  return yield* session.view();
}

function overview(view: HeapView): string {
  const during = view.collecting
    ? `, in the phase ${view.phase}; cells are counted as the pause found them`
    : "";
  return [
    `at cycle ${grouped(view.cycle)}${during}\n`,
    formatCensus(view.census()),
    ...(view.layout().spaces.length > 0 || view.collecting ? [formatLayout(view.layout())] : []),
    formatRegisters(view, WIDTH),
    `farthest from the roots, ${formatWhy(view, view.farthest())}`,
  ].join("\n");
}

async function showHistory({ image, options }: Run, exports: Exports): Promise<number> {
  const history = await drive(measureHistory(image, options, SAMPLES), {
    describe: () => "tracing the heap",
  });
  if (history === INTERRUPTED) return EXIT.interrupted;
  const { report, functions, samples } = history;
  const largest = withLargest(history, MOST_COLUMNS);
  const shown = largest.samples.filter((_, at) => at % Math.ceil(samples.length / MOST_ROWS) === 0);
  const rows = shown.map(({ cycle, live }) =>
    [cycle, live.reduce((sum, cells) => sum + cells), ...live].map(grouped),
  );
  const headings = ["cycle", "live", ...largest.functions.map((name) => shortened(name, 24))];
  return exports.writeRun(report, {
    text: () => formatTable([headings, ...rows], "r".repeat(headings.length)),
    json: () => ({ functions, history: samples }),
    csv: () => [["cycle", ...functions], ...samples.map(({ cycle, live }) => [cycle, ...live])],
    svg: () => formatHistoryChart(image.source.name, history),
  });
}

export const heap: Command = command({
  name: "heap",
  operands: "FILE [ARG…]",
  summary: "Show what is in the heap, and what keeps it there",
  example: "secd heap examples/primes.lisp 100 --before-gc 3 --svg map.svg",
  options: {
    ...MOMENT,
    words: takesValue("Decode these addresses, as in 0..15"),
    why: takesValue("Show a path from a root to this cell"),
    dot: takesValue("Write boxes and pointers for Graphviz"),
    boxes: takesValue("The most boxes to draw, nearest to the registers first", "200"),
    history: {
      type: "boolean",
      conflicts: [...Object.keys(MOMENT), "words", "why", "dot"],
      describe: "Show live cells over time, by the function that made them",
    },
    csv: { ...EXPORTS.csv, implies: "history" },
    svg: { ...EXPORTS.svg, describe: "Write a map of memory, or a chart of the history" },
    ...PROGRAM,
    ...CHIP,
    ...GC_CHECKS,
    ...JSON_OUTPUT,
  },
  async action(operands, flags) {
    const why = wholeNumber("why", flags.why);
    const boxes = wholeNumber("boxes", flags.boxes);
    const { image, options } = await loadRun(operands, flags);
    if (flags.history) return showHistory({ image, options }, new Exports(flags));
    const session = new Debugger(image, { ...options, snapshotBytes: SNAPSHOT_BYTES });
    const dot = optionalOutput(flags.dot);
    const svg = optionalOutput(flags.svg);
    const view = await drive(reach(session, flags), { describe: progressOf(session) });
    if (view === INTERRUPTED) return EXIT.interrupted;
    const words = flags.words === undefined ? undefined : cellsIn(view, "words", flags.words);
    const explained = why ?? view.farthest();
    const path = view.why(explained) ?? null;
    await dot?.finish(formatGraphviz(view, boxes));
    await svg?.finish(formatMemoryMap(view));

    const report = session.report();
    const parts = [words && formatWords(words), why !== undefined && formatWhy(view, why)].filter(Boolean);
    if (dot?.isStandard || svg?.isStandard) return report.error ? EXIT.failed : EXIT.success;
    if (flags.json) {
      printJson({
        ...reportJson(report),
        status: report.status,
        collecting: view.collecting,
        phase: view.phase,
        census: view.census(),
        ...view.layout(),
        registers: view.registers(10 * WIDTH),
        why: { ...view.cell(explained), path },
        words,
      });
    } else {
      stdout.write(parts.join("\n") || overview(view));
      if (report.error) showTrouble(report);
    }
    return report.status === "running" ? EXIT.success : exitStatusOf(report);
  },
});
