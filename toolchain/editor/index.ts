/** What the language server needs. None of it is in the public API. */
export { type Analysis, analyse, isMicrocodeFile, loadReaders } from "./analyse.js";
export { asPlainText, type Facts, type Finding, type Name } from "./facts.js";
export type { Files } from "./microcode-context.js";
