/** What the page and its workers say to each other. */
import type * as library from "../index.js";
import type { PauseSpan } from "../inspect/collector/pause-spans.js";
import type { Direction } from "../inspect/debug/debugger.js";
import type { Layout } from "../inspect/heap/heap-view.js";
import type { RegisterTexts } from "../inspect/heap/registers.js";
import type { Boxes } from "../inspect/pictures/boxes.js";
import type { RowText } from "../microcode/print.js";
import type { Activity, Diagram } from "../rtl/chip.js";
import type { Breakpoints, MachineSettings, Settings } from "./workbench/settings.js";
import type { Original } from "./workbench/workbench.js";

/** A long job that is apart from the run on the screen. Each has a worker to itself, which can be ended at any time. */
export type Study =
  | { readonly kind: "survey" | "charts"; readonly settings: Settings; readonly horizon: number }
  | { readonly kind: "check"; readonly settings: MachineSettings };

export type Move =
  | { readonly kind: "step"; readonly stride: library.Stride; readonly direction: Direction }
  | { readonly kind: "play"; readonly cycles: number }
  | { readonly kind: "go"; readonly cycle: number }
  | { readonly kind: "stop" };

export type Request =
  | Move
  | Study
  | { readonly kind: "load"; readonly settings: Settings }
  | { readonly kind: "files"; readonly settings: MachineSettings }
  | { readonly kind: "breakpoints"; readonly breakpoints: Breakpoints }
  | { readonly kind: "select"; readonly address: number };

/** A square of the map is a cell's tag, and one of these. */
export const LOOKS = [
  "live",
  "garbage",
  "free",
  "reserved",
  "mailbox",
  "black",
  "grey",
  "reversed",
  "moved",
] as const;
export type Look = (typeof LOOKS)[number];
export const TAGS = 4;

export interface MemoryPicture extends Layout {
  /** For each, its look's number times `TAGS`, plus its tag. */
  readonly squares: Uint8Array;
  readonly cellsPerSquare: number;
  readonly census: library.Census;
  /** The last few of this pause. */
  readonly moves: readonly (readonly [from: number, to: number])[];
  readonly selected?: { readonly address: number; readonly text: string };
}

export interface Frame {
  readonly kind: "frame";
  readonly position: library.Position;
  readonly report: library.Report;
  readonly wantsInput: boolean;
  readonly activity: Activity;
  readonly assemblyLine?: number;
  readonly stack: library.CallStack;
  readonly registers: RegisterTexts;
  readonly boxes: Boxes;
  readonly memory: MemoryPicture;
}

export interface Loaded {
  readonly kind: "loaded";
  readonly assembly: string;
  readonly rows: readonly RowText[];
  readonly diagram: Omit<Diagram, "activity">;
  readonly chip: string;
  readonly hasTerminal: boolean;
  /** By mnemonic, the help on each instruction of the program's dialect and microprogram. */
  readonly meanings: ReadonlyMap<string, string | undefined>;
  readonly warnings: readonly library.Diagnostic[];
}

export interface Files {
  readonly kind: "files";
  readonly files: readonly Original[];
  /** By address, where each row was written, and what the listing calls it. */
  readonly rows: readonly (
    | { readonly file: string; readonly line: number; readonly place: string }
    | undefined
  )[];
  readonly error?: library.Diagnostic;
}

/** The run as a whole, as far as it has been looked into. */
export interface Survey {
  readonly kind: "survey";
  /** The machine, in a few words. */
  readonly label: string;
  readonly report: library.Report;
  readonly collections: readonly library.Collection[];
  readonly pauses: readonly PauseSpan[];
  readonly summary: library.CollectionSummary;
  readonly profile: Pick<library.Profile, "opcodes" | "functions">;
}

export type Finding =
  | Survey
  | { readonly kind: "history"; readonly history: library.History }
  | { readonly kind: "lifetimes"; readonly lifetimes: library.Lifetimes }
  | { readonly kind: "check"; readonly check: library.MicrocodeCheck };

export type Reply =
  | Frame
  | Loaded
  | Files
  | Finding
  | { readonly kind: "refused"; readonly error: library.Diagnostic }
  /** A move could not be made, or a breakpoint set. The run is as it was. */
  | { readonly kind: "declined"; readonly message: string; readonly lines?: readonly number[] }
  | { readonly kind: "progress"; readonly cycle: number }
  | { readonly kind: "idle" };
