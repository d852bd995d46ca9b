/** Substitution with constant folding. Equal results are one object, so `===` finds what is already computed. */
import {
  binary,
  concat,
  constant,
  type Expr,
  fits,
  operandsOf,
  type Read,
  read,
  select,
  slice,
} from "../../../rtl/hdl/expr.js";
import { type Arithmetic, bitsOf, fitOf, meaningOf, type Operator } from "../../../rtl/hdl/operators.js";

export type Rewrite = (expr: Expr) => Expr;

export function isConstant(expr: Expr, value: number): boolean {
  return expr.kind === "constant" && expr.value === value;
}

type Builder = Pick<Folder, "constant" | "slice" | "concat" | "fits" | "binary" | "select">;

/** The same operation on rewritten operands. One that cannot matter is not rewritten. */
export function rebuilt(expr: Exclude<Expr, Read>, rewrite: Rewrite, builder: Builder): Expr {
  switch (expr.kind) {
    case "constant":
      return builder.constant(expr.value, expr.width);
    case "register":
      return expr;
    case "wire":
      return rewrite(expr.value);
    case "slice":
      return builder.slice(rewrite(expr.value), expr.low, expr.width);
    case "concat":
      return builder.concat(rewrite(expr.high), rewrite(expr.low));
    case "fits":
      return builder.fits(expr.operator, rewrite(expr.left), rewrite(expr.right));
    case "binary": {
      const left = rewrite(expr.left);
      if (expr.operator === "and" && isConstant(left, 0)) return left;
      if (expr.operator === "or" && left.width === 1 && isConstant(left, 1)) return left;
      return builder.binary(expr.operator, left, rewrite(expr.right));
    }
    case "select": {
      const index = rewrite(expr.index);
      if (index.kind === "constant") return rewrite(expr.cases[index.value] ?? expr.otherwise);
      return builder.select(index, expr.cases.map(rewrite), rewrite(expr.otherwise));
    }
  }
}

export class Folder {
  readonly #byKey = new Map<string, Expr>();
  /** By width, and then by value. */
  readonly #constants: Map<number, Expr>[] = [];
  readonly #ids = new Map<Expr, number>();

  constant(value: number, width: number): Expr {
    const known = this.#constants[width] ?? new Map<number, Expr>();
    let expr = known.get(value);
    if (!expr) {
      expr = constant(value, width);
      this.#constants[width] = known.set(value, expr);
    }
    return expr;
  }

  read({ memory }: Pick<Read, "memory">, address: Expr): Expr {
    return this.#shared(`${memory.name}[${this.id(address)}`, () => read(memory, address));
  }

  /** Returns a function that rewrites a graph, given what some of its parts stand for. It adds its wires to `known`. */
  rewriter(known: Map<Expr, Expr>): Rewrite {
    const rewrite = (expr: Expr): Expr => {
      let result = known.get(expr);
      if (!result) {
        result = this.#rebuild(expr, rewrite, (word) => word);
        if (expr.kind === "wire") known.set(expr, result);
      }
      return result;
    };
    return rewrite;
  }

  /** The same for small expressions, which are not worth remembering. `load` may give a name to each word read from memory. */
  substituter(values: ReadonlyMap<Expr, Expr>, load: Rewrite = (word) => word): Rewrite {
    const rewrite = (expr: Expr): Expr =>
      expr.kind === "constant" ? expr : (values.get(expr) ?? this.#rebuild(expr, rewrite, load));
    return rewrite;
  }

  #rebuild(expr: Expr, rewrite: Rewrite, load: Rewrite): Expr {
    return expr.kind === "read" ? load(this.read(expr, rewrite(expr.address))) : rebuilt(expr, rewrite, this);
  }

  slice(value: Expr, low: number, width: number): Expr {
    if (width === value.width) return value;
    if (value.kind === "constant") return this.constant(bitsOf(value.value, low, width), width);
    if (value.kind === "slice") return this.slice(value.value, value.low + low, width);
    if (value.kind !== "concat")
      return this.#shared(`${this.id(value)}:${low}+${width}`, () => slice(value, low, width));
    const below = value.low.width - low;
    if (below <= 0) return this.slice(value.high, -below, width);
    if (below >= width) return this.slice(value.low, low, width);
    return this.concat(this.slice(value.high, 0, width - below), this.slice(value.low, low, below));
  }

  concat(high: Expr, low: Expr): Expr {
    if (high.kind === "constant" && low.kind === "constant") {
      return this.constant(high.value * 2 ** low.width + low.value, high.width + low.width);
    }
    return this.#shared(`${this.id(high)},${this.id(low)}`, () => concat(high, low));
  }

  binary(operator: Operator, left: Expr, right: Expr): Expr {
    if (left.kind === "constant" && right.kind === "constant") {
      if (operator === "eq") return this.constant(left.value === right.value ? 1 : 0, 1);
      return this.constant(
        meaningOf(operator, left.width)(left.value, right.value),
        operator === "leq" ? 1 : left.width,
      );
    }
    if (
      operator === "add" &&
      right.kind === "constant" &&
      left.kind === "binary" &&
      left.operator === "add"
    ) {
      if (left.right.kind === "constant")
        return this.binary("add", left.left, this.binary("add", left.right, right));
    }
    if ((operator === "and" || operator === "or") && left.width === 1) {
      const neutral = operator === "and" ? 1 : 0;
      if (left.kind === "constant") return left.value === neutral ? right : left;
      if (right.kind === "constant") return right.value === neutral ? left : right;
    }
    return this.#shared(`${this.id(left)}${operator}${this.id(right)}`, () => binary(operator, left, right));
  }

  fits(operator: Arithmetic, left: Expr, right: Expr): Expr {
    if (left.kind === "constant" && right.kind === "constant") {
      return this.constant(fitOf(operator, left.width)(left.value, right.value), 1);
    }
    return this.#shared(`${this.id(left)}${operator}?${this.id(right)}`, () => fits(operator, left, right));
  }

  select(index: Expr, cases: readonly Expr[], otherwise: Expr): Expr {
    if (cases.every((choice) => choice === otherwise)) return otherwise;
    const key = [index, ...cases, otherwise].map((part) => this.id(part)).join("|");
    return this.#shared(key, () => select(index, cases, otherwise));
  }

  id(expr: Expr): number {
    let id = this.#ids.get(expr);
    if (id === undefined) {
      id = this.#ids.size;
      this.#ids.set(expr, id);
    }
    return id;
  }

  #shared(key: string, make: () => Expr): Expr {
    let expr = this.#byKey.get(key);
    if (!expr) {
      expr = make();
      this.#byKey.set(key, expr);
    }
    return expr;
  }
}

/** Every part of an expression, as often as it occurs. */
export function partsOf(expr: Expr, parts: Expr[] = []): Expr[] {
  parts.push(expr);
  for (const operand of operandsOf(expr)) partsOf(operand, parts);
  return parts;
}
