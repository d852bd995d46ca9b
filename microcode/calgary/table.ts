/** The numeric table in which the Calgary ROM is published. It has no labels, so its structure comes from its code. */

import { counted, grouped, shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Source, Span } from "../../grammar/source.js";
import { ADAPTER } from "../../rtl/calgary/adapter.js";
import { CALGARY } from "../../rtl/calgary/chip.js";
import {
  BUS_OPS,
  type Code,
  codeOf,
  FIELDS,
  type FieldName,
  hasTarget,
  MAX_LITERAL,
  type Microinstruction,
} from "../../rtl/calgary/microinstruction.js";
import { OPCODE_BITS, type Row } from "../../rtl/chip.js";
import { MUTATOR } from "../../rtl/collector.js";
import { MAX_ROWS, type Microprogram } from "../microprogram.js";

/** The last is ours: without it, a lazy sweep's cycles would count as the mutator's. */
const STATUS = { running: 0, idle: 1, error: 2, lazySweep: 3 } as const;
const COLUMNS = "address, status, read, write, ALU, test and target";

type TableRow = Row<Microinstruction>;

interface Field extends Span {
  readonly value: number;
}

export function looksLikeTable({ text }: Source): boolean {
  return /^\s*"?\d/.test(text);
}

/** Spreadsheets may save it with commas or semicolons, and with quotes. */
function linesOf(source: Source): Field[][] {
  const lines: Field[][] = [[]];
  for (const { 0: text, index: start } of source.text.matchAll(/\n|[^\s,;"]+/g)) {
    const span = { source, start, end: start + text.length };
    if (text === "\n") lines.push([]);
    else if (/^\d+$/.test(text)) lines.at(-1)?.push({ ...span, value: Number(text) });
    else refuse(`a ROM table holds only whole numbers, not ${shortened(text)}`, span);
  }
  return lines.filter((line) => line.length > 0);
}

function decoded<Name extends FieldName>(name: Name, field: Field): Code<Name> {
  const { names } = FIELDS[name];
  return (
    (names[field.value] as Code<Name>) ?? refuse(`${name} codes go from 0 to ${names.length - 1}`, field)
  );
}

function rowOf(
  fields: readonly Field[],
  address: number,
  rows: number,
): TableRow & { readonly status: number } {
  if (fields.length !== 7)
    refuse(`a row has 7 numbers, but this has ${fields.length}`, fields[0], `they are ${COLUMNS}`);
  const [at, status, read, write, alu, test, target] = fields as [
    Field,
    Field,
    Field,
    Field,
    Field,
    Field,
    Field,
  ];
  if (at.value !== address) refuse(`expected the row with address ${address}`, at);
  if (status.value > STATUS.lazySweep)
    refuse("the status is 0, 1 in the idle loop, or 2 in the error loop", status);
  const codes = {
    read: decoded("read", read),
    write: decoded("write", write),
    alu: decoded("alu", alu),
    test: decoded("test", test),
  };
  if (codes.read === "alu" && BUS_OPS.some((name) => name === codes.alu))
    refuse(`the bus carries the operand of ${codes.alu}, so the ALU cannot drive it`, read);
  if (codes.read === "literal" && target.value > MAX_LITERAL)
    refuse(`a number in a row is at most ${MAX_LITERAL}`, target);
  if (hasTarget(codes) && target.value >= rows) refuse(`the table has no row ${target.value}`, target);
  return {
    ...codes,
    target: hasTarget(codes) || codes.read === "literal" ? target.value : 0,
    assertions: [],
    note: "none",
    phase: MUTATOR,
    ...(status.value === STATUS.lazySweep && { sweeps: true }),
    status: status.value,
  };
}

/** Names each row that is jumped to. Those that are called or dispatched to start routines. */
function labelled(rows: readonly TableRow[], known: ReadonlyMap<number, string>): Map<string, number> {
  const called = new Set(rows.filter(({ test }) => test === "call").map(({ target }) => target));
  const targets = new Set(rows.filter(hasTarget).map(({ target }) => target));
  const labels = new Map<string, number>();
  let routine = "row";
  for (const address of rows.keys()) {
    const name = known.get(address) ?? (called.has(address) ? `routine${address}` : undefined);
    routine = name ?? routine;
    if (name ?? targets.has(address)) labels.set(name ?? `${routine}-${address}`, address);
  }
  return labels;
}

export function readTable(source: Source): Microprogram {
  const [[count, extra] = [], ...lines] = linesOf(source);
  if (!count || extra) refuse("a ROM table starts with a line that gives its number of rows", count);
  if (count.value > MAX_ROWS) refuse(`a microprogram has at most ${grouped(MAX_ROWS)} rows`, count);
  const rows = lines.map((fields, address) => rowOf(fields, address, Math.max(count.value, lines.length)));
  if (rows.length !== count.value)
    refuse(`the table has ${counted(rows.length, "row")}, not ${grouped(count.value)}`, count);

  const where = (holds: (row: (typeof rows)[number]) => boolean): number[] =>
    rows.flatMap((row, address) => (holds(row) ? [address] : []));
  const [idle = refuse(`${source.name} has no idle row: one with status 1 that tests the button`)] = where(
    ({ status, test }) => status === STATUS.idle && test === "button?",
  );
  const errors = where(({ status }) => status === STATUS.error);
  const start = rows[idle]?.target ?? 0;
  // The jump table ends where the first thing that is jumped to begins.
  const firstTarget = Math.min(
    2 ** OPCODE_BITS,
    ...rows.filter((row) => hasTarget(row) && row.target > 0).map(({ target }) => target),
  );
  const table = rows.slice(0, firstTarget);
  const opcodes = where(({ test, target }) => test === "jump" && !errors.includes(target)).filter(
    (address) =>
      address > 0 && address < table.length && table.slice(1, address).every(({ test }) => test === "jump"),
  );

  const known = new Map(opcodes.toReversed().map((opcode) => [rows[opcode]?.target ?? 0, `op${opcode}`]));
  for (const address of errors.slice(0, 1)) known.set(address, "error");
  const labels = labelled(rows, known.set(start, "start").set(idle, "idle"));
  return {
    name: source.name,
    chip: CALGARY.name,
    ...ADAPTER.adapt(rows, source.name),
    opcodes,
    idle,
    errors,
    start,
    labels,
    instructions: [],
    spans: lines.map(([first]) => first),
  };
}

export function formatTableRom({ rows, idle, errors, chip }: Microprogram): string {
  if (chip !== CALGARY.name)
    refuse(
      `a ROM table has the fields of ${CALGARY.name}, not of ${chip}`,
      undefined,
      "--format readmemh writes the words",
    );
  const lines = (rows as readonly TableRow[]).map((row, address) => {
    const isIdle = address === idle || (address === idle + 1 && row.test === "jump" && row.target === idle);
    const status = isIdle
      ? "idle"
      : errors.includes(address)
        ? "error"
        : row.sweeps
          ? "lazySweep"
          : "running";
    const codes = (["read", "write", "alu", "test"] as const).map((field) => codeOf(field, row[field]));
    return [address, STATUS[status], ...codes, row.target].join("\t");
  });
  return `${[rows.length, ...lines].join("\n")}\n`;
}
