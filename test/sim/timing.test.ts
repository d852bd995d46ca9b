import { describe, expect, test } from "vitest";
import { assemble, run } from "../../index.js";
import { cases, objectCode } from "../support/cases.js";

const { snippets, programs, benchmarks } = cases("timing");

function check({ source, program, args, ...figures }, engine) {
  const report = run(assemble(source ?? objectCode(program)), { args, engine, eager: true });
  expect(report).toMatchObject({ status: "done", ...figures });
}

describe.each(["fast", "reference"])("the Calgary figures on the %s engine", (engine) => {
  test.each(snippets)("$source", (entry) => check(entry, engine));
  test.each(programs)("$program $args", (entry) => check(entry, engine));
});

test.each(benchmarks)("the benchmark $program $args", (entry) => check(entry, "fast"));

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

test.each(["fast", "reference"])("a run that ends on its limit is done, on the %s engine", (engine) => {
  const image = assemble("LDC 2 LDC 3 ADD STOP");
  expect(run(image, { engine, maxCycles: 98 }).status).toBe("done");
  expect(run(image, { engine, maxCycles: 97 }).status).toBe("cycle-limit");
});
