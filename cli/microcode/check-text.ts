/** The report of `secd microcode check`, as text. */
import { formatTable } from "../../base/table.js";
import { counted, printable } from "../../base/wording.js";
import type { MicrocodeCheck, Microprogram } from "../../index.js";
import { unfitForBoard } from "../../toolchain/board/index.js";
import { shellLine } from "../io/shell.js";

type Instruction = MicrocodeCheck["instructions"][number];

interface Shown {
  readonly program: string;
  readonly flags: readonly string[];
  readonly gives: string;
  readonly shouldGive: string;
}

/** A few indented lines, to go under one that names the instruction. */
export function witnessText({ program, flags, gives, shouldGive }: Shown): string {
  const rows = [
    ["this program", program],
    ...(flags.length > 0 ? [["run with", shellLine(flags)]] : []),
    ["should give", shouldGive],
    ["but gives", gives],
  ];
  return rows.map(([label = "", text = ""]) => `  ${label.padEnd(14)}${printable(text)}\n`).join("");
}

export function nameOf({ mnemonic, dialect }: Pick<Instruction, "mnemonic" | "dialect">): string {
  return dialect ? `${mnemonic} (${dialect})` : mnemonic;
}

function wrongText(instruction: Instruction): string {
  const { problem = "", witness: program, flags = [], gives = "", shouldGive = "" } = instruction;
  const shown = program ? witnessText({ program, flags, gives, shouldGive }) : `  ${printable(problem)}\n`;
  return `\n${printable(nameOf(instruction))} is wrong:\n${shown}`;
}

export function checkText(microprogram: Microprogram, check: MicrocodeCheck): string {
  const { name, rows, collector } = microprogram;
  const { errors, instructions, collectorProblem, programProblem, passed } = check;
  const tested = unfitForBoard(microprogram).length > 0 ? "tested, but not fit for a board" : "tested";
  const verdict = passed ? `${tested}; secd microcode prove covers every state` : "FAILED";
  const summary = `${printable(name)}, ${counted(rows.length, "row")}: ${verdict}\n`;
  if (errors.length > 0) return summary;
  const lines = instructions.map((instruction) => {
    const { opcode, leastCycles = "", mostCycles = "", verdict } = instruction;
    const cycles = leastCycles === mostCycles ? String(leastCycles) : `${leastCycles} to ${mostCycles}`;
    return [String(opcode), nameOf(instruction), cycles, verdict === "ok" ? "tested" : verdict];
  });
  const isStarted = instructions.some(({ verdict }) => verdict !== "untested") || !programProblem;
  return [
    formatTable([["opcode", "instruction", "cycles", "verdict"], ...lines], "rlrl"),
    ...instructions.filter(({ verdict }) => verdict === "wrong").map(wrongText),
    programProblem ? `\n${printable(programProblem)}\n` : "",
    `\ncollector ${printable(collector.name)}: ${printable(collectorProblem ?? (isStarted ? "tested" : "untested"))}\n`,
    summary,
  ].join("");
}
