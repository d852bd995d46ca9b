/** What the language server and the prompt need. None of it is in the public API. */
export { type Analysis, analyse } from "./analyse.js";
export type { Composed } from "./composed.js";
export { PROMPTED } from "./definition-readers.js";
export { Definitions } from "./definitions.js";
export { asPlainText, type Facts, type Finding, type Name } from "./facts.js";
export { isMicrocodeFile } from "./language-ids.js";
export type { Files } from "./microcode-context.js";
