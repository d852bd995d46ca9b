/** A log of the clocks at which pauses start and end, since an incremental collector has too many to stop at. */
import {
  all,
  binary,
  bit,
  type Expr,
  type Memory,
  mux,
  not,
  plus,
  type Register,
  register,
  update,
} from "../hdl/expr.js";
import type { TestBench } from "./bench.js";

const LENGTH_BITS = 14;

export interface PauseLogParts {
  /** Cycles, modulo 2^32: a start, an end, a start, and so on. */
  readonly log: Memory;
  readonly length: Register;
  /** High where the log must be emptied before the run goes on. */
  readonly isFull: Expr;
}

export function addPauseLog(bench: TestBench): [TestBench, PauseLogParts] {
  const { pausing } = bench.events;
  const log: Memory = { name: "pause_log", width: 32, size: 2 ** LENGTH_BITS };
  const length = register("pause_log_length", LENGTH_BITS);
  const clock = register("pause_clock", 32);
  const wasPausing = register("was_pausing", 1);
  const changes = not(binary("eq", pausing, wasPausing));
  const updates = [
    ...bench.updates,
    update(wasPausing, pausing),
    update(clock, plus(clock, 1)),
    update(length, mux(changes, plus(length, 1), length)),
  ];
  const writes = [...bench.writes, { memory: log, enable: changes, address: length, data: clock }];
  return [
    { ...bench, updates, writes, modes: [...bench.modes, wasPausing] },
    { log, length, isFull: all(changes, bit(length, LENGTH_BITS - 1)) },
  ];
}
