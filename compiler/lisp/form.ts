/** LispKit expressions, checked and with each variable's place in the environment. */
import type { Span } from "../../grammar/source.js";
import type { Value } from "../../values/value.js";

export const UNARY = ["CAR", "CDR", "ATOM", "FORCE"] as const;
export const BINARY = ["CONS", "EQ", "LEQ", "ADD", "SUB", "MUL", "DIV", "REM"] as const;

export type Primitive = (typeof UNARY)[number] | (typeof BINARY)[number];

export type Form = { readonly span: Span } & (
  | { readonly kind: "constant"; readonly value: Value }
  | { readonly kind: "variable"; readonly name: string; readonly frame: number; readonly item: number }
  | { readonly kind: "primitive"; readonly operator: Primitive; readonly operands: readonly Form[] }
  | { readonly kind: "if"; readonly test: Form; readonly yes: Form; readonly no: Form }
  | { readonly kind: "lambda"; readonly names: readonly string[]; readonly body: Form }
  | { readonly kind: "delay"; readonly body: Form }
  | { readonly kind: "call"; readonly callee: Form; readonly operands: readonly Form[] }
  | {
      readonly kind: "let";
      readonly recursive: boolean;
      readonly names: readonly string[];
      readonly values: readonly Form[];
      readonly body: Form;
    }
);

export type FormOf<Kind extends Form["kind"]> = Extract<Form, { kind: Kind }>;

/** A primitive's operands in the order of evaluation. Only CONS goes right to left. */
export function inOrder({ operator, operands }: FormOf<"primitive">): readonly Form[] {
  return operator === "CONS" ? operands.toReversed() : operands;
}
