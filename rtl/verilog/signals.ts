/** Expressions as Verilog. Each wire of the graph is declared once, before its first use. */
import type { Expr, Select } from "../expr.js";
import { FIELDS, type FieldName } from "../microinstruction.js";
import type { Operator } from "../operators.js";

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

/** The field of the microinstruction that a wire decodes, if it does. */
function fieldOf(expr: Expr): FieldName | undefined {
  return (Object.keys(FIELDS) as FieldName[]).find(
    (field) => expr.kind === "wire" && expr.name === `${field}_code`,
  );
}

export class Signals {
  /** Declarations, in an order in which each uses only those before it. */
  readonly blocks: string[] = [];
  readonly #names = new Map<Expr, string>();
  readonly #codes = new Map<FieldName, Set<number>>();
  readonly #comments: ReadonlyMap<string, readonly string[]>;

  /** `comments` has, for a wire that is a ROM, a comment for each word. */
  constructor(comments: ReadonlyMap<string, readonly string[]>) {
    this.#comments = comments;
  }

  /** The names of the field codes that have been used. */
  parameters(): string[] {
    return Array.from(this.#codes, ([field, codes]) => {
      const { width } = FIELDS[field];
      const sorted = [...codes].sort((left, right) => left - right);
      return `localparam ${range(width).trimEnd()}\n${sorted.map((code) => `  ${this.#code(field, code)} = ${literal(code, width)}`).join(",\n")};`;
    });
  }

  /** `name` is for a multiplexer that needs a signal of its own. */
  text(expr: Expr, name = `mux${this.blocks.length}`): string {
    switch (expr.kind) {
      case "constant":
        return literal(expr.value, expr.width);
      case "register":
        return expr.name;
      case "read":
        return `${expr.memory.name}_read_data`;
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
    const field = fieldOf(left);
    const [a, b] = [
      this.text(left),
      field && right.kind === "constant" ? this.#code(field, right.value) : this.text(right),
    ];
    if (operator === "leq") return `($signed(${a}) <= $signed(${b}))`;
    if (operator !== "div" && operator !== "rem") return `(${a} ${INFIX[operator]} ${b})`;
    const [zero, one] = [0, 1].map((value) => literal(value, right.width));
    return `($signed(${a}) ${INFIX[operator]} $signed(${b} == ${zero} ? ${one} : ${b}))`;
  }

  #code(field: FieldName, code: number): string {
    this.#codes.set(field, (this.#codes.get(field) ?? new Set<number>()).add(code));
    return `${field}_${FIELDS[field].names[code]}`.toUpperCase().replace("-", "_").replace("?", "");
  }

  #declared(name: string, value: Expr): string {
    const known = this.#names.get(value);
    if (known) return known;
    const isCase = value.kind === "select" && value.cases.length > 1;
    const block = isCase
      ? this.#case(name, value)
      : `wire ${range(value.width)}${name} = ${bare(this.text(value))};`;
    this.blocks.push(block);
    this.#names.set(value, name);
    return name;
  }

  #case(name: string, { index, cases, otherwise, width }: Select): string {
    const [field, comments] = [fieldOf(index), this.#comments.get(name)];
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
