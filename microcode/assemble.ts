/** The microassembler: lays out the jump table and the routines, and resolves labels. */

import { refuse } from "../grammar/diagnostic.js";
import type { MicroStatement, RowSyntax } from "../grammar/micro-tree.js";
import { parseMicroassembly } from "../grammar/microassembly.js";
import type { Token } from "../grammar/parse.js";
import type { Source } from "../grammar/source.js";
import { suggestion } from "../grammar/wording.js";
import { OPCODE_BITS } from "../rtl/predicates.js";
import type { CheckedRow } from "../rtl/test-bench.js";
import { EMPTY_ROW, type Microprogram } from "./microprogram.js";
import { assembleRow } from "./row.js";

const MAX_OPCODE: number = 2 ** OPCODE_BITS - 1;

/** Finds the text that an `.include` names. */
export type Includer = (path: string) => Source | undefined;

/** A file's statements, with its includes in place. A file counts only the first time it is included. */
function gather(source: Source, include: Includer, seen: Set<string>): MicroStatement[] {
  if (seen.has(source.name)) return [];
  seen.add(source.name);
  return parseMicroassembly(source).flatMap((statement) => {
    if (statement.kind !== "include") return [statement];
    const path = statement.path.text.slice(1, -1);
    return gather(include(path) ?? refuse(`cannot find ${path}`, statement.path), include, seen);
  });
}

function jumpTable(statements: readonly MicroStatement[]): Map<number, Token> {
  const table = new Map<number, Token>();
  for (const { code, label } of statements.filter((statement) => statement.kind === "opcode")) {
    const opcode = Number(code.value);
    if (opcode < 1 || opcode > MAX_OPCODE) refuse(`an opcode is a number from 1 to ${MAX_OPCODE}`, code);
    if (table.has(opcode)) refuse(`opcode ${opcode} already has a routine`, code);
    table.set(opcode, label);
  }
  return table;
}

export function assembleMicrocode(source: Source, include: Includer): Microprogram {
  const statements = gather(source, include, new Set());
  const table = jumpTable(statements);
  const tableRows = Math.max(0, ...table.keys()) + 1;

  const labels = new Map<string, number>();
  const body: RowSyntax[] = [];
  for (const statement of statements) {
    if (statement.kind === "row") body.push(statement);
    if (statement.kind !== "label") continue;
    if (labels.has(statement.name.value))
      refuse(`the label ${statement.name.text} is defined twice`, statement.name);
    labels.set(statement.name.value, tableRows + body.length);
  }

  const addressOf = (label: Token): number =>
    labels.get(label.value) ??
    refuse(`undefined label ${label.text}`, label, ...suggestion(label.value, labels.keys()));
  const required = (name: string): number =>
    labels.get(name) ?? refuse(`${source.name} has no label ${name}`);
  const [idle, error] = [required("idle"), required("error")];

  const tableRow = (_: unknown, address: number): CheckedRow => {
    const label = table.get(address);
    return { ...EMPTY_ROW, test: "jump", target: label ? addressOf(label) : address === 0 ? idle : error };
  };
  const rows = [
    ...Array.from({ length: tableRows }, tableRow),
    ...body.map((row) => assembleRow(row, addressOf)),
  ];
  const idleRow = rows[idle];
  if (idleRow?.test !== "button?") refuse(`the idle row of ${source.name} must test button?`);

  return {
    rows,
    opcodes: [...table.keys()].sort((a, b) => a - b),
    idle,
    error,
    start: idleRow.target,
    labels,
  };
}
