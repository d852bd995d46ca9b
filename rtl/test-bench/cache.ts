/**
 * The front of a cache beside the memory port: the line that each set used last.
 * To use that line again is a hit, and changes nothing, however many ways there are. Any other access goes in a log.
 */
import {
  all,
  binary,
  concat,
  constant,
  type Expr,
  LOW,
  type Memory,
  not,
  plus,
  type Register,
  read,
  register,
  update,
  widen,
} from "../hdl/expr.js";
import { type TestBench, usesMemory } from "./bench.js";

export const CACHE_LOG_BITS = 22;

export interface CacheParts {
  /** For a run to set: the bits of an address that choose the set, and those within a line. */
  readonly setMask: Register;
  readonly lineMask: Register;
  /** Each entry is an address, with a bit above it that is high in a pause. */
  readonly log: Memory;
  /** Under the profiler: for each entry, the account of the instruction that was running. */
  readonly accounts?: Memory;
  /** Its one word is the length of the log. */
  readonly length: Memory;
}

export function addCache(bench: TestBench, account: Expr | undefined): [TestBench, CacheParts] {
  const { core, events, notes } = bench;
  const { address } = core.port;
  const setMask = register("cache_set_mask", address.width);
  const lineMask = register("cache_line_mask", address.width);
  const set = binary("and", address, setMask);
  // An empty set holds 0, which is no line. Two bits go below the address because the fast engine has it in that form anyway.
  const line = binary("or", concat(address, constant(0, 2)), concat(lineMask, constant(1, 2)));
  const lastLines: Memory = { ...notes, name: "cache_last_lines", width: line.width };
  const enable = all(usesMemory(core), not(binary("eq", read(lastLines, set), line)));

  const log: Memory = { name: "cache_log", width: 32, size: 2 ** CACHE_LOG_BITS, isLog: true };
  const accounts = account && { ...log, name: "cache_log_accounts" };
  const length: Memory = { name: "cache_log_length", width: CACHE_LOG_BITS, size: 1 };
  const end = read(length, LOW);
  const writes = [
    { memory: lastLines, address: set, data: line },
    { memory: log, address: end, data: widen(concat(events.pausing, address), 32) },
    ...(account && accounts ? [{ memory: accounts, address: end, data: widen(account, 32) }] : []),
    { memory: length, address: LOW, data: plus(end, 1) },
  ];
  return [
    {
      ...bench,
      updates: [...bench.updates, update(setMask, setMask), update(lineMask, lineMask)],
      writes: [...bench.writes, ...writes.map((write) => ({ ...write, enable, isSeldom: true }))],
    },
    { setMask, lineMask, log, accounts, length },
  ];
}
