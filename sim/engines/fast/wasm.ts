/** A procedure as a WebAssembly function. */
import type { Register } from "../../../rtl/hdl/expr.js";
import type { StateLayout } from "../state.js";
import type { Label, Procedure, Statement } from "./statements.js";
import { type Body, WasmCode } from "./wasm-bytes.js";
import { ExprWriter, typeOf } from "./wasm-expr.js";

export function toWasm({ parameter, body, result }: Procedure, layout: StateLayout): Body {
  const code = new WasmCode();
  const locals = new Map<Register, number>([[parameter, 0]]);
  const localOf = (variable: Register): number => {
    if (!locals.has(variable)) locals.set(variable, locals.size);
    return locals.get(variable) ?? 0;
  };
  const exprs = new ExprWriter(code, layout, localOf);

  /** The blocks around the statement being written. A branch names its target by how far out it is. */
  const open: (Label | undefined)[] = [];
  const begin = (kind: "block" | "loop" | "if", label?: Label): void => {
    code.op(kind);
    open.push(label);
  };
  const end = (): void => {
    code.op("end");
    open.pop();
  };

  const write = (statement: Statement): void => {
    switch (statement.kind) {
      case "assign":
        for (const { next } of statement.updates) exprs.value(next);
        for (const { register } of statement.updates.toReversed()) code.op("local.set", localOf(register));
        break;
      case "store":
        exprs.access("store", statement.memory, statement.address, statement.data);
        break;
      case "count":
        code.addToDouble(8 * statement.slot, () => exprs.value(statement.amount));
        break;
      case "jump":
        if (!open.includes(statement.label)) throw new Error("a jump leaves no enclosing block");
        if (statement.unless) {
          exprs.value(statement.unless);
          code.typed("i32", "eqz");
        }
        code.op(statement.unless ? "br_if" : "br", open.length - 1 - open.lastIndexOf(statement.label));
        break;
      case "block":
      case "loop":
      case "if":
        if (statement.kind === "if") exprs.value(statement.condition);
        begin(statement.kind, statement.kind === "if" ? undefined : statement.label);
        statement.body.forEach(write);
        end();
        break;
      case "switch": {
        // A block for each case, and one more for any other index. A case's code follows the end of its block.
        const indices = [...statement.cases.keys()];
        for (let depth = 0; depth <= indices.length; depth++) begin("block");
        const depths = Array.from({ length: Math.max(0, ...indices) + 1 }, (_, index) =>
          statement.cases.has(index) ? indices.indexOf(index) : indices.length,
        );
        exprs.value(statement.index);
        code.jumpTable([...depths, indices.length]);
        for (const statements of statement.cases.values()) {
          end();
          statements.forEach(write);
        }
        end();
      }
    }
  };

  body.forEach(write);
  exprs.value(result);
  return code.body([...locals.keys()].slice(1).map(typeOf));
}
