/**
 * The microinstruction format. A name's code is its place in its list, and code 0 is "none".
 *
 *   │ target (9 or more) │ test (4) │ ALU (4) │ write (5) │ read (5) │
 */

/** For collectors, in codes that Calgary left unused. A chip is built with only those that its microprogram uses. */
export const SPARE_REGISTERS = ["limit", "base", "scan", "grey", "count", "room"] as const;

// biome-ignore format: a table
export const WRITES = [
  "none", "mem", "arg", "buf1", "buf2", "car", "s", "e", "c", "d", "mar", "x1", "x2",
  "free", "parent", "root", "y1", "y2", ...SPARE_REGISTERS,
] as const;

// biome-ignore format: a table
export const READS = [
  "none", "alu", "mem", "arg", "buf1", "buf2", "car", "s", "e", "c", "d", "mar", "x1", "x2",
  "free", "parent", "root", "y1", "y2", "num", "nil", "true", "false", "cons", "capsule",
  "literal", ...SPARE_REGISTERS,
] as const;

// biome-ignore format: a table
export const ALU_OPS = [
  "none", "dec", "add", "sub", "mul", "div", "rem",
  "set-mark", "set-field", "clear-mark", "clear-field", "replace-car", "replace-cdr", "inc", "half",
] as const;

// biome-ignore format: a table
export const TESTS = [
  "none", "jump", "dispatch", "mark?", "field?", "eq?", "leq?", "nil?", "atom?", "zero?", "button?",
  "call", "return", "capsule?", "full?", "below?",
] as const;

/** The ALU operations that take the bus as their second operand, and so cannot drive it. */
export const BUS_OPS = ["add", "sub", "mul", "div", "rem"] as const;

export const FIELDS = {
  read: { names: READS, low: 0, width: 5 },
  write: { names: WRITES, low: 5, width: 5 },
  alu: { names: ALU_OPS, low: 10, width: 4 },
  test: { names: TESTS, low: 14, width: 4 },
} as const;

export const TARGET_LOW = 18;
const MIN_TARGET_BITS = 9;

export type FieldName = keyof typeof FIELDS;
export type Code<Field extends FieldName> = (typeof FIELDS)[Field]["names"][number];
export type Microinstruction = { readonly [Field in FieldName]: Code<Field> } & { readonly target: number };

export function codeOf<Field extends FieldName>(field: Field, name: Code<Field>): number {
  return (FIELDS[field].names as readonly string[]).indexOf(name);
}

export function hasTarget({ test }: Pick<Microinstruction, "test">): boolean {
  return test !== "none" && test !== "dispatch" && test !== "return";
}

/** The source `literal` drives the target field, so its row can have no test that needs that. */
export const MAX_LITERAL: number = 2 ** MIN_TARGET_BITS - 1;

export function targetBitsFor(rows: number): number {
  return Math.max(MIN_TARGET_BITS, Math.ceil(Math.log2(rows)));
}

export function encodeMicroinstruction(row: Microinstruction): number {
  const placed = (field: FieldName): number => codeOf(field, row[field]) << FIELDS[field].low;
  return row.target * 2 ** TARGET_LOW + placed("read") + placed("write") + placed("alu") + placed("test");
}
