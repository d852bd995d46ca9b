import type { Diagnostic } from "../../grammar/diagnostic.js";

/** What came of one case. */
export interface Finding {
  readonly passed: boolean;
  /** These two are for people, and are cut short if they are long. `got` is missing if nothing ran. */
  readonly expected?: string;
  readonly got?: string;
  readonly error?: Diagnostic;
  /** A run's, or those of an instruction's longest path. */
  readonly cycles?: number;
  readonly cellsAllocated?: number;
  /** Measured only if it is limited. */
  readonly longestPause?: number;
}
