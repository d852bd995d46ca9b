/** Expressions as WebAssembly. A value's unused high bits are always zero. */
import type { Expr, Memory, Register, Select } from "../../../rtl/hdl/expr.js";
import type { Arithmetic } from "../../../rtl/hdl/operators.js";
import { bytesPerWord, type StateLayout } from "../state.js";
import type { WasmCode, WasmType } from "./wasm-bytes.js";

type Binary = Extract<Expr, { kind: "binary" }>;

export function typeOf({ width }: Expr): WasmType {
  return width > 32 ? "i64" : "i32";
}

/** Whether its top bit is sure to be 0, so that it is the same signed or unsigned. */
function isPadded(expr: Expr): boolean {
  return expr.kind === "constant"
    ? expr.value < 2 ** (expr.width - 1)
    : expr.kind === "concat" && isPadded(expr.high);
}

export class ExprWriter {
  readonly #code: WasmCode;
  readonly #layout: StateLayout;
  readonly #localOf: (variable: Register) => number;

  constructor(code: WasmCode, layout: StateLayout, localOf: (variable: Register) => number) {
    this.#code = code;
    this.#layout = layout;
    this.#localOf = localOf;
  }

  value(expr: Expr): void {
    switch (expr.kind) {
      case "register":
        return this.#code.op("local.get", this.#localOf(expr));
      case "wire":
        return this.value(expr.value);
      case "read":
        return this.access("load", expr.memory, expr.address);
      case "constant":
      case "slice":
      case "concat":
        return this.#shifted(expr, 0, typeOf(expr));
      case "binary":
        return this.#binary(expr);
      case "fits":
        return this.#fits(expr.operator, expr.left, expr.right);
      case "select":
        return this.#select(expr, 0);
    }
  }

  access(op: "load" | "store", memory: Memory, address: Expr, data?: Expr): void {
    const bytes = bytesPerWord(memory);
    // A constant field of a record goes in the offset, which costs nothing.
    const [record, below, field] =
      address.kind === "concat" && address.low.kind === "constant"
        ? [address.high, address.low.width, address.low.value]
        : [address, 0, 0];
    this.#shifted(record, below + Math.log2(bytes), "i32");
    if (data) this.value(data);
    this.#code.access(op, bytes, this.#layout.offsetOf(memory) + field * bytes);
  }

  /** `expr << shift`. Moving a field straight to its place takes one shift and one mask at most. */
  #shifted(expr: Expr, shift: number, type: WasmType): void {
    const code = this.#code;
    if (expr.kind === "constant") return code.constant(type, expr.value * 2 ** shift);
    if (expr.kind === "concat") {
      this.#shifted(expr.low, shift, type);
      if (expr.high.kind === "constant" && expr.high.value === 0) return;
      this.#shifted(expr.high, shift + expr.low.width, type);
      return code.typed(type, "or");
    }
    if (expr.kind === "binary" && expr.operator === "and" && shift > 0) {
      // Then V8 may have one side at hand already, and can shift the other outside the loop.
      this.#shifted(expr.left, shift, type);
      this.#shifted(expr.right, shift, type);
      return code.typed(type, "and");
    }
    const [source, low] = expr.kind === "slice" ? [expr.value, expr.low] : [expr, 0];
    this.value(source);
    if (low > shift) code.typed(typeOf(source), "shr_u", low - shift);
    if (typeOf(source) !== type) code.op(type === "i32" ? "wrap" : "extend_u");
    if (shift > low) code.typed(type, "shl", shift - low);
    if (source !== expr) code.typed(type, "and", (2 ** expr.width - 1) * 2 ** shift);
  }

  /** The value at the top of an i32, where its sign is the sign. */
  #leftAligned(expr: Expr): void {
    if (expr.kind !== "slice" || expr.low > 0 || typeOf(expr.value) === "i64")
      return this.#shifted(expr, 32 - expr.width, "i32");
    this.value(expr.value);
    this.#code.typed("i32", "shl", 32 - expr.width);
  }

  /** The exact result of signed arithmetic, as an i64 or, where it fits, an i32. */
  #exact(operator: Arithmetic, left: Expr, right: Expr, type: WasmType): void {
    const operand = (expr: Expr, atLeastOne: boolean): void => {
      this.#leftAligned(expr);
      this.#code.typed("i32", "shr_s", 32 - expr.width);
      if (atLeastOne) {
        this.value(expr);
        this.#code.typed("i32", "eqz");
        this.#code.typed("i32", "or");
      }
      if (type === "i64") this.#code.op("extend_s");
    };
    operand(left, false);
    operand(right, operator === "div" || operator === "rem");
    this.#code.typed(type, operator);
  }

  #fits(operator: Arithmetic, left: Expr, right: Expr): void {
    const type = operator === "mul" || left.width > 30 ? "i64" : "i32";
    this.#exact(operator, left, right, type);
    this.#code.typed(type, "add", 2 ** (left.width - 1));
    this.#code.typed(type, "lt_u", 2 ** left.width);
  }

  #binary({ operator, left, right, width }: Binary): void {
    const code = this.#code;
    if (operator === "eq") {
      // A field can be compared where it lies.
      const [shift, type] =
        left.kind === "slice" && right.kind === "constant"
          ? [left.low, typeOf(left.value)]
          : [0, typeOf(left)];
      this.#shifted(left, shift, type);
      this.#shifted(right, shift, type);
      return code.typed(type, "eq");
    }
    if (operator === "leq" && isPadded(left) && isPadded(right)) {
      this.value(left);
      this.value(right);
      return code.typed("i32", "le_u");
    }
    if (operator === "leq") {
      this.#leftAligned(left);
      this.#leftAligned(right);
      return code.typed("i32", "le_s");
    }
    if (operator === "div" || operator === "rem") {
      this.#exact(operator, left, right, "i32");
    } else {
      this.value(left);
      this.value(right);
      code.typed("i32", operator);
    }
    if (width < 32 && operator !== "and" && operator !== "or") code.typed("i32", "and", 2 ** width - 1);
  }

  #select(expr: Select, first: number): void {
    const choice = expr.cases[first];
    if (!choice) return this.value(expr.otherwise);
    this.#select(expr, first + 1);
    this.value(choice);
    this.value(expr.index);
    if (first > 0) this.#code.typed("i32", "sub", first);
    this.#code.op("select");
  }
}
