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

test.each(["fast", "reference"])("a run that ends on its limit is done, on the %s engine", (engine) => {
  const image = assemble("LDC 2 LDC 3 ADD STOP");
  expect(run(image, { engine, maxCycles: 98 }).status).toBe("done");
  expect(run(image, { engine, maxCycles: 97 }).status).toBe("cycle-limit");
});
