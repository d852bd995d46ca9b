/** Views of the heap as text, for `secd heap` and the debugger. */

import { formatTable } from "../../base/table.js";
import { grouped, printable, shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type CellView, type Census, formatPath, type HeapView } from "../../index.js";
import { rangeIn } from "../usage/options.js";

const MOST_WORDS: number = 2 ** 20;

export function formatCensus({ live, garbage, free, reserved, cells, roots }: Census): string {
  const counts = (of: Census["live"]): string[] =>
    [of.pair, of.capsule, of.number, of.symbol, of.total].map(grouped);
  const total = (name: string, count: number): string[] => [name, "", "", "", "", grouped(count)];
  const kinds = [
    ["", "pairs", "capsules", "numbers", "symbols", "total"],
    ["live", ...counts(live)],
    ["garbage", ...counts(garbage)],
    total("free", free),
    ...(reserved > 0 ? [total("the collector's reserve", reserved)] : []),
    total("all, with the mailbox", cells),
  ];
  const holders = roots.map(({ root, reaches, alone }) => [root, grouped(reaches), grouped(alone)]);
  return `${formatTable(kinds, "lrrrrr")}\n${formatTable([["root", "reaches", "alone retains"], ...holders], "lrr")}`;
}

export function formatLayout({ spaces, pointers }: ReturnType<HeapView["layout"]>): string {
  const rows = [
    ...spaces.map(({ name, from, to }) => [`space ${name}`, `from ${grouped(from)} up to ${grouped(to)}`]),
    ...pointers.map(({ name, address }) => [name, grouped(address)]),
  ];
  return formatTable(rows, "ll");
}

export function formatRegisters(view: HeapView, width: number): string {
  const rows = Object.entries(view.registers(width)).map(([name, text]) => [name.toUpperCase(), text]);
  return formatTable(rows, "ll");
}

/** `range` is one address, or `FIRST..LAST`. */
export function cellsIn(view: HeapView, flag: string, range: string): CellView[] {
  const [first, last] =
    rangeIn(flag, range) ?? refuse(`a range of addresses is FIRST..LAST, not ${shortened(range)}`);
  // This refuses an address that is past the end of memory.
  view.cell(last);
  if (last - first >= MOST_WORDS) refuse(`at most ${grouped(MOST_WORDS)} words can be shown at once`);
  return Array.from({ length: last - first + 1 }, (_, offset) => view.cell(first + offset));
}

export function formatWords(cells: readonly CellView[]): string {
  const rows = cells.map(({ address, word, meaning, use, marked, reversed, grey, moved }) => [
    String(address),
    word,
    meaning,
    [use, marked && "marked", grey && "grey", reversed && "reversed", moved && `moved ${moved} here`]
      .filter(Boolean)
      .join(", "),
  ]);
  return formatTable([["address", "word", "meaning", "state"], ...rows], "rlll");
}

export function formatWhy(view: HeapView, address: number): string {
  const path = view.why(address);
  const use = view.useOf(address);
  if (!path) return `cell ${address} is ${use === "mailbox" ? "the mailbox" : use}: no root reaches it\n`;
  const lines = [`cell ${address} is ${view.value(address)}`, `  ${formatPath(path)}`];
  if (path.holder) lines.push(`  D holds it through ${path.holder}`);
  return lines.map((line) => `${printable(line)}\n`).join("");
}
