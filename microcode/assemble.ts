/** The microassembler: lays out the jump table and the routines, and resolves labels. */

import { grouped, suggestion } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import { type MicroStatement, type RowSyntax, rowOf, type StatementOf } from "../grammar/micro-tree.js";
import type { Token } from "../grammar/token.js";
import { OPCODE_BITS, type Reading, type Row } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { MUTATOR, type Role } from "../rtl/collector.js";
import { checkBarriers } from "./barriers.js";
import { applyConditions } from "./conditions.js";
import { settleCollector } from "./declarations.js";
import type { Gathered, Placed } from "./gather.js";
import { MAX_ROWS, type Microprogram } from "./microprogram.js";
import { assembleRow, declarationOf, oneOf } from "./row.js";
import { guarding } from "./traps.js";

const MAX_OPCODE: number = 2 ** OPCODE_BITS - 1;

export function jumpTable(statements: readonly MicroStatement[]): Map<number, StatementOf<"opcode">> {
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
  readonly rows: { readonly syntax: RowSyntax & Placed; readonly role: Role }[];
}

function layOut(statements: readonly Placed[], firstAddress: number): Body {
  const { labels, rows }: Body = { labels: new Map(), rows: [] };
  let [sweep, lastLabel]: (Token | undefined)[] = [];
  for (const statement of statements) {
    if (statement.kind === "lazy-sweep") sweep = statement.first;
    if (statement.kind === "end")
      sweep = sweep ? undefined : refuse("this .end ends nothing", statement.first);
    if (statement.kind === "row") {
      const role: Role = sweep ? { phase: "sweep", sweeps: true } : { phase: statement.phase ?? MUTATOR };
      if (firstAddress + rows.push({ syntax: statement, role }) > MAX_ROWS)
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

export function assembleMicrocode(gathered: Gathered): Microprogram {
  const { name } = gathered;
  const chip = chipNamed(gathered.chip);
  const { format } = chip;
  const statements = applyConditions(gathered.statements);
  const table = jumpTable(statements);
  const tableRows = Math.max(0, ...table.keys()) + 1;
  const { labels, rows: body } = layOut(statements, tableRows);

  const addressOf = (label: Token | string): number => {
    const advice = `to start from the default microprogram, write .include "${chip.name}.mc"`;
    if (typeof label === "string")
      return labels.get(label) ?? refuse(`${name} has no label ${label}`, undefined, advice);
    const address = labels.get(label.value);
    if (address !== undefined) return address;
    const isInstruction = [...table.values()].some((entry) => entry.operands && entry.label === label);
    const notes = isInstruction
      ? [`an instruction's routine has its name, so start the rows with ${label.value}:`]
      : suggestion(label.value, labels.keys());
    return refuse(`undefined label ${label.text}`, label, ...notes);
  };
  const idle = addressOf("idle");
  const error = addressOf("error");
  const guard = guarding(chip, statements, addressOf);
  const rowAt = (address: number, syntax: RowSyntax, role: Role = { phase: MUTATOR }): Row => {
    const reading: Reading<Token> = { address, addressOf, oneOf, refuse };
    return guard(assembleRow(syntax, role, format, reading));
  };
  const bodyRows = body.map(({ syntax, role }, at) => rowAt(tableRows + at, syntax, role));

  const tableRow = (_: unknown, address: number): Row => {
    const entry = table.get(address);
    const first =
      entry && !entry.transfers && format.isRelocatable && bodyRows[addressOf(entry.label) - tableRows];
    const word = (value: string): Token => ({ ...(body[0]?.syntax.first as Token), value });
    const jump = {
      test: word("jump"),
      operands: [],
      target: entry?.label ?? word(address === 0 ? "idle" : "error"),
    };
    return first || rowAt(address, rowOf(jump.target, [...(entry?.transfers ?? [])], [jump], []));
  };
  const rows = [...Array.from({ length: tableRows }, tableRow), ...bodyRows];
  const spans = [
    ...Array.from({ length: tableRows }, (_, address) => table.get(address)?.code),
    ...body.map(({ syntax }) => syntax.first),
  ];
  const [press] = format.exits(rows[idle] ?? {}, idle);
  if (body[idle - tableRows]?.syntax.controls[0]?.test.value !== "button?")
    refuse("the idle row must test button?", spans[idle]);

  const programRows = bodyRows.filter((_, at) => body[at]?.syntax.collectorDepth === 0);
  const microprogram: Microprogram = {
    name,
    chip: chip.name,
    ...settleCollector(gathered, chip, { rows, spans, programRows }),
    opcodes: [...table.keys()].sort((a, b) => a - b),
    idle,
    errors: [error],
    start: press?.to ?? idle,
    labels,
    instructions: [...table.values()].flatMap((entry) =>
      entry.operands ? [declarationOf(entry, entry.operands)] : [],
    ),
    spans,
    gathered,
  };
  checkBarriers(microprogram, programRows);
  return microprogram;
}
