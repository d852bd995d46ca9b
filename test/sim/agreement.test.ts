import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, Machine, run } from "../../index.js";
import { ClassicMachine } from "../../sim/abstract/classic.js";
import { explainFault } from "../../sim/fault.js";
import { Simulation } from "../../sim/simulation.js";
import { printValue } from "../../values/print.js";
import { objectCode } from "../support/cases.js";
import { stateOf } from "../support/chip.js";
import { classicProgram, soundProgram } from "../support/classic-programs.js";
import { MICROPROGRAMS } from "../support/microprograms.js";

/** One of a few sizes, so that generated code is shared, and tight, so that programs collect. */
const tightHeap = (image) => 2 ** Math.ceil(Math.log2(image.words.length + 160));

test.each(MICROPROGRAMS)(
  "random programs agree on the abstract machine and both engines, with $name",
  ({ microcode }) => {
    const seen = new Set();
    const agree = (text, wrap) => {
      const image = assemble(text);
      const options = { wrap, microcode, eager: true, heap: tightHeap(image), maxCycles: 400_000 };
      const report = run(image, options);
      expect(run(image, { ...options, engine: "reference" })).toEqual(report);
      if (report.status === "out-of-memory" || report.status === "cycle-limit") return;

      const machine = new ClassicMachine(image, [], wrap);
      while (machine.running) machine.step();
      expect(report.instructions).toBe(machine.instructions);
      expect(report.result).toBe(machine.fault ? null : printValue(machine.result).text);
      expect(report.error?.message).toBe(machine.fault && explainFault(machine.fault)[0]);
      seen.add(machine.fault?.name ?? (report.collections > 0 ? "collected" : "done"));
    };
    fc.assert(fc.property(classicProgram, fc.boolean(), agree), { numRuns: 2500 });

    const checks = microcode.rows.flatMap((row) => row.assertions);
    const faults = checks.map((check) => check.fault).filter((fault) => fault !== "empty-list");
    expect([...seen]).toEqual(expect.arrayContaining(["done", "collected", ...faults]));
  },
);

test("the engines have the same state when stopped at any cycle of a run with collections", () => {
  const image = assemble(objectCode("fib"));
  const options = { args: ["3"], heap: 150, eager: true };
  const reference = new Simulation(image, { ...options, engine: "reference" });
  let stopsInCollections = 0;
  for (let cycle = 0, stop = "paused"; stop === "paused"; cycle += cycle < 1500 ? 1 : 7) {
    const fast = new Simulation(image, options);
    stop = reference.engine.run(cycle);
    expect(fast.engine.run(cycle)).toBe(stop);
    expect(stateOf(fast)).toEqual(stateOf(reference));
    if (fast.collecting) stopsInCollections++;
  }
  expect(stopsInCollections).toBeGreaterThan(300);
});

test.each(MICROPROGRAMS)("the engines can take turns at any cycles, with $name", ({ microcode }) => {
  const turns = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 4, maxLength: 12 });
  const sameStates = (text, lengths) => {
    const image = assemble(text);
    const [mixed, plain] = [0, 1].map(
      () => new Simulation(image, { microcode, heap: tightHeap(image), eager: true }),
    );
    let limit = 0;
    for (const [turn, length] of lengths.entries()) {
      limit += length;
      expect((turn % 3 === 2 ? mixed.reference : mixed.engine).run(limit)).toBe(plain.reference.run(limit));
      expect(stateOf(mixed)).toEqual(stateOf(plain));
    }
  };
  fc.assert(fc.property(fc.oneof(soundProgram, classicProgram), turns, sameStates), { numRuns: 300 });
});

test("a run in pieces reports the same as a run in one", () => {
  const image = assemble(objectCode("queens"), { args: ["6"] });
  const machine = new Machine(image);
  let pieces = 0;
  while (machine.run(10_000) === "running") pieces++;
  expect(pieces).toBeGreaterThan(100);
  expect(machine.report()).toEqual(run(image));
});
