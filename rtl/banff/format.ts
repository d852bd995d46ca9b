/** How a row is printed and encoded, and where it may lead. */
import type { Exit, Format, RowWording } from "../chip.js";
import { KEEPING } from "./keeping.js";
import {
  ALLOCATING_OPS,
  ALU_OPERANDS,
  type CodeField,
  FIELDS,
  isOneOf,
  type Microinstruction,
  OPS_AS_READ,
  PORT_OPERANDS,
  READING_OPS,
  REGISTERS,
  registersIn,
  SEEN,
  slotsFor,
  TEST_OPERANDS,
} from "./microinstruction.js";
import { PREDICATES } from "./predicates.js";
import { readRow } from "./read-row.js";
import { RETURN_STACK_DEPTH } from "./sequencer.js";

function print(row: Microinstruction, address: number, labelOf: (address: number) => string): RowWording {
  const { port = "none", alu = "none", test = "none", onward = "none", target = 0, next = 0 } = row;
  const operand = (field: CodeField): string =>
    row[field] === "literal" ? String(row.literal) : (row[field] ?? "none");
  const applied = (name: string, operands: readonly string[]): string =>
    operands.length > 0 ? `${name}(${operands.join(", ")})` : name;
  const results: Record<string, string> = {
    new: applied(port, PORT_OPERANDS[port].map(operand)),
    alu: applied(alu, ALU_OPERANDS[alu].map(operand)),
  };

  const seen = SEEN.filter((name) => `see-${name}` in row);
  const loaded = REGISTERS.filter((name) => row[name]);
  const transfers = [
    seen.length > 0 && applied("see", seen),
    ...Object.entries(results).map(
      ([source, text]) => text !== "none" && !loaded.some((name) => row[name] === source) && text,
    ),
    ...loaded.map((name) => `${results[operand(name)] ?? operand(name)} -> ${name}`),
  ];
  const controls = [
    test !== "none" && `${applied(test, TEST_OPERANDS[test].map(operand))} ${labelOf(target)}`,
    onward !== "none" && (onward === "call" ? `call ${labelOf(target)}` : onward),
    (onward === "none" || onward === "call") && next !== address + 1 && `jump ${labelOf(next)}`,
  ];
  return {
    transfer: transfers.filter(Boolean).join(", "),
    control: controls.filter(Boolean).join(" "),
    read: operand("address"),
    write: loaded[0] ?? "none",
    alu,
  };
}

function exits(row: Microinstruction, address: number): Exit[] {
  const { test, onward, target = 0, next = 0 } = row;
  const goto = (to: number): Exit => ({ kind: "goto", to });
  const ways: Record<string, Exit[]> = {
    call: [{ kind: "call", to: target, back: next }],
    return: [{ kind: "return" }],
    dispatch: [{ kind: "dispatch" }, goto(next), goto(row["see-first"] ?? 0)],
  };
  const traps = SEEN.flatMap((name) => row[`see-${name}`] ?? []).map(
    (to): Exit => ({ kind: "call", to, back: address }),
  );
  return [...(test ? [goto(target)] : []), ...(ways[onward ?? ""] ?? [goto(next)]), ...traps];
}

function encode(rows: readonly Microinstruction[]): string[] {
  const slots = slotsFor(rows);
  const digits = Math.ceil(slots.reduce((sum, { width }) => sum + width, 0) / 4);
  return rows.map((row) =>
    slots
      .reduceRight((high, { width, valueIn }) => (high << BigInt(width)) + BigInt(valueIn(row)), 0n)
      .toString(16)
      .padStart(digits, "0"),
  );
}

/** The operands, operations and tests that need the words of the last read. */
// biome-ignore format: a table
const OF_LATCHES: readonly string[] = [
  "car", "cdr", "value", ...OPS_AS_READ, "capsule?", "marked?", "unmarked?", "turned?",
];

function usesLatches(row: Microinstruction): boolean {
  return "see-car" in row || "see-cdr" in row || FIELDS.some((field) => isOneOf(OF_LATCHES, row[field]));
}

function portUse(row: Microinstruction): ReturnType<Format<Microinstruction>["portUse"]> {
  const { port = "none", address, onward } = row;
  return {
    aims: port === "none" ? undefined : address === "num" ? "mailbox" : "heap",
    writes: port !== "none" && !isOneOf(READING_OPS, port),
    allocates: isOneOf(ALLOCATING_OPS, port),
    reads: isOneOf(READING_OPS, port) || onward === "dispatch",
    usesLatches: usesLatches(row),
  };
}

export const FORMAT: Format<Microinstruction> = {
  returnStackDepth: RETURN_STACK_DEPTH,
  predicates: PREDICATES,
  atDispatch: [
    { predicate: "code", fault: "code-ran-out" },
    { predicate: "opcode", fault: "not-an-opcode" },
  ],
  registers: REGISTERS,
  registersIn,
  isRelocatable: true,
  read: readRow,
  print,
  encode,
  exits,
  portUse,
  keeping: KEEPING,
};
