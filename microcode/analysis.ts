/** What can be found wrong with a microprogram by following its control, without running it. */
import { type Diagnostic, diagnose } from "../grammar/diagnostic.js";
import { chipNamed } from "../rtl/chips.js";
import { exitsWithTraps } from "../rtl/test-bench/firmware.js";
import { unfitForBoard } from "./board-rules.js";
import { doubtsAbout } from "./declarations.js";
import type { Microprogram } from "./microprogram.js";
import { followPaths, type Visit } from "./paths.js";
import { describeRows } from "./print.js";

export interface Findings {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export function analyseControl(microprogram: Microprogram): Findings {
  const { rows, opcodes, spans, chip } = microprogram;
  const texts = describeRows(microprogram);
  const exits = exitsWithTraps(microprogram);
  const { returnStackDepth } = chipNamed(chip).format;
  const about = (address: number, [what, ...notes]: readonly string[]): Diagnostic =>
    diagnose(`row ${address} (${texts[address]?.place}) ${what}`, spans?.[address], ...notes);

  const callers = new Map(
    exits.flatMap((ways, row) =>
      ways.flatMap((exit) => (exit.kind === "call" ? [[exit.back, row] as const] : [])),
    ),
  );

  /** What is wrong with the row, and then any notes. */
  const mistakeAt = ({ address, returns }: Visit): string[] | undefined => {
    const calls = returns.map((row) => texts[callers.get(row) ?? 0]?.place);
    for (const { kind, to = 0 } of exits[address] ?? []) {
      if (kind === "call" && returns.length === returnStackDepth)
        return [
          `overflows the return stack, which is ${returnStackDepth} deep`,
          `it is inside the calls at ${calls.reverse().join(", ")}`,
        ];
      if (kind === "return" && returns.length === 0) return ["returns, but can be reached without a call"];
      if (kind === "dispatch" && returns.length > 0)
        return ["dispatches inside a call that never returns", `the call is at ${calls[0]}`];
      if ((kind === "return" ? (returns[0] ?? 0) : to) >= rows.length)
        return ["runs off the end of the control store"];
    }
    return undefined;
  };
  const errors = new Map<number, Diagnostic>();
  const reached = new Set<number>();
  const isWhole = followPaths(microprogram, (state) => {
    const mistake = mistakeAt(state);
    if (mistake) errors.set(state.address, about(state.address, mistake));
    reached.add(state.address);
    return false;
  });

  // The jump table may hold a copy of a routine's first row.
  const copied = new Set(opcodes.map((opcode) => texts[opcode]?.place));
  const isUnreached = (address: number): boolean =>
    address < rows.length &&
    !reached.has(address) &&
    address > (opcodes.at(-1) ?? 0) &&
    !microprogram.errors.includes(address) &&
    !copied.has(texts[address]?.place);
  const unreached = rows.flatMap((_, first) => {
    if (!isUnreached(first) || isUnreached(first - 1)) return [];
    let last = first;
    while (isUnreached(last + 1)) last++;
    return [about(first, [`is unreachable${last > first ? `, as are those up to row ${last}` : ""}`])];
  });
  const warnings = isWhole ? unreached : [diagnose("there are too many paths to follow them all")];
  return {
    errors: [...errors.values()],
    warnings: [...doubtsAbout(microprogram), ...unfitForBoard(microprogram), ...warnings],
  };
}
