/** Apart from the parser, so that the published types do not depend on moo and nearley. */
import type { Span } from "./source.js";

export interface Token extends Span {
  readonly type: string;
  readonly text: string;
  /** The usual spelling of `text`, which is what the grammar sees. */
  readonly value: string;
}
