/** The graph of sized expressions that hardware is written in. Builders check widths; nothing is implicit. */
import { type Arithmetic, bitsOf, type Operator } from "./operators.js";

interface Sized<Kind extends string> {
  readonly kind: Kind;
  readonly width: number;
}

interface Operation<Kind extends string, Op extends Operator> extends Sized<Kind> {
  readonly operator: Op;
  readonly left: Expr;
  readonly right: Expr;
}

export interface Memory {
  readonly name: string;
  readonly width: number;
  readonly size: number;
  /** Only its first words matter to anyone. How many is for each run to say. */
  readonly isPartlyUsed?: boolean;
  /** The circuit never reads it, so a copy of the state can leave it out. */
  readonly isLog?: boolean;
  /** Makes it a ROM. */
  readonly contents?: readonly number[];
}

export type Constant = Sized<"constant"> & { readonly value: number };
export type Register = Sized<"register"> & { readonly name: string };
export type Read = Sized<"read"> & { readonly memory: Memory; readonly address: Expr };
export type Select = Sized<"select"> & {
  readonly index: Expr;
  readonly cases: readonly Expr[];
  readonly otherwise: Expr;
};

export type Expr =
  | Constant
  | Register
  | Read
  | Select
  | Operation<"binary", Operator>
  | Operation<"fits", Arithmetic>
  | (Sized<"wire"> & { readonly name: string; readonly value: Expr })
  | (Sized<"slice"> & { readonly value: Expr; readonly low: number })
  | (Sized<"concat"> & { readonly high: Expr; readonly low: Expr });

/** A register takes `next` at the end of every clock. */
export interface Update {
  readonly register: Register;
  readonly next: Expr;
}

export interface WritePort {
  readonly memory: Memory;
  readonly enable: Expr;
  readonly address: Expr;
  readonly data: Expr;
  /**
   * It is seldom enabled, so an engine need not follow both ways. Such ports of a circuit have one enable, which no register
   * depends on. Their memories have no other ports, and what they write would make that enable low if the clock came again.
   */
  readonly isSeldom?: boolean;
}

export interface Circuit {
  /** Pins: registers that are set from outside. */
  readonly inputs: readonly Register[];
  readonly updates: readonly Update[];
  readonly writes: readonly WritePort[];
}

function requireWidth(expr: Expr, width: number): void {
  if (expr.width !== width) throw new RangeError(`expected ${width} bits, but got ${expr.width}`);
}

export function constant(value: number, width: number): Constant {
  if (value < 0 || value >= 2 ** width) throw new RangeError(`${value} does not fit in ${width} bits`);
  return { kind: "constant", width, value };
}

export const LOW: Constant = constant(0, 1);
export const HIGH: Constant = constant(1, 1);

export function register(name: string, width: number): Register {
  return { kind: "register", width, name };
}

/** Names a signal. */
export function wire(name: string, value: Expr): Expr {
  return { kind: "wire", width: value.width, name, value };
}

export function read(memory: Memory, address: Expr): Read {
  return { kind: "read", width: memory.width, memory, address };
}

export function slice(value: Expr, low: number, width: number): Expr {
  if (low + width > value.width) throw new RangeError(`no bit ${low + width - 1} in ${value.width} bits`);
  if (value.kind === "slice") return slice(value.value, value.low + low, width);
  if (value.kind === "concat" && low + width <= value.low.width) return slice(value.low, low, width);
  if (value.kind === "concat" && low === 0 && width < value.width)
    return concat(slice(value.high, 0, width - value.low.width), value.low);
  if (value.kind === "constant") return constant(bitsOf(value.value, low, width), width);
  return width === value.width ? value : { kind: "slice", width, value, low };
}

export function bit(value: Expr, index: number): Expr {
  return slice(value, index, 1);
}

/** Joins fields, the most significant first. */
export function concat(...fields: Expr[]): Expr {
  return fields.reduce((high, low) => ({ kind: "concat", width: high.width + low.width, high, low }));
}

/** Pads with zeros up to `width`. */
export function widen(value: Expr, width: number): Expr {
  return width === value.width ? value : concat(constant(0, width - value.width), value);
}

/** `word` with `field` in place of its bits from `low` up. */
export function replace(word: Expr, low: number, field: Expr): Expr {
  const top = low + field.width;
  const above = top < word.width ? [slice(word, top, word.width - top)] : [];
  const below = low > 0 ? [slice(word, 0, low)] : [];
  return concat(...above, field, ...below);
}

export function binary(operator: Operator, left: Expr, right: Expr): Expr {
  requireWidth(right, left.width);
  const width = operator === "eq" || operator === "leq" ? 1 : left.width;
  return { kind: "binary", width, operator, left, right };
}

/** High when the operation does not overflow. */
export function fits(operator: Arithmetic, left: Expr, right: Expr): Expr {
  requireWidth(right, left.width);
  return { kind: "fits", width: 1, operator, left, right };
}

export function is(value: Expr, wanted: number): Expr {
  return binary("eq", value, constant(wanted, value.width));
}

export function not(flag: Expr): Expr {
  return is(flag, 0);
}

export function all(...flags: Expr[]): Expr {
  return flags.length === 0 ? HIGH : flags.reduce((left, right) => binary("and", left, right));
}

export function some(...flags: Expr[]): Expr {
  return flags.length === 0 ? LOW : flags.reduce((left, right) => binary("or", left, right));
}

const unions = new WeakMap<Expr, WeakMap<Expr, Expr>>();

/** Like `some`, but the same two flags always give the same object, so that what is kept by a flag's identity is found again. */
export function either(first: Expr, second: Expr | undefined): Expr {
  if (!second) return first;
  const known = unions.get(first) ?? new WeakMap<Expr, Expr>();
  const union = known.get(second) ?? some(first, second);
  unions.set(first, known.set(second, union));
  return union;
}

export function plus(value: Expr, amount: number): Expr {
  return binary("add", value, constant((amount + 2 ** value.width) % 2 ** value.width, value.width));
}

/** `left < right`, both unsigned and narrower than 32 bits. */
export function isBelow(left: Expr, right: Expr): Expr {
  const width = Math.max(left.width, right.width) + 1;
  return not(binary("leq", widen(right, width), widen(left, width)));
}

/** A multiplexer: `cases[index]`, or `otherwise` past the last case. With constant cases it is a ROM. */
export function select(index: Expr, cases: readonly Expr[], otherwise: Expr): Expr {
  requireWidth(cases.find(({ width }) => width !== otherwise.width) ?? otherwise, otherwise.width);
  return { kind: "select", width: otherwise.width, index, cases, otherwise };
}

/** A ROM, which gives 0 past its last word. */
export function lookUp(index: Expr, words: readonly (number | boolean)[], width = 1): Expr {
  const constants = new Map(Array.from(new Set(words), (word) => [word, constant(Number(word), width)]));
  const zero = constant(0, width);
  if (!words.some(Boolean)) return zero;
  return {
    kind: "select",
    width,
    index,
    cases: words.map((word) => constants.get(word) ?? zero),
    otherwise: zero,
  };
}

export function mux(flag: Expr, whenHigh: Expr, whenLow: Expr): Expr {
  requireWidth(flag, 1);
  return select(flag, [whenLow], whenHigh);
}

export function update(target: Register, next: Expr): Update {
  requireWidth(next, target.width);
  return { register: target, next };
}

/** The expressions that `expr` is computed from. */
export function operandsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "constant":
    case "register":
      return [];
    case "wire":
    case "slice":
      return [expr.value];
    case "read":
      return [expr.address];
    case "concat":
      return [expr.high, expr.low];
    case "binary":
    case "fits":
      return [expr.left, expr.right];
    case "select":
      return [expr.index, ...expr.cases, expr.otherwise];
  }
}
