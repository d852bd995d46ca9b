/** Other people's files, and what they may include. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { type Microprogram, readCollector, readMicrocode } from "../../index.js";
import { beside, readOrdinaryFile } from "../io/files.js";
import { type findInclude, loadMicrocode } from "../microcode/load.js";
import { parsed, type RunFlags } from "./run-flags.js";
import type { Kind } from "./task.js";

const MOST_MIB = 4;
const CONFINED = "a submission's .include reaches only its own folder and the built-in files";

export interface Submission {
  readonly path: string;
  readonly text: string;
}

export function readSubmission(path: string): Submission {
  const text = readOrdinaryFile(path, MOST_MIB);
  return text.trim() ? { path, text } : refuse(`${path} is empty`);
}

/** Where links lead is what counts. */
function isInside(folder: string, file: string): boolean {
  const way = relative(realpathSync.native(folder), realpathSync.native(file));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** A file elsewhere is as one that does not exist, so no message tells what else the marker's disk holds. */
function includerWithin(folder: string): typeof findInclude {
  return (path, from) => {
    const file = beside(from, path);
    return existsSync(file) && isInside(folder, file)
      ? { file, text: readOrdinaryFile(file, MOST_MIB) }
      : undefined;
  };
}

/** The machine that the flags name, with the submission as its microprogram or its collector. */
export async function machineWith(
  { path, text }: Submission,
  kind: Kind,
  flags: RunFlags,
): Promise<Microprogram> {
  const chosen = parsed(flags);
  const options = { file: path, include: includerWithin(dirname(path)), chip: chosen.chip };
  try {
    const part =
      kind === "collector"
        ? { collector: readCollector(text, options) }
        : { microcode: readMicrocode(text, options) };
    return await loadMicrocode(chosen, part);
  } catch (error) {
    if (!(error instanceof SecdError && error.message.startsWith("cannot find "))) throw error;
    throw new SecdError({ ...error.diagnostic, notes: [...error.diagnostic.notes, CONFINED] });
  }
}
