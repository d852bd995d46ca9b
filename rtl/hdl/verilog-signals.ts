/** Expressions as Verilog. Each wire of the graph is declared once, before its first use. */
import type { Expr, Memory, Select } from "./expr.js";
import type { Operator } from "./operators.js";

// biome-ignore format: a table
const INFIX: Readonly<Record<Operator, string>> = {
  add: "+", sub: "-", mul: "*", div: "/", rem: "%", and: "&", or: "|", eq: "==", leq: "<=",
};

export function range(width: number): string {
  return width === 1 ? "" : `[${width - 1}:0] `;
}

export function literal(value: number, width: number): string {
  return width > 24 && value > 9 ? `${width}'h${value.toString(16)}` : `${width}'d${value}`;
}

/** Drops the parentheses that an operation is given for use as an operand. */
export function bare(text: string): string {
  return text.startsWith("(") ? text.slice(1, -1) : text;
}

export interface Annotations {
  /** By the name of a wire that holds a code: the name of each code. */
  readonly codes?: ReadonlyMap<string, readonly string[]>;
  /** By the name of a wire that is a ROM: a comment for each word. */
  readonly comments?: ReadonlyMap<string, readonly string[]>;
  /** The text of a read from memory. Unless given, it is the port `NAME_read_data`. */
  readonly read?: (memory: Memory, address: string) => string;
}

/** A wire whose values have names. */
type Coded = Extract<Expr, { kind: "wire" }>;

export class Signals {
  /** Declarations, in an order in which each uses only those before it. */
  readonly blocks: string[] = [];
  readonly #names = new Map<Expr, string>();
  readonly #codesUsed = new Map<Coded, Set<number>>();
  /** How many declarations are being written, one inside another. */
  #depth = 0;
  readonly #annotations: Annotations;

  constructor(annotations: Annotations = {}) {
    this.#annotations = annotations;
  }

  /** The names of the field codes that have been used. */
  parameters(): string[] {
    return Array.from(this.#codesUsed, ([field, codes]) => {
      const { width } = field;
      const sorted = [...codes].sort((left, right) => left - right);
      return `localparam ${range(width).trimEnd()}\n${sorted.map((code) => `  ${this.#code(field, code)} = ${literal(code, width)}`).join(",\n")};`;
    });
  }

  /** `name` is for a multiplexer that needs a signal of its own. */
  text(expr: Expr, name = `mux${this.#names.size}_${this.#depth}`): string {
    switch (expr.kind) {
      case "constant":
        return literal(expr.value, expr.width);
      case "register":
        return expr.name;
      case "read":
        return (
          this.#annotations.read?.(expr.memory, bare(this.text(expr.address))) ??
          `${expr.memory.name}_read_data`
        );
      case "wire":
        return this.#declared(expr.name, expr.value);
      case "slice": {
        const isNamed = expr.value.kind === "register" || expr.value.kind === "wire";
        const whole = isNamed ? this.text(expr.value) : this.#declared(name, expr.value);
        return `${whole}[${expr.width > 1 ? `${expr.low + expr.width - 1}:` : ""}${expr.low}]`;
      }
      case "concat": {
        const parts = (part: Expr): string[] =>
          part.kind === "concat" ? [part.high, part.low].flatMap(parts) : [bare(this.text(part))];
        return `{${parts(expr).join(", ")}}`;
      }
      case "binary":
        return this.#binary(expr.operator, expr.left, expr.right);
      case "fits":
        throw new RangeError("an overflow check is the test bench's, and is not hardware");
      case "select": {
        const [whenLow] = expr.cases;
        if (!whenLow || expr.index.width > 1 || expr.cases.length > 1) return this.#declared(name, expr);
        return `(${this.text(expr.index)} ? ${this.text(expr.otherwise)} : ${this.text(whenLow)})`;
      }
    }
  }

  #binary(operator: Operator, left: Expr, right: Expr): string {
    const field = this.#coded(left);
    const a = this.text(left);
    const b = field && right.kind === "constant" ? this.#code(field, right.value) : this.text(right);
    if (operator === "leq") return `($signed(${a}) <= $signed(${b}))`;
    if (operator !== "div" && operator !== "rem") return `(${a} ${INFIX[operator]} ${b})`;
    const [zero, one] = [0, 1].map((value) => literal(value, right.width));
    return `($signed(${a}) ${INFIX[operator]} $signed(${b} == ${zero} ? ${one} : ${b}))`;
  }

  #coded(expr: Expr): Coded | undefined {
    return expr.kind === "wire" && this.#annotations.codes?.has(expr.name) ? expr : undefined;
  }

  #code(field: Coded, code: number): string {
    this.#codesUsed.set(field, (this.#codesUsed.get(field) ?? new Set<number>()).add(code));
    const name = `${field.name.replace(/_code$/, "")}_${this.#annotations.codes?.get(field.name)?.[code]}`;
    return name.toUpperCase().replaceAll("-", "_").replace("?", "");
  }

  #declared(name: string, value: Expr): string {
    const known = this.#names.get(value);
    if (known) return known;
    const isCase = value.kind === "select" && (value.cases.length > 1 || value.index.width > 1);
    this.#depth++;
    const block = isCase
      ? this.#case(name, value)
      : `wire ${range(value.width)}${name} = ${bare(this.text(value))};`;
    this.#depth--;
    this.blocks.push(block);
    this.#names.set(value, name);
    return name;
  }

  #case(name: string, { index, cases, otherwise, width }: Select): string {
    const field = this.#coded(index);
    const comments = this.#annotations.comments?.get(name);
    const subject = this.text(index);
    const arms = cases.flatMap((choice, code) => {
      if (choice === otherwise) return [];
      const label = field ? this.#code(field, code) : literal(code, index.width);
      return [
        `  ${label}: ${name} = ${bare(this.text(choice))};${comments?.[code] ? `  // ${comments[code]}` : ""}`,
      ];
    });
    const fallback = `  default: ${name} = ${bare(this.text(otherwise))};`;
    return [`reg ${range(width)}${name};`, `always @* case (${subject})`, ...arms, fallback, "endcase"].join(
      "\n",
    );
  }
}
