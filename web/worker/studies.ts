/** Runs the program apart from the debugger: for the timeline and the totals, for the charts, or to check the microcode. */
import { counted } from "../../base/wording.js";
import {
  CollectionLog,
  checkMicrocode,
  type Image,
  measureHistory,
  measureLifetimes,
  Occupancy,
  Profiler,
  type RunOptions,
  type Work,
} from "../../index.js";
import { PauseSpans } from "../../inspect/collector/pause-spans.js";
import type { Finding, Study } from "../protocol.js";
import { programOf } from "../workbench/workbench.js";
import { microprogramOf } from "./machine.js";

const SLICE: number = 2 ** 22;
/** A long survey says how far it has come this often. */
const REPORT_MS = 1000;

function* survey(
  image: Image,
  options: RunOptions,
  label: string,
  tell: (finding: Finding) => void,
): Work<void> {
  const occupancy = new Occupancy();
  const pauses = new PauseSpans();
  const log = new CollectionLog(image, {
    ...options,
    onCollection: (collection) => occupancy.add(collection),
    onPause: (start, end) => pauses.add(start, end),
  });
  const profiler = new Profiler(image, options);
  do {
    for (const due = performance.now() + REPORT_MS; log.status === "running" && performance.now() < due; ) {
      log.run(SLICE);
      while (
        profiler.status === "running" &&
        (profiler.simulation.cycle < log.simulation.cycle || log.status !== "running")
      )
        yield void profiler.run(SLICE);
    }
    const { opcodes, functions } = profiler.profile();
    const report = log.report();
    tell({
      kind: "survey",
      label,
      report: { ...report, result: null },
      collections: occupancy.collections,
      pauses: pauses.spans,
      summary: log.summary(),
      profile: { opcodes, functions },
    });
  } while (log.status === "running");
}

export function* study(request: Study, tell: (finding: Finding) => void): Work<void> {
  const microcode = microprogramOf(request.settings);
  if (request.kind === "check") return tell({ kind: "check", check: checkMicrocode(microcode) });
  const { image, heap, options: built } = programOf(request.settings, microcode);
  const options = { heap, microcode, maxCycles: request.horizon, onOutput: (): void => {} };
  if (request.kind === "survey") {
    const isEdited = !microcode.trusted && (request.settings.edits ?? []).length > 0;
    const parts = [
      microcode.name,
      microcode.collector.name,
      isEdited && "edited",
      counted(heap, "cell"),
      built.optimize && "-O",
    ];
    return yield* survey(image, options, parts.filter(Boolean).join(", "), tell);
  }
  tell({ kind: "history", history: yield* measureHistory(image, options) });
  tell({ kind: "lifetimes", lifetimes: yield* measureLifetimes(image, options) });
}
