import fc from "fast-check";
import { expect, test } from "vitest";
import {
  assemble,
  build,
  CollectionLog,
  Debugger,
  finish,
  formatSweepChart,
  Machine,
  measureHistory,
  measureLifetimes,
} from "../../index.js";
import { BusiestWindow } from "../../inspect/collector/utilisation.js";
import { example, objectCode } from "../support/cases.js";
import { COLLECTING } from "../support/microprograms.js";

const fib = assemble(objectCode("fib"), { args: ["9"] });

/** The most of any `length` flags in a row that are set. */
function busiest(flags, length) {
  let [sum, most] = [0, 0];
  for (const [at, flag] of flags.entries()) {
    sum += flag - (flags[at - length] ?? 0);
    most = Math.max(most, sum);
  }
  return most;
}

test.each(COLLECTING)(
  "under $name, the pauses are those that can be seen clock by clock",
  ({ microcode }) => {
    const options = { microcode, heap: 450 };
    const [log, { simulation }] = [new CollectionLog(fib, options), new Machine(fib, options)];
    while (log.run(7777) === "running");
    const flags = [];
    do flags.push(Number(simulation.collecting));
    while (simulation.reference.run(simulation.cycle + 1) === "paused");
    const lengths = flags
      .join("")
      .match(/1+/g)
      .map((pause) => pause.length)
      .sort((left, right) => left - right);
    const windows = [100, 1000, 10_000, 100_000].filter((window) => window <= flags.length);
    expect(log.summary()).toMatchObject({
      pauses: lengths.length,
      medianPause: lengths[(lengths.length - 1) >> 1],
      longestPause: lengths.at(-1),
      mmu: windows.map((window) => ({
        window,
        utilisation: expect.closeTo(1 - busiest(flags, window) / window, 3),
      })),
    });
    expect(Object.values(log.summary().phases).reduce((sum, cycles) => sum + cycles)).toBe(
      log.report().gcCycles,
    );
  },
);

test("pauses that are kept as one put a window out by at most a part in 4,096", () => {
  const isClose = (runs, length) => {
    const [window, flags] = [new BusiestWindow(length), []];
    for (let round = 0; round < 200; round++)
      for (const [gap, pause] of runs) {
        window.add(flags.length + gap, flags.length + gap + pause);
        for (let at = 0; at < gap + pause; at++) flags.push(Number(at >= gap));
      }
    expect(
      Math.abs(window.mostWith(flags.length, flags.length) - busiest(flags, length)),
    ).toBeLessThanOrEqual(Math.floor(length / 4096));
  };
  const small = fc.integer({ min: 1, max: 12 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(small, small), { minLength: 20, maxLength: 60 }),
      fc.constantFrom(100, 50_000),
      isClose,
    ),
    { numRuns: 20 },
  );
});

test("lifetimes are those that can be worked out by hand, under any collector", () => {
  // Each LDC pushes a cell that lives to the end, so every cell reaches every age that it can.
  const kept = finish(measureLifetimes(assemble("LDC 1 ".repeat(9))));
  expect([kept.step, kept.ages.map(({ age, cells, share }) => [age, cells, share])]).toEqual([
    1,
    [
      [1, 9, 1],
      [2, 8, 1],
      [4, 6, 1],
      [8, 2, 1],
    ],
  ]);
  const [marked, copied] = ["mark-sweep", "copying"].map((collector) =>
    finish(measureLifetimes(fib, { collector, heap: 450 })),
  );
  expect(copied.ages).toEqual(marked.ages);
  expect(marked.ages.find(({ age }) => age === 256).share).toBeLessThan(0.2);
});

test.each(["mark-sweep", "compacting"])(
  "under %s, the history charges a leak to the function that makes it, and adds up to the census",
  (collector) => {
    const image = build(example("leak.lisp"), { file: "leak.lisp", optimize: true, args: ["300"] });
    const { functions, samples } = finish(measureHistory(image, { collector, heap: 1500 }));
    const { cycle, live } = samples.at(-2);
    const session = new Debugger(image, { collector, heap: 1500 });
    finish(session.goTo(cycle));
    expect([functions[0], live[0] > 500, live.reduce((sum, cells) => sum + cells)]).toEqual([
      "FROM",
      true,
      finish(session.view()).census().live.total,
    ]);
  },
);

test("in the middle of a copy, each cell that has left has arrived, and a watch follows its cell", () => {
  const session = new Debugger(
    assemble(
      "DUM LDC (1) LDF (LDC 7 RTN) ".concat("LDC 0 LDC 0 ADD ATOM SEL (JOIN) (JOIN) ".repeat(30), "RAP"),
    ),
    { collector: "copying", heap: 1000 },
  );
  finish(session.step("instruction"));
  finish(session.step("instruction"));
  const frame = Number(session.position(finish(session.view())).registers.e);
  session.addBreakpoint({ kind: "cell", address: frame });
  finish(session.step("collection"));
  finish(session.goTo(session.cycle + 300));
  const view = finish(session.view());
  const moves = Array.from({ length: 1000 }, (_, address) => view.movement(address));
  const [left, arrived] = ["from", "to"].map((way) => moves.filter((move) => move === way).length);
  expect([view.phase, left > 5, arrived, moves[frame]]).toEqual(["copy", true, left, "from"]);
  finish(session.step("breakpoint"));
  const { instruction, clock } = session.position(finish(session.view()));
  expect([instruction, clock.cell === frame]).toEqual(["RAP", false]);
});

test("a sweep's key marks a line that never finished, and guesses no cause", () => {
  const line = (label, cycles) => ({ label, runs: [{ heap: 600, cycles }] });
  const chart = formatSweepChart("fib", [line("copying", 9000), line("generational", null)]);
  expect(chart).toMatch(/>copying<.*>generational \(no result\)</s);
});
