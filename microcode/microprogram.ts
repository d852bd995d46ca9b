/**
 * An assembled microprogram.
 *
 *   text ─ gather.ts ─► statements ─ choose.ts swaps the collector ─► assemble.ts ─► rows
 *
 * The chip reads each row's fields (`row.ts`), and `declarations.ts` what the collector says of itself.
 */
import type { Declaration } from "../grammar/micro-tree.js";
import type { Span } from "../grammar/source.js";
import type { Firmware } from "../rtl/test-bench/firmware.js";
import type { Gathered } from "./gather.js";

export const MAX_ROWS = 16_384;

/** Only `name`, `chip`, `opcodes` and `collector.name` are for users of the library. */
export interface Microprogram extends Firmware {
  readonly name: string;
  /** Where the button sends the idle chip: the first cycle of a run. */
  readonly start: number;
  readonly labels: ReadonlyMap<string, number>;
  /** The instructions that it adds to the classic dialect. */
  readonly instructions: readonly Declaration[];
  /** @internal The dialect that has been laid over it. */
  readonly dialect?: string;
  /** Where each row was written. */
  readonly spans?: readonly (Span | undefined)[];
  /** @internal What a user's microassembly was made from, so that it can be given another collector. */
  readonly gathered?: Gathered;
}
