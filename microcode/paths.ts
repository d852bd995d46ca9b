/** Follows a microprogram's control down every path, without running it. */
import { chipNamed } from "../rtl/chips.js";
import { exitsWithTraps } from "../rtl/test-bench/firmware.js";
import type { Microprogram } from "./microprogram.js";

/** Calls from many places, four deep, could otherwise make too many paths to follow. */
const MOST_STATES = 2_000_000;

export interface Visit {
  readonly address: number;
  /** The return stack, the top first. */
  readonly returns: readonly number[];
  /** Whatever the visitor wants carried along the path. */
  readonly flag: boolean;
}

/** `visit` returns the flag for the rows that follow; a trap starts without it. Returns false if there were too many paths. */
export function followPaths(microprogram: Microprogram, visit: (state: Visit) => boolean): boolean {
  const { opcodes, errors, rows, chip } = microprogram;
  const exits = exitsWithTraps(microprogram);
  const { returnStackDepth } = chipNamed(chip).format;
  const seen = new Set<string>();
  const work: Visit[] = [{ address: 0, returns: [], flag: false }];
  for (let state = work.pop(); state && seen.size < MOST_STATES; state = work.pop()) {
    const { address, returns } = state;
    if (address >= rows.length || seen.size === seen.add(`${address} ${returns} ${state.flag}`).size)
      continue;
    const flag = visit(state);
    for (const exit of exits[address] ?? []) {
      const { kind, to = 0 } = exit;
      // Running out of memory is the end, whatever calls are open.
      if (kind === "goto") work.push({ address: to, returns: errors.includes(to) ? [] : returns, flag });
      if (exit.kind === "call" && returns.length < returnStackDepth)
        work.push({ address: to, returns: [exit.back, ...returns], flag: flag && !exit.isTrap });
      if (kind === "return" && returns[0] !== undefined)
        work.push({ address: returns[0], returns: returns.slice(1), flag });
      if (kind === "dispatch" && returns.length === 0)
        work.push(...opcodes.map((row) => ({ address: row, returns, flag })));
    }
  }
  return seen.size < MOST_STATES;
}
