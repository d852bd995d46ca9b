/** What the page and its worker say to each other. */
import type {
  Census,
  Collection,
  CollectionSummary,
  Diagnostic,
  Position,
  Profile,
  Report,
  Stride,
} from "../index.js";
import type { RegisterTexts } from "../inspect/heap/registers.js";
import type { Boxes } from "../inspect/pictures/boxes.js";
import type { RowText } from "../microcode/print.js";
import type { Activity, Diagram } from "../rtl/chip.js";
import type { Settings } from "../toolchain/settings.js";

export type Request =
  | { readonly kind: "load"; readonly settings: Settings; readonly lines: readonly number[] }
  | { readonly kind: "breakpoints"; readonly lines: readonly number[] }
  | { readonly kind: "step"; readonly stride: Stride; readonly direction: "forward" | "backward" }
  | { readonly kind: "play"; readonly cycles: number }
  | { readonly kind: "go"; readonly cycle: number }
  | { readonly kind: "select"; readonly address: number }
  | { readonly kind: "stop" };

export const SQUARE = {
  kindMask: 3,
  garbage: 4,
  free: 8,
  mailbox: 16,
  marked: 32,
  reversed: 64,
  reserved: 128,
} as const;

export interface MemoryPicture {
  /** For each square, its tag and the flags of `SQUARE`. */
  readonly squares: Uint8Array;
  readonly cellsPerSquare: number;
  readonly census: Census;
  readonly selected?: { readonly address: number; readonly text: string };
}

export interface Frame {
  readonly kind: "frame";
  readonly position: Position;
  readonly report: Report;
  readonly activity: Activity;
  readonly assemblyLine?: number;
  readonly registers: RegisterTexts;
  readonly boxes: Boxes;
  readonly memory: MemoryPicture;
}

/** The run as a whole, as far as it has been looked into. */
export interface Survey {
  readonly kind: "survey";
  readonly cycles: number;
  readonly isWhole: boolean;
  readonly collections: readonly Collection[];
  readonly summary: CollectionSummary;
  readonly profile: Pick<Profile, "opcodes" | "functions">;
}

export type Reply =
  | Frame
  | Survey
  | {
      readonly kind: "loaded";
      readonly assembly: string;
      readonly rows: readonly RowText[];
      readonly diagram: Omit<Diagram, "activity">;
      readonly warnings: readonly Diagnostic[];
    }
  | { readonly kind: "refused"; readonly error: Diagnostic }
  | { readonly kind: "no-code"; readonly lines: readonly number[] }
  | { readonly kind: "progress"; readonly cycle: number };

/** The name that messages give the text in the editor. */
export const SOURCE_NAME = "source";
