import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, Machine, run } from "../../index.js";
import { Simulation } from "../../sim/simulation.js";
import { expectAgreement, tightHeap } from "../support/agreement.js";
import { objectCode } from "../support/cases.js";
import { stateOf } from "../support/chip.js";
import { classicProgram, soundProgram } from "../support/classic-programs.js";
import { MICROPROGRAMS } from "../support/microprograms.js";

test.each(MICROPROGRAMS)(
  "random programs agree on the abstract machine and both engines, with $name",
  ({ microcode }) => {
    expect(expectAgreement(microcode, 200)).toContain("done");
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
