/** What can be found wrong with a microprogram by following its control, without running it. */
import { type Diagnostic, diagnose } from "../grammar/diagnostic.js";
import { RETURN_STACK_DEPTH } from "../rtl/sequencer.js";
import type { Microprogram } from "./microprogram.js";
import { describeRows } from "./print.js";

/** Calls from many places, four deep, could otherwise make too many paths to follow. */
const MOST_STATES = 2_000_000;

export interface Findings {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export function analyseControl(microprogram: Microprogram): Findings {
  const { rows, opcodes, spans } = microprogram;
  const texts = describeRows(microprogram);
  const about = (address: number, what: string, ...notes: string[]): Diagnostic =>
    diagnose(`row ${address} (${texts[address]?.place}) ${what}`, spans?.[address], ...notes);
  const errors = new Map<number, Diagnostic>();
  const [reached, seen] = [new Set<number>(), new Set<string>()];

  const work: [address: number, returns: readonly number[]][] = [[0, []]];
  for (let state = work.pop(); state && seen.size < MOST_STATES; state = work.pop()) {
    const [address, returns] = state;
    const { test = "none", target = 0 } = rows[address] ?? {};
    if (seen.size === seen.add(state.join()).size) continue;
    reached.add(address);
    const go = (to: number, stack: readonly number[] = returns): void => {
      if (to < rows.length) work.push([to, stack]);
      else errors.set(address, about(address, "runs off the end of the control store"));
    };
    if (test === "call" && returns.length === RETURN_STACK_DEPTH) {
      const chain = returns.toReversed().map((row) => texts[row - 1]?.place);
      errors.set(
        address,
        about(
          address,
          `overflows the return stack, which is ${RETURN_STACK_DEPTH} deep`,
          `it is inside the calls at ${chain.join(", ")}`,
        ),
      );
    } else if (test === "call") go(target, [address + 1, ...returns]);
    else if (test === "return" && returns[0] === undefined)
      errors.set(address, about(address, "returns, but can be reached without a call"));
    else if (test === "return") go(returns[0] ?? 0, returns.slice(1));
    else if (test === "dispatch" && returns.length > 0)
      errors.set(
        address,
        about(
          address,
          "dispatches inside a call that never returns",
          `the call is at ${texts[(returns[0] ?? 1) - 1]?.place}`,
        ),
      );
    else if (test === "dispatch") for (const opcode of opcodes) go(opcode);
    else {
      // Running out of memory is the end, whatever calls are open.
      if (test !== "none") go(target, microprogram.errors.includes(target) ? [] : returns);
      if (test !== "jump") go(address + 1);
    }
  }

  const isUnreached = (address: number): boolean =>
    address < rows.length &&
    !reached.has(address) &&
    address > (opcodes.at(-1) ?? 0) &&
    !microprogram.errors.includes(address);
  const warnings = rows.flatMap((_, first) => {
    if (!isUnreached(first) || isUnreached(first - 1)) return [];
    let last = first;
    while (isUnreached(last + 1)) last++;
    return [about(first, `is unreachable${last > first ? `, as are those up to row ${last}` : ""}`)];
  });
  if (seen.size >= MOST_STATES)
    return {
      errors: [...errors.values()],
      warnings: [diagnose("there are too many paths to follow them all")],
    };
  return { errors: [...errors.values()], warnings };
}
