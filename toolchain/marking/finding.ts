import type { Diagnostic } from "../../grammar/diagnostic.js";

/** The most characters of a text in a finding. */
export const MOST_SHOWN = 1000;

/** What came of one case. */
export interface Finding {
  readonly passed: boolean;
  /** These two are for people, and are cut short if they are long. `got` is missing if nothing ran. */
  readonly expected?: string;
  readonly got?: string;
  readonly error?: Diagnostic;
  /** Whether it rests on a rule of the marking, so that `secd run` or a plain proof would not show it. */
  readonly isOnlyInMarking?: boolean;
  /** A run's, or those of an instruction's longest path. */
  readonly cycles?: number;
  readonly cellsAllocated?: number;
  /** Measured only if it is limited. */
  readonly longestPause?: number;
}
