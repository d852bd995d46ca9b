/** How long cells live. Time is counted in allocations, so it does not depend on the collector. */
import type { Image } from "../../assembler/image/image.js";
import { all, bit, type Expr, is } from "../../rtl/hdl/expr.js";
import { MADE } from "../../rtl/test-bench/tracker.js";
import type { Report, RunOptions } from "../../sim/machine.js";
import { runToEnd, type Work } from "../../sim/work.js";
import { CollectionLog } from "./log.js";
import { Survey } from "./survey.js";

/** These keep the work to a few seconds. */
const [MOST_TRACES, MOST_VISITS] = [50_000, 100_000_000];
/** One instruction may allocate several cells, so below this step the heap is traced at each. */
const LEAST_STEP = 16;

export interface Lifetimes {
  readonly report: Report;
  /** The heap is traced at the first instruction after each this many allocations. */
  readonly step: number;
  /** Of the `cells` that were made long enough before the end, those still `alive` at the first trace from that age on. */
  readonly ages: readonly {
    readonly age: number;
    readonly cells: number;
    readonly alive: number;
    readonly share: number;
  }[];
}

function* chooseStep(image: Image, options: RunOptions): Work<number> {
  const log = new CollectionLog(image, options);
  yield* runToEnd(log);
  const { cellsAllocated, collections } = log.report();
  const { mostLive, usedAtEnd, heap } = log.summary();
  const traces = Math.min(MOST_TRACES, MOST_VISITS / ((collections > 0 ? mostLive : usedAtEnd) + heap / 100));
  return cellsAllocated <= traces
    ? 1
    : Math.max(LEAST_STEP, 2 ** Math.ceil(Math.log2(cellsAllocated / traces)));
}

export function* measureLifetimes(image: Image, options: RunOptions = {}): Work<Lifetimes> {
  const survey = new Survey(image, options, "serials");
  const { machine, tracker } = survey;
  const { state, bench } = machine.simulation;
  const step = yield* chooseStep(image, options);
  const serials = state.words(tracker.serials);
  const { dispatched } = bench.events;
  const atParity = [0, 1].map((parity) => all(dispatched, is(bit(tracker.made, Math.log2(step)), parity)));

  /** By the power of two of the age. */
  const alive = new Array<number>(31).fill(0);
  let tracedAt = 0;
  const trace = (): void => {
    const made = state.get(tracker.made);
    const since = state.counts.cellsAllocated - tracedAt;
    survey.forEachLive((address) => {
      const serial = serials.get(address);
      const age = serial < MADE ? 0 : (made - serial) & (MADE - 1);
      for (let power = 31 - Math.clz32(age); power >= 0 && 2 ** power > age - since; power--)
        alive[power] = (alive[power] ?? 0) + 1;
    });
    tracedAt += since;
  };
  const trap = (): Expr | undefined =>
    step === 1 ? dispatched : atParity[1 - (Math.floor(tracedAt / step) % 2)];
  machine.observe({
    get trap() {
      return trap();
    },
    look: () => void (machine.simulation.isHigh(trap() ?? dispatched) && trace()),
  });
  yield* runToEnd(machine);

  const ages = alive.map((count, power) => {
    const [age, cells] = [2 ** power, tracedAt - 2 ** power + 1];
    return { age, cells, alive: count, share: count / cells };
  });
  return { report: machine.report(), step, ages: ages.filter(({ age, cells }) => age >= step && cells > 0) };
}
