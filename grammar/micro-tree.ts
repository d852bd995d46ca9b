/** Microassembly syntax trees. Names stay tokens: the microassembler and the chip decide what they mean. */
import type { Span } from "./source.js";
import type { Token } from "./token.js";

export interface Transfer {
  /** A source or an operation. */
  readonly driver: Token;
  /** `mem` in `add(mem)`. */
  readonly operands: readonly Token[];
  readonly destination?: Token;
}

export interface Control {
  readonly test: Token;
  readonly operands: readonly Token[];
  readonly target?: Token;
}

/** `.name operand…`: something that a microprogram says about itself, or about one row. */
export interface Said {
  readonly name: Token;
  readonly operands: readonly Token[];
}

export type Remark = { readonly predicate: Token; readonly fault: Token } | { readonly note: Token } | Said;

export const ROW_DECLARATIONS: readonly string[] = [
  ".allocates",
  ".collects",
  ".moves",
  ".ends",
  ".leaves-cycles",
  ".port",
  ".if",
  ".unless",
];
// biome-ignore format: a table
export const LINE_DECLARATIONS: readonly string[] = [
  ".chip", ".collector", ".phase", ".free", ".space", ".marks", ".forwards", ".grey", ".remembered",
  ".table", ".sticks", ".stress", ".pointer",
];

export interface RowSyntax {
  readonly kind: "row";
  readonly first: Token;
  readonly transfers: readonly Transfer[];
  readonly controls: readonly Control[];
  readonly remarks: readonly Remark[];
}

export type MicroStatement =
  | RowSyntax
  | { readonly kind: "label"; readonly name: Token }
  | { readonly kind: "include"; readonly path: Token }
  | { readonly kind: "replace"; readonly name: Token }
  | { readonly kind: "lazy-sweep" | "end"; readonly first: Token }
  | ({ readonly kind: "declaration" } & Said)
  | {
      readonly kind: "opcode";
      readonly code: Token;
      readonly label: Token;
      /** For its row of the jump table. */
      readonly transfers?: readonly Transfer[] | null;
      /** Present when it declares a new instruction. */
      readonly operands?: readonly Token[];
      readonly rules?: readonly Span[];
    };

export type StatementOf<Kind> = Extract<MicroStatement, { kind: Kind }>;

export const DECLARED_OPERANDS = ["constant", "count", "index", "code"] as const;

/** A new instruction, as the microassembler hands it to the assembler. */
export interface Declaration {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly operands: readonly (typeof DECLARED_OPERANDS)[number][];
  /** @internal The text of each `.rule`. */
  readonly rules?: readonly Span[];
}

export function rowOf(
  first: Token,
  transfers: Transfer[],
  controls: Control[] | null,
  remarks: Remark[],
): RowSyntax {
  return { kind: "row", first, transfers, controls: controls ?? [], remarks };
}

export function controlOf([test, target]: readonly [Token, Token?]): Control {
  return { test, operands: [], target };
}
