/** The row to look at, on a path that has gone astray. */
import type { Microprogram } from "../../microcode/microprogram.js";
import { describeRows } from "../../microcode/print.js";
import { isBuiltInSource } from "../../microcode/sources.js";
import type { Expr } from "../../rtl/hdl/expr.js";
import type { RegisterTerms } from "./datapath.js";
import type { Followed } from "./explore.js";
import type { Setting } from "./setting.js";

/** The jump table may hold a copy of a routine's first row. */
function originalsIn(microprogram: Microprogram): (row: number) => number {
  const texts = describeRows(microprogram);
  const last = new Map(texts.map(({ place, address }) => [place, address]));
  return (row) =>
    texts[row]?.routine === texts[0]?.routine ? row : (last.get(texts[row]?.place ?? "") ?? row);
}

/** The first row of an instruction's routine. */
export function routineOf(opcode: number, { bench }: Setting, microprogram: Microprogram): number {
  const original = originalsIn(microprogram)(opcode);
  return original === opcode ? (bench.exits[opcode]?.[0]?.to ?? opcode) : original;
}

/** The clock in which the value at fault last came into the datapath, or −1. */
function originOf({ run }: Followed, term: Expr): number {
  const address = run.memory.addressOf(term);
  const holds = (registers: RegisterTerms): boolean =>
    [...registers.values()].some(
      (held) => held === term || (held.width >= address.width && run.memory.addressOf(held) === address),
    );
  return run.clocks.findLastIndex(
    ({ registers }, at) => holds(registers) && !holds(run.clocks[at - 1]?.registers ?? run.first),
  );
}

/**
 * A row that does something forbidden is to blame itself. For a wrong value it is the row that brought that value,
 * and failing that the last that made a choice. Either way a user's own row comes before any of ours that it leads to.
 */
export function blamedRow(
  followed: Followed,
  { bench, allocators }: Setting,
  microprogram: Microprogram,
): number {
  const { run, finding } = followed;
  const isAtRow = finding.kind === "astray" && finding.isAtRow && run.row >= 0;
  const rows = [...run.clocks.map(({ row }) => row), ...(isAtRow ? [run.row] : [])];
  const term = finding.kind === "astray" ? finding.astray.term : undefined;
  const origin = term && !isAtRow ? originOf(followed, term) : -1;
  const lastChoice = rows.findLastIndex(
    (row) => !allocators.has(row) && bench.exits[row]?.filter(({ kind }) => kind === "goto").length === 2,
  );
  const clock = isAtRow
    ? rows.length - 1
    : origin >= 0
      ? origin
      : lastChoice >= 0
        ? lastChoice
        : Math.min(1, rows.length - 1);

  const suspects = rows.map(originalsIn(microprogram));
  const isUsers = (row: number): boolean => {
    const span = microprogram.spans?.[row];
    return span !== undefined && !isBuiltInSource(span.source) && !microprogram.opcodes.includes(row);
  };
  const before = suspects.slice(0, clock + 1).filter((row) => !allocators.has(row));
  return before.findLast(isUsers) ?? suspects.find(isUsers) ?? before.at(-1) ?? run.start.row;
}
