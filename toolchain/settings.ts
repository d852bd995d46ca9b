/** A program and its machine as plain data: what `secd lab` hands to the page, and what a link carries. */
import type { Language } from "../assembler/image.js";

interface File {
  readonly file: string;
  readonly text: string;
}

/** A microprogram or a collector given to `secd lab`, with each file that it includes. */
export interface OwnMicrocode extends File {
  readonly includes: readonly (File & { readonly path: string; readonly from: string })[];
}

export interface Settings {
  readonly text: string;
  readonly language: Language;
  readonly args: string;
  readonly heap: string;
  readonly microcode: string;
  readonly optimize: boolean;
  readonly own?: OwnMicrocode;
  /** For a microprogram of one's own that does not say. */
  readonly chip?: string;
  /** A built-in one, or "own". Missing for the microprogram's. */
  readonly collector?: string;
  readonly ownCollector?: OwnMicrocode;
}
