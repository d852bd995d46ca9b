import fc from "fast-check";
import { expect, test } from "vitest";
import {
  assemble,
  build,
  Debugger,
  finish,
  formatMemoryMap,
  readImage,
  run,
  writeImage,
} from "../../index.js";
import { Simulation } from "../../sim/simulation.js";
import { cases, objectCode } from "../support/cases.js";
import { stateOf } from "../support/chip.js";
import { classicProgram } from "../support/classic-programs.js";

test.each(cases("timing").programs)(
  "$program has Calgary's figures in every width",
  ({ program, args, ...figures }) => {
    const image = readImage(writeImage(assemble(objectCode(program), { args })));
    for (const heap of [16_385, 2 ** 16, 2 ** 16 + 1])
      expect(run(image, { heap, verifyGc: true })).toMatchObject(figures);
  },
);

test("a recursion 500,000 deep takes the cycles that the timing table predicts", () => {
  const text = "(LETREC DOWN (DOWN LAMBDA (N) (IF (EQ N 0) 0 (ADD 1 (DOWN (SUB N 1))))))";
  const [LD, LDC, LDF, AP, RTN, DUM, RAP, SEL, JOIN, CONS, EQ, ADD, STOP] = [
    40, 20, 26, 48, 28, 14, 48, 30, 11, 29, 30, 33, 10,
  ];
  const top = 15 + DUM + LDC + LDF + CONS + LDF + RAP + LD + RTN + AP + STOP;
  const everyCall = LD + LDC + EQ + SEL + LDC + JOIN + RTN;
  const goingDown = 2 + LDC + LD + LDC + ADD + CONS + (LD + 5) + AP + ADD;
  const image = build(text, { language: "lisp", args: ["500000"] });
  expect(run(image, { heap: 2 ** 24 })).toMatchObject({
    result: "500000",
    mutatorCycles: top + 500_001 * everyCall + 500_000 * goingDown,
  });
  expect(run(image, { heap: 4_500_000, verifyGc: true })).toMatchObject({ result: "500000", collections: 4 });
});

test("with wide words the engines have the same state, faults included", () => {
  const same = (text) => {
    const [fast, reference] = ["fast", "reference"].map(
      (engine) => new Simulation(assemble(text), { engine, eager: true, heap: 20_000 }),
    );
    expect(fast.engine.run(100_000)).toBe(reference.engine.run(100_000));
    expect(stateOf(fast)).toEqual(stateOf(reference));
  };
  fc.assert(fc.property(classicProgram, same), { numRuns: 300 });
});

test("a program too large for 14 address bits is stored, and runs where it fits", () => {
  const image = readImage(writeImage(assemble(`LDC 0 ${"LDC 1 ADD ".repeat(9000)}`)));
  expect([image.addressBits, run(image, { heap: 2 ** 17 }).result]).toEqual([15, "9000"]);
  expect(() => run(image)).toThrow(/too large for the heap/);
});

test("the views cover a large heap, in a picture of bounded size", () => {
  const session = new Debugger(assemble(objectCode("fib"), { args: ["24"] }), { heap: 2 ** 20 });
  finish(session.goToCollection(2, "before"));
  const view = finish(session.view());
  const { live, garbage, free } = view.census();
  expect([live.total + garbage.total + 1, free, view.cell(0).word]).toEqual([2 ** 20, 0, "20000000000"]);
  expect(formatMemoryMap(view)).toMatch(/1,048,576 cells, 64 to a square/);
});
