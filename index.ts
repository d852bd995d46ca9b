/**
 * The library.
 *
 *   import { assemble, run } from "secd-chip";
 *   const { result, cycles } = run(assemble("LDC 2 LDC 3 ADD STOP")); // "5", 98
 */
export { type AssembleOptions, assemble } from "./assembler/assemble.js";
export { disassemble } from "./assembler/disassemble.js";
export type { Image, Language } from "./assembler/image.js";
export { readImage, writeImage } from "./assembler/image-file.js";
export { formatListing } from "./assembler/listing.js";
export { checkFits, formatReadmemh, type LoadOptions } from "./assembler/load.js";
export { decodeText } from "./grammar/decode.js";
export { type Diagnostic, SecdError } from "./grammar/diagnostic.js";
export { type DiagnosticStyle, formatDiagnostic } from "./grammar/render.js";
export type { Place } from "./grammar/source.js";
export { Machine, type Report, type RunOptions, run, type Status } from "./sim/machine.js";
export { type BuildOptions, build, type CompileOptions, compile, withArguments } from "./toolchain/build.js";
export {
  type EvaluateOptions,
  type EvaluationReport,
  evaluate,
  evaluateSteps,
  type Semantics,
} from "./toolchain/evaluate.js";
export { languageOf, splitArguments } from "./toolchain/language.js";
export { type Level, type Verification, type VerifyOptions, verify } from "./toolchain/verify.js";
