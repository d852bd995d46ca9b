import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  assemble,
  build,
  builtInMicrocode,
  CollectionLog,
  Profiler,
  readMicrocode,
  run,
} from "../../../index.js";
import { CATALOGUES } from "../../../microcode/catalogue.js";
import { Rows } from "../../../sim/engines/fast/rows.js";
import { Simulation } from "../../../sim/simulation.js";
import { example } from "../../support/cases.js";
import { stateOf } from "../../support/chip.js";

const PROGRAMS = [
  ["fib.secd", ["16"]],
  ["factorial.lam", ["10"]],
].map(([file, args]) => build(example(file), { file, args }));

test.each(["calgary", "tuned", "banff"])("an ordinary run on %s generates nothing, and is exact", (name) => {
  const specialise = vi.spyOn(Rows.prototype, "at");
  onTestFinished(() => specialise.mockRestore());
  for (const image of PROGRAMS) {
    const microcode = builtInMicrocode(name);
    const [fast, reference] = ["fast", "reference"].map(
      (engine) => new Simulation(image, { engine, microcode }),
    );
    expect(fast.engine.run(Number.MAX_SAFE_INTEGER)).toBe("halted");
    expect(specialise).not.toHaveBeenCalled();
    reference.engine.run(Number.MAX_SAFE_INTEGER);
    expect(stateOf(fast)).toEqual(stateOf(reference));
  }
  run(PROGRAMS[0], { microcode: builtInMicrocode(name), wrap: true });
  expect(specialise).toHaveBeenCalled();
});

const MACHINES = [...CATALOGUES].flatMap(([chip, { collectors }]) => collectors.map((name) => [chip, name]));

test.each(MACHINES)("so it is on %s under %s, in any heap", (chip, collector) => {
  const specialise = vi.spyOn(Rows.prototype, "at");
  onTestFinished(() => specialise.mockRestore());
  for (const heap of [1500, 100_000]) {
    const [fast, reference] = ["fast", "reference"].map(
      (engine) => new Simulation(PROGRAMS[0], { engine, chip, collector, heap, args: ["12"] }),
    );
    for (const { engine } of [fast, reference]) engine.run(Number.MAX_SAFE_INTEGER);
    expect(stateOf(fast)).toEqual(stateOf(reference));
  }
  expect(specialise).not.toHaveBeenCalled();
});

test.each(MACHINES)("a log of collections on %s under %s generates nothing", (chip, collector) => {
  const specialise = vi.spyOn(Rows.prototype, "at");
  onTestFinished(() => specialise.mockRestore());
  const [fast, reference] = ["fast", "reference"].map((engine) => {
    const rows = [];
    const options = {
      engine,
      chip,
      collector,
      heap: 1500,
      args: ["13"],
      onCollection: (row) => rows.push(row),
    };
    const log = new CollectionLog(PROGRAMS[0], options);
    log.run();
    return { rows, summary: log.summary() };
  });
  expect(specialise).not.toHaveBeenCalled();
  expect(fast).toEqual(reference);
});

test.each([...CATALOGUES.keys()])("nor does a profile on %s", (chip) => {
  const specialise = vi.spyOn(Rows.prototype, "at");
  onTestFinished(() => specialise.mockRestore());
  expect(new Profiler(PROGRAMS[0], { chip, heap: 20_000 }).run()).toBe("done");
  expect(specialise).not.toHaveBeenCalled();
});

test("a user's microprogram gets none of the built-in one's regions, though it has its name", () => {
  const text =
    '.include "calgary.mc"\n.replace next\nnext: c -> mar\nc -> mar\nmem -> car\ncar -> mar\nmem dispatch\n.end';
  const microcode = readMicrocode(text, { file: "calgary" });
  const { cycles, instructions } = run(PROGRAMS[0], { microcode });
  expect(microcode.name).toBe("calgary");
  expect(cycles).toBe(run(PROGRAMS[0]).cycles + instructions);
});

test.each(["calgary", "banff"])("snapshots and copies of %s's state lose nothing", (chip) => {
  const image = assemble(example("fib.secd"), { args: ["14"] });
  fc.assert(
    fc.property(
      fc.integer({ min: 9000, max: 70_000 }),
      fc.nat(60_000),
      fc.nat(60_000),
      (heap, first, more) => {
        const simulation = new Simulation(image, { chip, heap, engine: "reference" });
        const [{ state }, spare] = [simulation, simulation.spare()];
        simulation.engine.run(first);
        const [early, snapshot] = [stateOf(simulation), state.snapshot()];
        simulation.engine.run(first + more);
        const late = stateOf(simulation);
        spare.state.copyFrom(state);
        state.restore(snapshot);
        state.swapWith(spare.state);
        expect([stateOf(simulation), stateOf(spare)]).toEqual([late, early]);
      },
    ),
    { numRuns: 8 },
  );
});
