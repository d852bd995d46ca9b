/** A procedure as a WebAssembly module. */
import type { Register } from "../../../rtl/hdl/expr.js";
import type { StateLayout } from "../state.js";
import type { Label, Procedure, Statement } from "./statements.js";
import { WasmCode } from "./wasm-bytes.js";
import { ExprWriter, typeOf } from "./wasm-expr.js";

export interface Wasm {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Where the jumps of its last switch are: one for each index from 0, and then that for any other. */
  readonly jumps: readonly [start: number, end: number];
}

export function toWasm({ parameter, body, result }: Procedure, layout: StateLayout): Wasm {
  const code = new WasmCode();
  let jumps = [0, 0];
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
        code.op("br_table", depths.length, ...depths, indices.length);
        // Up to 127, a depth is one byte.
        if (indices.length < 128) jumps = [code.length - depths.length - 1, code.length];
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
  const bytes = code.module("region", [...locals.keys()].slice(1).map(typeOf));
  const [start = 0, past = 0] = jumps.map((at) => at + bytes.length - 1 - code.length);
  return { bytes, jumps: [start, past] };
}
