/** The microinstruction format. A name's code is its place in its list, and code 0 is "none". */
import { type Guards, TRAPS, type Trap } from "../collector.js";

/** These hold values. T is the top of the stack, and X, Y and Z are scratch. */
const VALUES = ["t", "s", "e", "c", "d", "x", "y", "z"] as const;
/** These hold addresses, for the collector. */
const ADDRESSES = ["free", "limit", "base", "scan"] as const;
/** A spare is built only if a row uses it. U, V and W are scratch for routines that break into an instruction. */
const SPARE_VALUES = ["u", "v", "w"] as const;
const SPARE_ADDRESSES = ["low", "high", "top", "copies"] as const;

export const SPARE_REGISTERS = [...SPARE_VALUES, ...SPARE_ADDRESSES] as const;
export const VALUE_REGISTERS = [...VALUES, ...SPARE_VALUES] as const;
export const ADDRESS_REGISTERS = [...ADDRESSES, ...SPARE_ADDRESSES] as const;
export const REGISTERS = [...VALUES, ...ADDRESSES, ...SPARE_REGISTERS] as const;
export type RegisterName = (typeof REGISTERS)[number];

/** These are last in their lists, so that a control store with none of them needs no bits for them. */
const SPARES: readonly string[] = [...SPARE_REGISTERS, "copy-down", "watched?"];

// biome-ignore format: a table
const USUAL_OPERANDS = [
  "none", ...VALUES, ...ADDRESSES, "car", "cdr", "at", "value", "first", "rest", "here",
  "nil", "true", "false", "empty", "num", "literal", "quotient", "remainder",
] as const;
/** What is ready as a clock begins, and so can go anywhere. */
export const OPERANDS = [...USUAL_OPERANDS, ...SPARE_REGISTERS] as const;
export type Operand = (typeof OPERANDS)[number];

/** A register can also take the ALU's result, or a pointer to the new cell that the row writes. */
export const SOURCES = [...USUAL_OPERANDS, "alu", "new", ...SPARE_REGISTERS] as const;
export type Source = (typeof SOURCES)[number];

/** The fields that each operation takes as its operands. One that takes no address writes a new cell. */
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
  "copy-down": [],
} as const;
export type PortOp = keyof typeof PORT_OPERANDS;

export const ALLOCATING_OPS = ["cons", "capsule"] as const;
export const OPS_AT_FREE = [...ALLOCATING_OPS, "copy"] as const;
export const NEW_CELL_OPS = [...OPS_AT_FREE, "copy-down"] as const;
export const READING_OPS = ["read", "fetch"] as const;
/** These write a cell of the kind that was read. */
export const OPS_AS_READ = ["copy", "copy-down", "store", "mark", "turn"] as const;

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
  "watched?": PROBE,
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
export const FIELDS: readonly CodeField[] = namesOf(CODES);
export type Code<Field extends CodeField> = (typeof CODES)[Field][number];

/** What `see` can look at. Each has a routine, `see-t` for instance, which is called if it is a recipe. */
export const SEEN = ["t", "car", "cdr"] as const;

/** The rows that the hardware goes to by itself. They are wired in, so a row's encoding has a bit for each, or none. */
export type Vector = `see-${(typeof SEEN)[number] | "first"}`;

export const LITERAL_BITS = 4;

/** A missing field is 0, or "none". */
export type Microinstruction = { readonly [Field in CodeField]?: Code<Field> } & {
  readonly [Name in Vector]?: number;
} & Guards & {
    readonly literal?: number;
    /** Where a test or a call goes. */
    readonly target?: number;
    /** Where the row goes otherwise, or where a call returns to, or where a dispatch goes if there is no room. */
    readonly next?: number;
  };

/** The register that the hardware uses as it calls each of the collector's routines. */
const TRAP_REGISTERS: Readonly<Partial<Record<Trap, RegisterName>>> = { barrier: "w", "next-run": "top" };

/** The registers that the chip is built with. */
export function registersIn(rows: readonly Microinstruction[]): RegisterName[] {
  const used = new Set<string | undefined>();
  for (const row of rows) {
    for (const field of FIELDS) if (row[field]) used.add(field).add(row[field]);
    for (const trap of TRAPS) if (row.traps?.[trap]) used.add(TRAP_REGISTERS[trap]);
  }
  return REGISTERS.filter((name) => !SPARES.includes(name) || used.has(name));
}

/** The fields of this control store that hold a name, and the names that each has room for. */
export function codesIn(rows: readonly Microinstruction[]): Map<CodeField, readonly string[]> {
  const present: readonly string[] = registersIn(rows);
  return new Map(
    FIELDS.filter((field) => !SPARES.includes(field) || present.includes(field)).map((field) => {
      const names: readonly string[] = CODES[field];
      const isNeeded = (name: string): boolean =>
        !SPARES.includes(name) || rows.some((row) => row[field] === name);
      return [field, names.slice(0, names.findLastIndex(isNeeded) + 1)];
    }),
  );
}

/** The name of the bit that a row has for each thing that the hardware does for the collector. */
export function guardBit(guard: Trap | "marks"): string {
  return `guard_${guard.replace("-", "_")}`;
}

export interface Slot {
  readonly name: string;
  readonly width: number;
  readonly valueIn: (row: Microinstruction) => number;
}

export function rowBitsFor(rows: number): number {
  return Math.max(9, Math.ceil(Math.log2(rows)));
}

/** The fields of the control store's word, from the least significant. */
export function slotsFor(rows: readonly Microinstruction[]): Slot[] {
  const numbers = [
    ["literal", LITERAL_BITS],
    ["target", rowBitsFor(rows.length)],
    ["next", rowBitsFor(rows.length)],
  ] as const;
  const flag = (name: string, isSet: (row: Microinstruction) => boolean): Slot => ({
    name,
    width: 1,
    valueIn: (row) => Number(isSet(row)),
  });
  const guards = [
    ...TRAPS.map((trap) => flag(guardBit(trap), (row) => row.traps?.[trap] !== undefined)),
    flag(guardBit("marks"), (row) => row.keepsMarks === true),
  ];
  return [
    ...Array.from(
      codesIn(rows),
      ([name, names]): Slot => ({
        name,
        width: Math.ceil(Math.log2(names.length)),
        valueIn: (row) => names.indexOf(row[name] ?? "none"),
      }),
    ),
    ...SEEN.map((name) => flag(`see_${name}`, (row) => `see-${name}` in row)),
    ...guards.filter(({ valueIn }) => rows.some(valueIn)),
    ...numbers.map(([name, width]): Slot => ({ name, width, valueIn: (row) => row[name] ?? 0 })),
  ];
}

export function isOneOf<Name extends string>(names: readonly Name[], name: string | undefined): name is Name {
  return names.includes(name as Name);
}
