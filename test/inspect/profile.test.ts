import { describe, expect, test } from "vitest";
import { assemble, build, formatFoldedStacks, Profiler, run } from "../../index.js";
import { caseText, example } from "../support/cases.js";
import { everyOpcode } from "../support/every-opcode.js";
import { MICROPROGRAMS } from "../support/microprograms.js";

const fib = build(caseText("programs/fib.lisp"), { language: "lisp", args: ["15"] });
const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);

function profiled(image, options = {}, slice = undefined) {
  const profiler = new Profiler(image, options);
  while (profiler.run(slice) === "running");
  return { report: profiler.report(), ...profiler.profile() };
}

describe.each(MICROPROGRAMS)("with $name, every breakdown adds up, on both engines", ({ microcode }) => {
  test.each([
    ...everyOpcode.map(({ name, image, tightHeap }) => [name, image, { heap: tightHeap }]),
    ["a fault", assemble("LDC 1 LDC 2 CAR"), {}],
    ["code made at run time", assemble("LDC ((2 5 5)) LDF (NIL LD (0 . 0) CAR NIL CONS AP RTN) AP"), {}],
    ["no memory", fib, { heap: 150 }],
    ...[0, 16, 17, 20_001, 20_002, 23_456].map((maxCycles) => [
      `a stop at ${maxCycles}`,
      fib,
      { heap: 500, maxCycles },
    ]),
  ])("%s", (_, image, given) => {
    const options = { ...given, microcode };
    const { report, stacks, ...breakdowns } = profiled(image, options, 777);
    expect(report).toEqual(run(image, options));
    expect(sum(stacks, "cycles")).toBe(report.cycles);
    for (const rows of Object.values(breakdowns)) {
      expect([sum(rows, "cycles"), sum(rows, "cellsAllocated")]).toEqual([
        report.cycles,
        report.cellsAllocated,
      ]);
      expect(
        sum(
          rows.filter((row) => row.collector),
          "cycles",
        ),
      ).toBe(report.gcCycles);
    }
    expect(profiled(image, { ...options, engine: "reference" })).toEqual({ report, stacks, ...breakdowns });
  });
});

test.each(["calgary", "banff"])("on %s, a row that waits for the terminal is charged no cycles", (chip) => {
  const adder = build(example("adder.lso"), { file: "adder.lso", start: "stream" });
  const { report, microroutines } = profiled(adder, { chip, args: ["1", "2", "end"] });
  expect(report.output).toMatch(/total 3\s.*bye/s);
  expect(sum(microroutines, "cycles")).toBe(report.cycles);
});

test("each opcode is charged what the Calgary table says", () => {
  const each = {
    LDC: [20, 1],
    AP: [48, 4],
    RTN: [28, 1],
    JOIN: [11, 0],
    ADD: [33, 2],
    CONS: [29, 2],
    STOP: [10, 0],
  };
  const { opcodes } = profiled(fib, { heap: 1000 });
  for (const [name, costs] of Object.entries({ ...each, "(start-up)": [15, 0] })) {
    const { count, cycles, cellsAllocated } = opcodes.find((row) => row.name === name);
    expect([name, cycles / count, cellsAllocated / count]).toEqual([name, ...costs]);
  }
});

test.each([
  [false, ["(top level);MAIN;A", "(top level);MAIN;A;B", "(top level);MAIN;B"]],
  [true, ["(top level);MAIN;A", "(top level);MAIN;B"]],
])("call stacks with optimize %s", (optimize, expected) => {
  const text =
    "(LETREC MAIN (MAIN LAMBDA () (CONS (A 3) (B)))\n(A LAMBDA (N) (IF (EQ N 0) (B) (A (SUB N 1))))\n(B LAMBDA () 1))";
  const { stacks, lines } = profiled(build(text, { language: "lisp", optimize }));
  expect(
    formatFoldedStacks(stacks)
      .match(/^.*MAIN;\S+(?= \d+$)/gm)
      .sort(),
  ).toEqual(expected);
  expect(lines[0].line).toBe(2);
});
