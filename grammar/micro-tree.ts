/** Microassembly syntax trees. Names stay tokens: the microassembler decides what they mean. */
import type { Token } from "./token.js";

export interface Transfer {
  readonly first: Token;
  /** A bus source or an ALU operation. `nop` has none. */
  readonly driver?: Token;
  /** The bus source in `add(mem)`. */
  readonly operand?: Token;
  readonly destination?: Token;
}

export interface Control {
  readonly test: Token;
  readonly target?: Token;
}

export type Remark = { readonly predicate: Token; readonly fault: Token } | { readonly note: Token };

export interface RowSyntax {
  readonly kind: "row";
  readonly first?: Token;
  readonly transfer?: Transfer;
  readonly control?: Control;
  readonly remarks: readonly Remark[];
}

export type MicroStatement =
  | RowSyntax
  | { readonly kind: "label"; readonly name: Token }
  | { readonly kind: "include"; readonly path: Token }
  | { readonly kind: "replace"; readonly name: Token }
  | { readonly kind: "lazy-sweep" | "end"; readonly first: Token }
  | {
      readonly kind: "opcode";
      readonly code: Token;
      readonly label: Token;
      /** For its row of the jump table. */
      readonly transfer?: Transfer | null;
      /** Present when it declares a new instruction. */
      readonly operands?: readonly Token[];
    };

export type StatementOf<Kind> = Extract<MicroStatement, { kind: Kind }>;

export const DECLARED_OPERANDS = ["constant", "count", "index", "code"] as const;

/** A new instruction, as the microassembler hands it to the assembler. */
export interface Declaration {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly operands: readonly (typeof DECLARED_OPERANDS)[number][];
}

export function rowOf(transfer: Transfer | null, control: Control | null, remarks: Remark[]): RowSyntax {
  return {
    kind: "row",
    first: transfer?.first ?? control?.test,
    transfer: transfer ?? undefined,
    control: control ?? undefined,
    remarks,
  };
}

export function controlOf([test, target]: readonly [Token, Token?]): Control {
  return { test, target };
}
