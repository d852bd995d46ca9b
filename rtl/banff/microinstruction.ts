/** The microinstruction format. A name's code is its place in its list, and code 0 is "none". */

/** These hold values. T is the top of the stack, and X, Y and Z are scratch. */
export const VALUE_REGISTERS = ["t", "s", "e", "c", "d", "x", "y", "z"] as const;
/** These hold addresses, for the collector. */
export const ADDRESS_REGISTERS = ["free", "limit", "base", "scan"] as const;
export const REGISTERS = [...VALUE_REGISTERS, ...ADDRESS_REGISTERS] as const;
export type RegisterName = (typeof REGISTERS)[number];

/** What is ready as a clock begins, and so can go anywhere. */
// biome-ignore format: a table
export const OPERANDS = [
  "none", ...REGISTERS, "car", "cdr", "at", "value", "first", "rest", "here",
  "nil", "true", "false", "empty", "num", "literal", "quotient", "remainder",
] as const;
export type Operand = (typeof OPERANDS)[number];

/** A register can also take the ALU's result, or a pointer to the cell at FREE. */
export const SOURCES = [...OPERANDS, "alu", "new"] as const;
export type Source = (typeof SOURCES)[number];

/** The fields that each operation takes as its operands. One that takes no address works at FREE, and moves that on. */
export const PORT_OPERANDS = {
  none: [],
  read: ["address"],
  fetch: ["address"],
  write: ["address", "newCar", "newCdr"],
  "set-car": ["address", "newCar"],
  "set-cdr": ["address", "newCdr"],
  box: ["address", "newCar"],
  cons: ["newCar", "newCdr"],
  capsule: ["newCar", "newCdr"],
  copy: [],
  leave: ["address", "newCdr"],
  store: ["address", "newCar", "newCdr"],
  mark: ["address", "newCar", "newCdr"],
  turn: ["address", "newCar", "newCdr"],
} as const;
export type PortOp = keyof typeof PORT_OPERANDS;

export const ALLOCATING_OPS = ["cons", "capsule"] as const;
export const OPS_AT_FREE = [...ALLOCATING_OPS, "copy"] as const;
export const READING_OPS = ["read", "fetch"] as const;

const [ONE, TWO] = [["left"], ["left", "right"]] as const;
// biome-ignore format: a table
export const ALU_OPERANDS = {
  none: [], add: TWO, sub: TWO, mul: TWO, divide: TWO, inc: ONE, dec: ONE, half: ONE,
  eq: TWO, leq: TWO, less: TWO, atom: ONE,
} as const;

const [PROBE, BOTH] = [["probe"], ["probe", "bound"]] as const;
// biome-ignore format: a table
export const TEST_OPERANDS = {
  none: [], "atom?": PROBE, "pointer?": PROBE, "pair?": PROBE, "recipe?": PROBE, "nil?": PROBE, "true?": PROBE,
  "empty?": PROBE, "zero?": PROBE, "many?": PROBE, "number?": PROBE, "below?": BOTH, "reached?": BOTH,
  "capsule?": [], "marked?": [], "unmarked?": [], "turned?": [], "full?": [], "dividing?": [], "button?": [],
} as const;

export function namesOf<Name extends string>(table: Readonly<Record<Name, unknown>>): Name[] {
  return Object.keys(table) as Name[];
}

const LOADS = Object.fromEntries(REGISTERS.map((name) => [name, SOURCES])) as Record<
  RegisterName,
  typeof SOURCES
>;

/** The fields that hold a name. That of a register says what it takes. */
export const CODES = {
  port: namesOf(PORT_OPERANDS),
  address: OPERANDS,
  newCar: OPERANDS,
  newCdr: OPERANDS,
  alu: namesOf(ALU_OPERANDS),
  left: OPERANDS,
  right: OPERANDS,
  test: namesOf(TEST_OPERANDS),
  probe: OPERANDS,
  bound: OPERANDS,
  onward: ["none", "call", "return", "dispatch"],
  ...LOADS,
} as const;
export type CodeField = keyof typeof CODES;
export type Code<Field extends CodeField> = (typeof CODES)[Field][number];

/** What `see` can look at. Each has a routine, `see-t` for instance, which is called if it is a recipe. */
export const SEEN = ["t", "car", "cdr"] as const;

/** The rows that the hardware goes to by itself. They are wired in, so a row's encoding has a bit for each, or none. */
export type Vector = `see-${(typeof SEEN)[number] | "first"}`;

export const LITERAL_BITS = 4;

/** A missing field is 0, or "none". */
export type Microinstruction = { readonly [Field in CodeField]?: Code<Field> } & {
  readonly [Name in Vector]?: number;
} & {
  readonly literal?: number;
  /** Where a test or a call goes. */
  readonly target?: number;
  /** Where the row goes otherwise, or where a call returns to, or where a dispatch goes if there is no room. */
  readonly next?: number;
};

export interface Slot {
  readonly name: string;
  readonly width: number;
  readonly valueIn: (row: Microinstruction) => number;
}

export function rowBitsFor(rows: number): number {
  return Math.max(9, Math.ceil(Math.log2(rows)));
}

/** The fields of the control store's word, from the least significant. */
export function slotsFor(rows: number): Slot[] {
  const numbers = [
    ["literal", LITERAL_BITS],
    ["target", rowBitsFor(rows)],
    ["next", rowBitsFor(rows)],
  ] as const;
  return [
    ...namesOf(CODES).map((name): Slot => {
      const names: readonly string[] = CODES[name];
      return {
        name,
        width: Math.ceil(Math.log2(names.length)),
        valueIn: (row) => names.indexOf(row[name] ?? "none"),
      };
    }),
    ...SEEN.map(
      (name): Slot => ({ name: `see_${name}`, width: 1, valueIn: (row) => Number(`see-${name}` in row) }),
    ),
    ...numbers.map(([name, width]): Slot => ({ name, width, valueIn: (row) => row[name] ?? 0 })),
  ];
}

export function isOneOf<Name extends string>(names: readonly Name[], name: string | undefined): name is Name {
  return names.includes(name as Name);
}
