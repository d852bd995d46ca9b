/** What the language server and the prompt need. None of it is in the public API. */
export { analyseText, isMicrocodeFile, profilerFor } from "./analyse.js";
export type { Composed } from "./composed.js";
export { PROMPTED } from "./definition-readers.js";
export { Definitions } from "./definitions.js";
export type { Facts, Finding, Name } from "./facts.js";
