/** What the page and its workers say to each other. */
import type * as library from "../index.js";
import type { PauseSpan } from "../inspect/collector/pause-spans.js";
import type { Direction } from "../inspect/debug/debugger.js";
import type { Story } from "../inspect/debug/step-story.js";
import type { Graph, GraphOptions } from "../inspect/heap/graph.js";
import type { Layout } from "../inspect/heap/heap-view.js";
import type { RegisterTexts } from "../inspect/heap/registers.js";
import type { RowText } from "../microcode/print.js";
import type { Activity, Schematic } from "../rtl/chip.js";
import type { Breakpoints, MachineSettings, Settings } from "./workbench/settings.js";
import type { Original } from "./workbench/workbench.js";

/** A long job that is apart from the run on the screen. Each has a worker to itself, which can be ended at any time. */
export type Study =
  | { readonly kind: "survey" | "charts"; readonly settings: Settings; readonly horizon: number }
  | { readonly kind: "check"; readonly settings: MachineSettings };

/** `cell` goes to the next that the collector marks, moves or frees. */
export type Stride = library.Stride | "cell";

export type Move =
  | { readonly kind: "step"; readonly stride: Stride; readonly direction: Direction }
  /** To the first step of the collector's next phase. */
  | { readonly kind: "phase" }
  | { readonly kind: "play"; readonly cycles: number }
  | { readonly kind: "go"; readonly cycle: number }
  | { readonly kind: "stop" };

export type Request =
  | Move
  | Study
  | { readonly kind: "load"; readonly settings: Settings }
  | { readonly kind: "files"; readonly settings: MachineSettings }
  | { readonly kind: "breakpoints"; readonly breakpoints: Breakpoints }
  | { readonly kind: "look"; readonly outlook: Outlook }
  | { readonly kind: "select"; readonly address: number | undefined };

/** The pictures that are in view, each with how much it is to show. The worker makes no others. */
export interface Outlook {
  readonly graph?: Pick<GraphOptions, "limit" | "showsEveryCell">;
  /** Each step of `zoom` shows a quarter as many cells. With no `first`, it follows the cell that matters. */
  readonly map?: { readonly zoom: number; readonly first?: number };
  readonly schematic?: true;
}

/** How many kinds of cell there are. */
export const TAGS = 4;

export interface MemoryPicture extends Layout {
  /** For each, its place in `LOOKS` times `TAGS`, plus its tag. */
  readonly squares: Uint8Array;
  /** The address of the first, and that after the last. */
  readonly first: number;
  readonly end: number;
  readonly cellsPerSquare: number;
  readonly tables: Layout["spaces"];
  readonly census: library.Census;
}

/** The cell that the user has chosen, or else the one that the collector's step is about. */
export interface Subject {
  readonly address: number;
  readonly isChosen: boolean;
  /** In hexadecimal. */
  readonly word: string;
  readonly text: string;
  /** The cells that it points to. */
  readonly targets: readonly number[];
  /** The end of a path to it, and the root that the whole path starts from. */
  readonly path: readonly number[];
  readonly root?: string;
  readonly move?: readonly [from: number, to: number];
}

export interface Pictures {
  readonly graph?: Graph;
  readonly memory?: MemoryPicture;
  readonly activity?: Activity;
  readonly subject?: Subject;
}

export interface Frame {
  readonly kind: "frame";
  readonly position: library.Position;
  readonly report: library.Report;
  readonly wantsInput: boolean;
  readonly isCollecting: boolean;
  readonly assemblyLine?: number;
  readonly stack: library.CallStack;
  readonly registers: RegisterTexts;
  readonly console: readonly { readonly text: string; readonly isInput: boolean }[];
  /** Of the collector's step that led here. */
  readonly story?: Story;
  readonly pictures: Pictures;
}

export interface Loaded {
  readonly kind: "loaded";
  readonly assembly: string;
  readonly rows: readonly RowText[];
  readonly schematic: Schematic;
  readonly chip: string;
  readonly collector: string;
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
  | { readonly kind: "pictures"; readonly pictures: Pictures }
  | Loaded
  | Files
  | Finding
  | { readonly kind: "refused"; readonly error: library.Diagnostic }
  /** A move could not be made, or a breakpoint set. The run is as it was. */
  | { readonly kind: "declined"; readonly message: string; readonly lines?: readonly number[] }
  | { readonly kind: "progress"; readonly cycle: number }
  | { readonly kind: "idle" };
