/**
 * The library.
 *
 *   import { assemble, run } from "secd-chip";
 *   const { result, cycles } = run(assemble("LDC 2 LDC 3 ADD STOP")); // "5", 98
 */
export { type AssembleOptions, assemble } from "./assembler/assemble.js";
export type { Image, LanguageName as Language } from "./assembler/image/image.js";
export { writeImage } from "./assembler/image/image-file.js";
export { cellsToLoad, checkFits, formatReadmemh, type LoadOptions } from "./assembler/image/load.js";
export { disassemble } from "./assembler/print/disassemble.js";
export { formatListing } from "./assembler/print/listing.js";
export { decodeText } from "./grammar/decode.js";
export { type Diagnostic, SecdError } from "./grammar/diagnostic.js";
export { type DiagnosticStyle, formatDiagnostic } from "./grammar/render.js";
export type { Place } from "./grammar/source.js";
export { type Lifetimes, measureLifetimes } from "./inspect/collector/lifetimes.js";
export {
  type Collection,
  CollectionLog,
  type CollectionLogOptions,
  type CollectionSummary,
} from "./inspect/collector/log.js";
export { Occupancy } from "./inspect/collector/occupancy.js";
export { findSmallestHeap, type SmallestHeap } from "./inspect/collector/smallest-heap.js";
/** @internal */
export { runTimingPauses } from "./inspect/collector/sweep.js";
export type { Breakpoint } from "./inspect/debug/breakpoints.js";
export type { CallStack } from "./inspect/debug/call-stack.js";
export { Debugger, type Position, type Stride } from "./inspect/debug/debugger.js";
export type { CellView, Census, HeapView } from "./inspect/heap/heap-view.js";
export { type History, measureHistory, withLargest } from "./inspect/heap/history.js";
export { formatPath, type Path } from "./inspect/heap/paths.js";
export { formatGraphviz } from "./inspect/pictures/boxes.js";
export { formatHistoryChart, formatLifetimesChart, formatOccupancyChart } from "./inspect/pictures/charts.js";
export {
  formatCyclesChart,
  formatMissChart,
  formatShareChart,
  formatSweepChart,
  formatUtilisationChart,
} from "./inspect/pictures/comparisons.js";
export { formatMemoryMap } from "./inspect/pictures/memory-map.js";
export { formatFoldedStacks } from "./inspect/profile/call-tree.js";
export { type Profile, type ProfileRow, Profiler } from "./inspect/profile/profiler.js";
export { type TraceOptions, trace } from "./inspect/trace/trace.js";
export { builtInMicrocode } from "./microcode/built-in.js";
export {
  type CollectorFile,
  chooseMicrocode,
  type MicrocodeChoice,
} from "./microcode/choose.js";
export { formatMicrocode } from "./microcode/listing.js";
export type { Microprogram } from "./microcode/microprogram.js";
export type { CacheCounts } from "./sim/cache/cache.js";
export type { CacheShape } from "./sim/cache/shape.js";
export { Machine, type Report, type RunOptions, run, type Status } from "./sim/machine.js";
export { finish, runToEnd, type Work } from "./sim/work.js";
export { build, type CompileOptions, compile, readImage, withArguments } from "./toolchain/build.js";
export { checkMicrocode, type MicrocodeCheck } from "./toolchain/check/check.js";
export { type Measurement, measure } from "./toolchain/compare.js";
export {
  type EvaluateOptions,
  type EvaluationReport,
  evaluate,
  evaluateSteps,
  type Semantics,
} from "./toolchain/evaluate.js";
export { languageOf, splitArguments } from "./toolchain/languages/index.js";
export type { BuildOptions } from "./toolchain/languages/language.js";
export { type MicrocodeOptions, readCollector, readMicrocode } from "./toolchain/microcode.js";
export { type MicrocodeProof, type ProofOptions, proveMicrocode } from "./toolchain/proof/prove.js";
export { type Level, type Verification, type VerifyOptions, verify } from "./toolchain/verify.js";
export { type VerilogOptions, verilogFiles } from "./toolchain/verilog.js";
