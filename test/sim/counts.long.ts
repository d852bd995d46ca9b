import { expect, test } from "vitest";
import { geometricMean } from "../../bench/statistics.js";
import { assemble, builtInMicrocode, finish, measure, Profiler, run } from "../../index.js";
import { cases, objectCode } from "../support/cases.js";

const { programs, benchmarks } = cases("timing");
const [calgary, tuned] = ["calgary", "tuned"].map(builtInMicrocode);

test("a run of more than 2^32 cycles counts every one", () => {
  // fib(n) makes 2·F(n+1) − 1 calls, so its mutator cycles are linear in F(n+1). Two Calgary figures fix the line.
  const [small, large] = [programs[0].mutatorCycles, benchmarks[0].mutatorCycles];
  const [f21, f31, f34] = [10946, 1346269, 5702887];
  const expected = small + ((large - small) / (f31 - f21)) * (f34 - f21);
  const report = run(assemble(objectCode("fib")), { args: ["33"] });
  expect(expected).toBeGreaterThan(2 ** 32);
  expect(report).toMatchObject({
    result: "3524578",
    mutatorCycles: expected,
    cycles: expected + report.gcCycles,
  });
});

test("a cycle limit beyond 2^32 stops at that cycle", () => {
  const maxCycles = 2 ** 32 + 12345;
  const report = run(assemble(objectCode("fib")), { args: ["40"], maxCycles });
  expect(report).toMatchObject({ status: "cycle-limit", cycles: maxCycles, result: null });
});

test("counts stay exact past 2^32 cycles", () => {
  const profiler = new Profiler(assemble(objectCode("fib")), { args: ["33"] });
  profiler.run();
  const [report, { opcodes, microroutines }] = [profiler.report(), profiler.profile()];
  const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);
  expect(report.mutatorCycles).toBeGreaterThan(2 ** 32);
  expect([sum(opcodes, "cycles"), sum(microroutines, "cycles")]).toEqual([report.cycles, report.cycles]);
});

test("tuned takes 1.4 times fewer cycles on the benchmarks, and pauses 5 times less", () => {
  const gains = benchmarks.map(({ program, args, result, instructions }) => {
    const [slow, fast] = [calgary, tuned].map((microcode) =>
      run(assemble(objectCode(program)), { args, microcode }),
    );
    expect(fast).toMatchObject({ result, instructions });
    return slow.cycles / fast.cycles;
  });
  expect(geometricMean(gains)).toBeGreaterThan(1.4);
  const [long, short] = [calgary, tuned].map(
    (microcode) => finish(measure(assemble(objectCode("fib"), { args: ["20"] }), { microcode })).longestPause,
  );
  expect(long / short).toBeGreaterThan(5);
});
