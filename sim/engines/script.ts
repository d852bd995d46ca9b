/** Expressions as JavaScript, node for node, with nothing specialised. Only numbers from the graph get into the text. */
import type { Expr, Memory, Register, Select } from "../../rtl/hdl/expr.js";
import { fitOf, meaningOf } from "../../rtl/hdl/operators.js";
import { bytesPerWord, type StateLayout } from "./state.js";

/** A function of `state`, built a line at a time. */
export class Script {
  readonly #layout: StateLayout;
  readonly #lines: string[] = ["const { bytes, halves, tallies } = state;"];
  readonly #texts = new Map<Expr, string>();
  /** Tables and operators, which the text calls `k0`, `k1`, …. */
  readonly #constants: unknown[] = [];

  constructor(layout: StateLayout) {
    this.#layout = layout;
  }

  line(text: string): void {
    this.#lines.push(text);
  }

  /** Text for the expression. Each wire in it is computed now, once. */
  value(expr: Expr): string {
    let text = this.#texts.get(expr);
    if (text === undefined) {
      text = this.#translate(expr);
      this.#texts.set(expr, text);
    }
    return text;
  }

  /** Computes the expression now, and returns the name of the result. */
  sample(expr: Expr): string {
    return this.#named(this.value(expr));
  }

  setRegister(register: Register, value: string): string {
    return this.store(this.#layout.registerFile, String(this.#layout.slotOf(register)), value);
  }

  store(memory: Memory, address: string, value: string): string {
    const [low, high] = this.#placesOf(memory, address);
    return high ? `{ ${low} = ${value}; ${high} = ${value} / ${2 ** 32}; }` : `${low} = ${value};`;
  }

  compile<Compiled>(...parameters: string[]): Compiled {
    const body = `return (${["state", ...parameters]}) => {\n${this.#lines.join("\n")}\n};`;
    return new Function(...this.#constants.map((_, at) => `k${at}`), body)(...this.#constants);
  }

  #translate(expr: Expr): string {
    switch (expr.kind) {
      case "constant":
        return String(expr.value);
      case "register":
        return this.#named(
          this.#load(this.#layout.registerFile, String(this.#layout.slotOf(expr)), expr.width),
        );
      case "read":
        return this.#load(expr.memory, this.value(expr.address), expr.width);
      case "wire":
        return this.sample(expr.value);
      case "slice": {
        const value = this.value(expr.value);
        const shifted =
          expr.low + expr.width <= 32
            ? `${value} >>> ${expr.low}`
            : `Math.floor(${value} / ${2 ** expr.low})`;
        return expr.width < 32
          ? `(${shifted} & ${2 ** expr.width - 1})`
          : `((${shifted}) % ${2 ** expr.width})`;
      }
      case "concat":
        return `(${this.value(expr.high)} * ${2 ** expr.low.width} + ${this.value(expr.low)})`;
      case "binary":
      case "fits": {
        const left = this.value(expr.left);
        const right = this.value(expr.right);
        const width = expr.left.width;
        // Decoders are most of the graph, so their operators are spelled out.
        if (expr.operator === "eq") return `(${left} === ${right} ? 1 : 0)`;
        if (width === 1 && expr.operator === "and") return `(${left} && ${right})`;
        if (width === 1 && expr.operator === "or") return `(${left} || ${right})`;
        const apply = expr.kind === "fits" ? fitOf(expr.operator, width) : meaningOf(expr.operator, width);
        return `${this.#constant(apply)}(${left}, ${right})`;
      }
      case "select":
        return this.#select(expr);
    }
  }

  /** A ROM is a table. Any other multiplexer looks up which of its distinct inputs to compute. */
  #select({ index, cases, otherwise }: Select): string {
    const at = this.value(index);
    const fallback = this.value(otherwise);
    const texts = cases.map((choice) => this.value(choice));
    if (texts.length === 1) return `(${at} ? ${fallback} : ${texts[0]})`;
    const lookUp = (table: readonly number[], beyond: string): string =>
      `(${at} < ${table.length} ? ${this.#constant(table)}[${at}] : ${beyond})`;
    if (cases.every((choice) => choice.kind === "constant")) return lookUp(texts.map(Number), fallback);
    const distinct = [...new Set([fallback, ...texts])];
    if (distinct.length === 1) return fallback;
    const choice = this.#named(
      lookUp(
        texts.map((text) => distinct.indexOf(text)),
        "0",
      ),
    );
    return `(${distinct.map((text, number) => `${choice} === ${number} ? ${text} : `).join("")}0)`;
  }

  #load(memory: Memory, address: string, width: number): string {
    const [low, high] = this.#placesOf(memory, address);
    return high && width > 32 ? `(${low} + ${high} * ${2 ** 32})` : low;
  }

  #placesOf(memory: Memory, address: string): [low: string, high?: string] {
    const offset = this.#layout.offsetOf(memory);
    const bytes = bytesPerWord(memory);
    if (bytes === 1) return [`bytes[${offset} + ${address}]`];
    const half = (which: number): string => `halves[${offset / 4 + which} + ${bytes / 4} * ${address}]`;
    return bytes === 4 ? [half(0)] : [half(0), half(1)];
  }

  #named(text: string): string {
    const name = `v${this.#lines.length}`;
    this.line(`const ${name} = ${text};`);
    return name;
  }

  #constant(value: unknown): string {
    return `k${this.#constants.push(value) - 1}`;
  }
}
