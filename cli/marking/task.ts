/** What a task asks. It is plain data, which can be sent to another process. */
import type { ProofDemands, RunDemands } from "../../toolchain/marking/index.js";
import type { RunFlags } from "./run-flags.js";

/** What may be handed in, and the flag of `secd run` whose place it takes. */
export const FLAG_OF_KIND = {
  program: undefined,
  microprogram: "microcode",
  collector: "collector",
} as const;

export type Kind = keyof typeof FLAG_OF_KIND;

interface Common {
  readonly name: string;
  readonly points: number;
  /** By the clock on the wall, for what no count of cycles can stop. */
  readonly seconds: number;
  readonly flags: RunFlags;
}

export interface RunCase extends Common {
  readonly run: RunDemands;
  /** The task's own, if what is handed in is a part of the machine. */
  readonly program?: string;
  readonly args: readonly string[];
}

export interface ProofCase extends Common {
  readonly proof: ProofDemands;
}

export type Case = RunCase | ProofCase;

/** What a submission is, and what it may use. */
export interface Terms {
  readonly kind: Kind;
  /** The built-in files that it may include, in lower case. All of them unless given. */
  readonly includes?: readonly string[];
}

export interface Task {
  readonly file: string;
  readonly name: string;
  readonly terms: Terms;
  readonly cases: readonly Case[];
}

/** For a case that says nothing of `max-cycles`. */
export const USUAL_MAX_CYCLES = 100_000_000;
