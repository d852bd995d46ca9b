/** The microassembler: lays out the jump table and the routines, and resolves labels. */
import { refuse } from "../grammar/diagnostic.js";
import { type MicroStatement, type RowSyntax, rowOf, type StatementOf } from "../grammar/micro-tree.js";
import type { Source } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import { grouped, suggestion } from "../grammar/wording.js";
import { OPCODE_BITS } from "../rtl/predicates.js";
import type { CheckedRow } from "../rtl/test-bench.js";
import { gather, type Includer } from "./gather.js";
import { EMPTY_ROW, MAX_ROWS, type Microprogram } from "./microprogram.js";
import { assembleRow, declarationOf } from "./row.js";

const MAX_OPCODE: number = 2 ** OPCODE_BITS - 1;

function jumpTable(statements: readonly MicroStatement[]): Map<number, StatementOf<"opcode">> {
  const table = new Map<number, StatementOf<"opcode">>();
  for (const entry of statements.filter((statement) => statement.kind === "opcode")) {
    const opcode = Number(entry.code.value);
    if (opcode < 1 || opcode > MAX_OPCODE)
      refuse(`an opcode is a number from 1 to ${MAX_OPCODE}`, entry.code);
    if (table.has(opcode))
      refuse(`opcode ${opcode} already has a routine`, entry.code, ".replace changes a routine");
    table.set(opcode, entry);
  }
  return table;
}

interface Body {
  readonly labels: Map<string, number>;
  readonly rows: { readonly syntax: RowSyntax; readonly sweeps: boolean }[];
}

function layOut(statements: readonly MicroStatement[], firstAddress: number): Body {
  const { labels, rows }: Body = { labels: new Map(), rows: [] };
  let [sweep, lastLabel]: (Token | undefined)[] = [];
  for (const statement of statements) {
    if (statement.kind === "lazy-sweep") sweep = statement.first;
    if (statement.kind === "end")
      sweep = sweep ? undefined : refuse("this .end ends nothing", statement.first);
    if (statement.kind === "row") {
      if (firstAddress + rows.push({ syntax: statement, sweeps: sweep !== undefined }) > MAX_ROWS)
        refuse(`a microprogram has at most ${grouped(MAX_ROWS)} rows`, statement.first);
      lastLabel = undefined;
    }
    if (statement.kind !== "label") continue;
    lastLabel = statement.name;
    if (labels.has(lastLabel.value)) refuse(`the label ${lastLabel.text} is defined twice`, lastLabel);
    labels.set(lastLabel.value, firstAddress + rows.length);
  }
  if (sweep) refuse("this .lazy-sweep has no .end", sweep);
  if (lastLabel) refuse(`no row follows the label ${lastLabel.text}`, lastLabel);
  return { labels, rows };
}

export function assembleMicrocode(source: Source, include: Includer): Microprogram {
  const statements = gather(source, include);
  if (statements.length === 0) refuse(`${source.name} is empty`);
  const table = jumpTable(statements);
  const tableRows = Math.max(0, ...table.keys()) + 1;
  const { labels, rows: body } = layOut(statements, tableRows);

  const addressOf = (label: Token): number =>
    labels.get(label.value) ??
    refuse(`undefined label ${label.text}`, label, ...suggestion(label.value, labels.keys()));
  const required = (name: string): number =>
    labels.get(name) ??
    refuse(
      `${source.name} has no label ${name}`,
      undefined,
      'to start from the default microprogram, write .include "calgary.mc"',
    );
  const [idle, error] = [required("idle"), required("error")];

  const tableRow = (_: unknown, address: number): CheckedRow => {
    const entry = table.get(address);
    const fields = entry?.transfer ? assembleRow(rowOf(entry.transfer, null, []), addressOf) : EMPTY_ROW;
    return { ...fields, test: "jump", target: entry ? addressOf(entry.label) : address === 0 ? idle : error };
  };
  const rows = [
    ...Array.from({ length: tableRows }, tableRow),
    ...body.map(({ syntax, sweeps }) => ({ ...assembleRow(syntax, addressOf), sweeps })),
  ];
  const spans = [
    ...Array.from({ length: tableRows }, (_, address) => table.get(address)?.code),
    ...body.map(({ syntax }) => syntax.first),
  ];
  const idleRow = rows[idle];
  if (idleRow?.test !== "button?") refuse("the idle row must test button?", spans[idle]);

  return {
    name: source.name,
    rows,
    opcodes: [...table.keys()].sort((a, b) => a - b),
    idle,
    errors: [error],
    start: idleRow.target,
    labels,
    instructions: [...table.values()].flatMap((entry) =>
      entry.operands ? [declarationOf(entry, entry.operands)] : [],
    ),
    spans,
  };
}
