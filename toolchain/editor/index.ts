/** What the language server and the prompt need. None of it is in the public API. */
export { analyseText, EDITOR_CYCLES, isMicrocodeFile, profilerFor } from "./analyse.js";
export { type Composed, Definitions, PROMPTED } from "./definitions.js";
export type { Facts, Finding, Name } from "./facts.js";
