/** Live cells over time, by the function that made them: Runciman and Wakeling's heap profile. */
import { sitesOf } from "../../assembler/image/code-map.js";
import type { Image } from "../../assembler/image/image.js";
import type { Memory } from "../../rtl/hdl/expr.js";
import { MADE } from "../../rtl/test-bench/tracker.js";
import { Machine, type Report, type RunOptions } from "../../sim/machine.js";
import { runToEnd, type Work } from "../../sim/work.js";
import { Survey } from "../collector/survey.js";
import { MADE_AT_RUN_TIME } from "../profile/accounts.js";

const LOADED = "(as loaded)";

export interface History {
  readonly report: Report;
  /** The one that held the most cells for the longest comes first. */
  readonly functions: readonly string[];
  /** `live` has a count for each function. */
  readonly samples: readonly { readonly cycle: number; readonly live: readonly number[] }[];
}

/** It runs the program twice: once to learn how long that takes, and once to look at even intervals. */
export function* measureHistory(image: Image, options: RunOptions = {}, samples = 40): Work<History> {
  const first = new Machine(image, options);
  const survey = new Survey(image, options, "makers");
  yield* runToEnd(first);
  const { machine, tracker } = survey;
  const { simulation } = machine;
  const { state, bench } = simulation;
  const sites = sitesOf(image);
  const serials = state.words(tracker.serials);
  const makers = state.words(tracker.makers as Memory);
  const interval = Math.max(1, Math.floor(first.simulation.cycle / samples));

  const taken: { cycle: number; byName: Map<string, number> }[] = [];
  const totals = new Map<string, number>();
  for (let due = 0; machine.status === "running"; yield) {
    if (simulation.cycle < due) machine.advance(due, simulation.cycle + machine.slice);
    else if (
      machine.advance(Number.POSITIVE_INFINITY, simulation.cycle + machine.slice, bench.events.dispatched)
    ) {
      const byName = new Map<string, number>();
      survey.forEachLive((address) => {
        const name =
          serials.get(address) < MADE
            ? LOADED
            : (sites.get(makers.get(address))?.functionName ?? MADE_AT_RUN_TIME);
        byName.set(name, (byName.get(name) ?? 0) + 1);
      });
      for (const [name, count] of byName) totals.set(name, (totals.get(name) ?? 0) + count);
      taken.push({ cycle: simulation.cycle, byName });
      due = (Math.floor(simulation.cycle / interval) + 1) * interval;
    }
  }
  const functions = [...totals].sort(([, left], [, right]) => right - left).map(([name]) => name);
  return {
    report: machine.report(),
    functions,
    samples: taken.map(({ cycle, byName }) => ({
      cycle,
      live: functions.map((name) => byName.get(name) ?? 0),
    })),
  };
}

/** The same with at most `count` functions, of which the last stands for all the rest. */
export function withLargest(history: History, count: number): History {
  if (history.functions.length <= count) return history;
  const rest = (live: readonly number[]): number =>
    live.slice(count - 1).reduce((sum, cells) => sum + cells, 0);
  return {
    ...history,
    functions: [...history.functions.slice(0, count - 1), "(others)"],
    samples: history.samples.map(({ cycle, live }) => ({
      cycle,
      live: [...live.slice(0, count - 1), rest(live)],
    })),
  };
}
