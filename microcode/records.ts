/** Reads what a counting collector declares: its tables, where its counts stick, and which collections leave cycles. */
import { refuse } from "../grammar/diagnostic.js";
import type { Said } from "../grammar/micro-tree.js";
import type { Bound, Collector, Range, Role } from "../rtl/collector.js";
import { RESERVED_SYMBOLS } from "../rtl/word.js";
import type { DeclarationReader } from "./declaration-reader.js";
import { declares, onlyOperand, type Placed } from "./gather.js";
import { saidOf } from "./row.js";
import { isBuiltInSource } from "./sources.js";

type Table = NonNullable<Collector["tables"]>[number];

/** Whether one address is below another, whatever the registers hold. */
function isSurelyBelow(low: Bound, high: Bound): boolean {
  return typeof low === "number" && (high === "num" || (typeof high === "number" && low < high));
}

function surelyOverlap(one: Range, other: Range): boolean {
  const sharesAnEnd = one.from === other.from || one.to === other.to;
  const areFixed = [one, other].every(({ from, to }) => isSurelyBelow(from, to));
  return sharesAnEnd || (areFixed && isSurelyBelow(one.from, other.to) && isSurelyBelow(other.from, one.to));
}

/** What depends on the registers is left to `--verify-gc`. */
function readTable(reader: DeclarationReader, said: Said, earlier: readonly Table[]): Table {
  const [name = refuse(".table needs a name and two addresses", said.name), ...bounds] = said.operands;
  const table = { name: name.value, ...reader.range(said, bounds) };
  const [place] = bounds;
  if (earlier.some((other) => other.name === table.name))
    refuse(`the table ${name.text} is declared twice`, name);
  if (isSurelyBelow(table.from, RESERVED_SYMBOLS.length))
    refuse(`the table ${name.text} takes in NIL, T or F, which stay in cells 0, 1 and 2`, place);
  const overlapped = earlier.find((other) => surelyOverlap(table, other));
  if (overlapped) refuse(`the table ${name.text} overlaps the table ${overlapped.name}`, place);
  return table;
}

function readSticks(said: Said): number {
  const what = "the count that never comes down again, a number from 1 up";
  const count = onlyOperand(said, what);
  if (count.type !== "number" || Number(count.value) < 1) refuse(`.sticks takes ${what}`, count);
  return Number(count.value);
}

export function readRecords(reader: DeclarationReader): Pick<Collector, "tables" | "sticksAt"> {
  const tables: Table[] = [];
  for (const said of reader.all(".table")) tables.push(readTable(reader, said, tables));
  const sticksAt = reader.one(".sticks", readSticks);
  return { ...(tables.length > 0 && { tables }), ...(sticksAt !== undefined && { sticksAt }) };
}

/** Refuses a `.leaves-cycles` or a `.sticks` that could mean nothing. */
export function checkCycles(
  statements: readonly Placed[],
  collector: Collector,
  rows: readonly Role[],
): void {
  const saids = statements.flatMap((statement) => {
    const ofRow = statement.kind === "row" ? saidOf(statement) : [];
    const said = ofRow.find(({ name }) => name.value === ".leaves-cycles");
    if (said && !ofRow.some(({ name }) => name.value === ".collects"))
      refuse("no collection starts at this row", said.name, "put `.leaves-cycles` beside a `.collects`");
    return said ?? [];
  });
  const leavesCycles = rows.some((row) => row.leavesCycles);
  const sticks = statements.find((statement) => declares(statement, ".sticks"));
  if (sticks && !leavesCycles)
    refuse(
      "no collection of this collector goes by counts, so none can stick",
      sticks.name,
      "put `.leaves-cycles` beside the `.collects` of each that does",
    );
  const canTrace = rows.some((row) => row.collects && !row.leavesCycles);
  if (leavesCycles && !canTrace && !collector.stress)
    refuse(
      "every collection leaves cycles, so none would find the free cells that --gc-stress takes away",
      (saids.find(({ name }) => !isBuiltInSource(name.source)) ?? saids[0])?.name,
      "add a collection that traces, or say how to start one with `.stress REGISTER N`",
    );
}
