/** Microassembly syntax trees. Names stay tokens: the microassembler decides what they mean. */
import type { Token } from "./parse.js";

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
  readonly transfer?: Transfer;
  readonly control?: Control;
  readonly remarks: readonly Remark[];
}

export type MicroStatement =
  | RowSyntax
  | { readonly kind: "label"; readonly name: Token }
  | { readonly kind: "include"; readonly path: Token }
  | { readonly kind: "opcode"; readonly code: Token; readonly label: Token };

export function rowOf(transfer: Transfer | null, control: Control | null, remarks: Remark[]): RowSyntax {
  return { kind: "row", transfer: transfer ?? undefined, control: control ?? undefined, remarks };
}
