/** What passes between `secd test` and a process that marks for it. */
import type { BigIntStats } from "node:fs";
import type { Diagnostic } from "../../index.js";
import type { RunFinding } from "../../toolchain/marking/index.js";
import type { Submission } from "./submission.js";
import type { Case, Terms } from "./task.js";

export interface Job {
  readonly terms: Terms;
  readonly case: Case;
  /** Missing if the case names all that it needs, as it does for the reference. */
  readonly submission?: Submission;
}

export type Answer =
  /** The process is ready for its first job. */
  | { readonly stage: "started" }
  /** The job's program and machine have been made, from these files among others. */
  | { readonly stage: "built"; readonly inputs: readonly BigIntStats[] }
  | { readonly stage: "done"; readonly inputs: readonly BigIntStats[]; readonly finding: RunFinding }
  /** No submission can be marked. */
  | { readonly stage: "refused"; readonly diagnostic: Diagnostic };
