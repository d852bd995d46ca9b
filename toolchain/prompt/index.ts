/** What the prompt needs. None of it is in the public API. */
import { ASSEMBLY } from "./assembly.js";
import { LAMBDA } from "./lambda.js";
import type { PromptLanguage } from "./language.js";
import { LISP } from "./lisp.js";

export type { Composed } from "./composed.js";
export { Definitions, type Proposal } from "./definitions.js";

/** The first is the default. */
export const PROMPTED: readonly [PromptLanguage, ...PromptLanguage[]] = [LISP, LAMBDA, ASSEMBLY];
