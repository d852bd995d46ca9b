/** The commands that do again what a case did. */
import type { RunFinding } from "../../toolchain/marking/index.js";
import { shellLine, wordsOf } from "../io/shell.js";
import { asFile } from "./run-flags.js";
import { type Case, FLAG_OF_KIND, type Kind, type Task } from "./task.js";

/** The case with this file, or this built-in part, in the place of a submission. */
export function caseOf<Asked extends Case>(asked: Asked, kind: Kind, name: string): Asked {
  const flag = FLAG_OF_KIND[kind];
  return flag ? { ...asked, flags: { ...asked.flags, [flag]: name } } : { ...asked, program: name };
}

/** `whole` comes from `caseOf`. */
export function commandFor(whole: Case, { exceeded, cycles }: RunFinding): string {
  if ("proof" in whole) {
    const flagWords = wordsOf({ ...whole.flags, only: whole.proof.instruction });
    return shellLine(["secd", "microcode", "prove", ...flagWords]);
  }
  const { program = "", args, flags } = whole;
  // secd run has no limit of its own, and a run that was stopped may never end.
  const mayNotEnd = exceeded === "cycles" || exceeded === "output";
  const limit = flags["max-cycles"] ?? (mayNotEnd ? String(cycles) : undefined);
  const flagWords = wordsOf({ ...flags, "max-cycles": limit });
  const isLikeFlag = args.some((arg) => /^-(?!\d+$)/.test(arg));
  const rest = isLikeFlag ? [...flagWords, "--", ...args] : [...args, ...flagWords];
  return shellLine(["secd", exceeded === "pause" ? "gc" : "run", program, ...rest]);
}

function operand(file: string): string {
  return file === "-" ? file : asFile(file);
}

/** For a case of a submission, which is in `file`. */
export function repeatCommand(task: Task, asked: Case, file: string, finding: RunFinding): string {
  return finding.isOnlyInMarking
    ? shellLine(["secd", "test", operand(task.file), operand(file), ...wordsOf({ only: asked.name })])
    : commandFor(caseOf(asked, task.terms.kind, operand(file)), finding);
}
