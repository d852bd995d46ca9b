/**
 * A log of pauses, since an incremental collector has too many to stop at. It works only where one may start,
 * so every run can afford to have it, and one that wants it needs no code of its own.
 */
import {
  all,
  binary,
  bit,
  concat,
  type Expr,
  HIGH,
  LOW,
  lookUp,
  type Memory,
  mux,
  plus,
  type Register,
  register,
  update,
  widen,
} from "../hdl/expr.js";
import type { TestBench } from "./bench.js";

const LENGTH_BITS = 13;

export interface PauseLogParts {
  /** An entry is the mutator's cycles so far, and then the collector's, modulo 2^32. A pause has one at its start, and may have more. */
  readonly log: Memory;
  readonly length: Register;
  /** Until this is set, the log stays empty. */
  readonly isOn: Register;
  /** High where the run must stop, for whoever reads the log to empty it. That is no fault. */
  readonly isFull: Expr;
  readonly mutatorClock: Register;
}

export function addPauseLog(bench: TestBench): [TestBench, PauseLogParts] {
  const { mpc, events, pauseStarts } = bench;
  const log: Memory = { name: "pause_log", width: 32, size: 2 * 2 ** LENGTH_BITS, isLog: true };
  const length = register("pause_log_length", LENGTH_BITS);
  const isOn = register("pause_log_is_on", 1);
  const mutatorClock = register("mutator_clock", 32);
  const pauseClock = register("pause_clock", 32);
  const mayStart = bench.firmware.rows.map((_, row) => pauseStarts.has(row));
  const enable = all(lookUp(mpc, mayStart), events.pausing);
  const updates = [
    ...bench.updates,
    update(isOn, isOn),
    update(mutatorClock, mux(events.pausing, mutatorClock, plus(mutatorClock, 1))),
    update(pauseClock, mux(events.pausing, plus(pauseClock, 1), pauseClock)),
    update(length, mux(enable, binary("add", length, widen(isOn, LENGTH_BITS)), length)),
  ];
  const writes = [
    ...bench.writes,
    { memory: log, enable, address: concat(length, LOW), data: mutatorClock },
    { memory: log, enable, address: concat(length, HIGH), data: pauseClock },
  ];
  return [
    { ...bench, updates, writes },
    { log, length, isOn, isFull: all(enable, bit(length, LENGTH_BITS - 1)), mutatorClock },
  ];
}
