/** What the prompt needs. None of it is in the public API. */
export type { Composed } from "./composed.js";
export { Definitions, type Proposal } from "./definitions.js";
