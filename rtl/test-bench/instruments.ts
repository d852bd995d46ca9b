/** A test bench with the instruments that one run asks for. Each slows the engines a little. */
import { all, type Expr, not, register, some, update } from "../hdl/expr.js";
import { MEMORY_CYCLES, type TestBench, usesMemory } from "./bench.js";
import { addCache, type CacheParts } from "./cache.js";
import { addPauseLog, type PauseLogParts } from "./pause-log.js";
import { addProfiler, type ProfilerParts } from "./profiler.js";
import { addTracker, type Tracker } from "./tracker.js";

/** `serials` is there anyway under a collector that moves cells. */
export type Instrument = "profiler" | "cache" | "serials" | "makers" | "stress";

export interface Instrumented extends TestBench {
  readonly tracker?: Tracker;
  readonly profiler?: ProfilerParts;
  readonly cache?: CacheParts;
  readonly pauseLog: PauseLogParts;
  /** Like `events.asking`, but low once the collector has worked for this allocation. */
  readonly firstAsking?: Expr;
}

function addStress(bench: TestBench): [TestBench, Expr] {
  const { events, counters } = bench;
  const served = register("served", 1);
  const next = all(not(counters.cellsAllocated), some(served, events.pausing));
  return [{ ...bench, updates: [...bench.updates, update(served, next)] }, all(events.asking, not(served))];
}

export function withInstruments(bare: TestBench, wanted: readonly Instrument[]): Instrumented {
  let [bench, pauseLog] = addPauseLog(bare);
  const add = <Parts>(
    isWanted: boolean,
    instrument: (bench: TestBench) => [TestBench, Parts],
  ): Parts | undefined => {
    const [extended, parts] = isWanted ? instrument(bench) : [bench];
    bench = extended;
    return parts;
  };
  const withMakers = wanted.includes("makers");
  const isTracked = withMakers || wanted.includes("serials") || bare.firmware.rows.some((row) => row.moves);
  const tracker = add(isTracked, (inner) => addTracker(inner, withMakers));
  const profiler = add(wanted.includes("profiler"), (inner) =>
    addProfiler(inner, tracker, pauseLog.mutatorClock),
  );
  const cache = add(wanted.includes("cache"), (inner) => addCache(inner, profiler?.open.account));
  const firstAsking = add(wanted.includes("stress"), addStress);
  const counters = {
    ...bench.counters,
    ...((profiler || cache) && { [MEMORY_CYCLES]: usesMemory(bench.core) }),
  };
  return { ...bench, counters, tracker, profiler, cache, pauseLog, firstAsking };
}
