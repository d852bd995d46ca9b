/** What an editor wants to hear from a front end, as that reads a program. */
import type { Span } from "../grammar/source.js";
import type { Type } from "../values/types.js";

export type NameKind = "function" | "variable" | "parameter" | "type" | "constructor";

export interface Listener {
  defined(name: Span, kind: NameKind): void;
  used(name: Span, definition: Span): void;
  /** The type may become more exact, until the whole program has been read. */
  typed(expression: Span, type: Type): void;
}
