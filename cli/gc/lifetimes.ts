/** `secd gc --lifetimes`. */
import { formatTable } from "../../base/table.js";
import { counted, grouped } from "../../base/wording.js";
import { formatLifetimesChart, measureLifetimes } from "../../index.js";
import { csvRows, type Exports } from "../reports/exports.js";
import { drive, INTERRUPTED } from "../run/drive.js";
import type { Run } from "../run/program.js";
import { EXIT } from "../usage/command.js";

export async function showLifetimes({ image, options }: Run, exports: Exports): Promise<number> {
  const lifetimes = await drive(measureLifetimes(image, options), { describe: () => "tracing the heap" });
  if (lifetimes === INTERRUPTED) return EXIT.interrupted;
  const { report, step, ages } = lifetimes;
  const rows = ages.map(({ age, cells, alive, share }) => [
    ...[age, cells, alive].map(grouped),
    `${(100 * share).toFixed(2)}%`,
  ]);
  const method = `An age is a number of allocations. The heap was traced at the first instruction after every ${counted(step, "allocation")}.`;
  return exports.writeRun(report, {
    text: () => `${formatTable([["age", "cells", "still alive", "share"], ...rows], "rrrr")}\n${method}\n`,
    json: () => ({ step, lifetimes: ages }),
    csv: () => csvRows(["age", "cells", "alive", "share"], ages),
    svg: () => formatLifetimesChart(image.source.name, lifetimes),
  });
}
