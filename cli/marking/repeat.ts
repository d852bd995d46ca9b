/** The command that does again what a case did. */
import type { RunFinding } from "../../toolchain/marking/index.js";
import { shellLine } from "../io/shell.js";
import { wordsOf } from "./run-flags.js";
import { type Case, FLAG_OF_KIND, type Kind } from "./task.js";

/** The case with this file, or this built-in part, in the place of a submission. */
export function caseOf<Asked extends Case>(asked: Asked, kind: Kind, name: string): Asked {
  const flag = FLAG_OF_KIND[kind];
  return flag ? { ...asked, flags: { ...asked.flags, [flag]: name } } : { ...asked, program: name };
}

/** `whole` comes from `caseOf`. */
export function commandFor(whole: Case, { exceeded, cycles }: RunFinding): string {
  if ("proof" in whole)
    return shellLine([
      "secd",
      "microcode",
      "prove",
      ...wordsOf(whole.flags),
      "--only",
      whole.proof.instruction,
    ]);
  const { program = "", args, flags } = whole;
  // secd run has no limit of its own, and a run that was stopped may never end.
  const mayNotEnd = exceeded === "cycles" || exceeded === "output";
  const limit = flags["max-cycles"] ?? (mayNotEnd ? String(cycles) : undefined);
  const flagWords = wordsOf({ ...flags, "max-cycles": limit });
  const isLikeFlag = args.some((arg) => /^-(?!\d+$)/.test(arg));
  const rest = isLikeFlag ? [...flagWords, "--", ...args] : [...args, ...flagWords];
  return shellLine(["secd", exceeded === "pause" ? "gc" : "run", program, ...rest]);
}
