/** Other people's files, and what they may include. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { listed } from "../../base/wording.js";
import { diagnose, refuse, SecdError } from "../../grammar/diagnostic.js";
import { type Microprogram, readCollector, readMicrocode } from "../../index.js";
import { builtInSource } from "../../toolchain/marking/index.js";
import { beside, readOrdinaryFile } from "../io/files.js";
import { type findInclude, loadMicrocode } from "../microcode/load.js";
import { parsed, type RunFlags } from "./run-flags.js";
import type { Terms } from "./task.js";

const MOST_MIB = 4;
const CONFINED = "a submission's .include reaches only its own folder and the built-in files";

export interface Submission {
  readonly path: string;
  readonly text: string;
}

/** Refuses what `secd run` would let by. */
export class Forbidden extends SecdError {}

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
function includerFor(submission: Submission, { includes }: Terms): typeof findInclude {
  const folder = dirname(submission.path);
  const texts = new Map([[submission.path, submission.text]]);
  return (path, from) => {
    const file = beside(from, path);
    const text = existsSync(file) && isInside(folder, file) ? readOrdinaryFile(file, MOST_MIB) : undefined;
    // A file that includes its own name, or a copy of itself, gets the built-in file of that name.
    const isOwn = text !== undefined && text !== texts.get(from);
    if (includes && !isOwn && builtInSource(path) && !includes.includes(path.toLowerCase())) {
      const allowed = includes.length > 0 ? `only ${listed(includes, "and")}` : "none";
      const note = `of the built-in files, the task allows ${allowed}`;
      throw new Forbidden(diagnose(`${from} may not include ${path}`, undefined, note));
    }
    if (text === undefined) return undefined;
    texts.set(file, text);
    return { file, text };
  };
}

/** The machine that the flags name, with the submission as its microprogram or its collector. */
export async function machineWith(
  submission: Submission,
  terms: Terms,
  flags: RunFlags,
): Promise<Microprogram> {
  const { path, text } = submission;
  const chosen = parsed(flags);
  const options = { file: path, include: includerFor(submission, terms), chip: chosen.chip };
  try {
    const part =
      terms.kind === "collector"
        ? { collector: readCollector(text, options) }
        : { microcode: readMicrocode(text, options) };
    return await loadMicrocode(chosen, part);
  } catch (error) {
    // The file may well exist, outside the folder, so the reader needs to hear why it was not found.
    if (!(error instanceof SecdError && error.message.startsWith("cannot find "))) throw error;
    throw new Forbidden({ ...error.diagnostic, notes: [...error.diagnostic.notes, CONFINED] });
  }
}
