/** The structured code that a region becomes. Its variables are registers of the expression graph. */
import type { Expr, Memory, Register, Update } from "../../../rtl/hdl/expr.js";

/** Any object will do as the name of a block or a loop. */
export type Label = object;

export type Statement =
  /** Computes every value before it sets any variable. */
  | { readonly kind: "assign"; readonly updates: readonly Update[] }
  | { readonly kind: "store"; readonly memory: Memory; readonly address: Expr; readonly data: Expr }
  /** Adds an amount to one of the state's counters. */
  | { readonly kind: "count"; readonly slot: number; readonly amount: Expr }
  /** A jump goes to the end of a block, and to the start of a loop. */
  | { readonly kind: "block" | "loop"; readonly label: Label; readonly body: readonly Statement[] }
  | { readonly kind: "jump"; readonly label: Label; readonly unless?: Expr }
  | { readonly kind: "if"; readonly condition: Expr; readonly body: readonly Statement[] }
  /** Each case ends in a jump. Any other index goes on to the next statement. */
  | {
      readonly kind: "switch";
      readonly index: Expr;
      readonly cases: ReadonlyMap<number, readonly Statement[]>;
    };

export interface Procedure {
  readonly parameter: Register;
  readonly body: readonly Statement[];
  readonly result: Expr;
}
