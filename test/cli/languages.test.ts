import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { assemble, verify } from "../../index.js";
import { judge } from "../../toolchain/verify.js";
import { ROOT, SECD, secd } from "../support/cli.js";

test("compiled text runs as its source does", () => {
  const input = secd(["compile", "examples/sort.lam", "[2, 1]"]).stdout;
  expect(secd(["run", "-"], { input })).toEqual(secd(["run", "examples/sort.lam", "[2, 1]"]));
});

test.each([
  [["--fuel", "10"], 0, { status: "done", result: "120" }],
  [["--fuel", "9"], 1, { status: "out-of-fuel", result: null }],
])("eval %j", (flags, status, report) => {
  const outcome = secd(["eval", "examples/factorial.lam", "5", "--json", ...flags]);
  expect([outcome.status, JSON.parse(outcome.stdout)]).toMatchObject([status, report]);
});

test("eval --steps ends quietly when its pipe closes", () => {
  const command = `"${process.execPath}" "${SECD}" eval examples/fib.secd 39 --steps --fuel 1e12 | head -n 3`;
  const { stdout, stderr } = spawnSync("sh", ["-c", command], { cwd: ROOT, encoding: "utf8" });
  expect([stdout.trim().split("\n").length, stderr]).toEqual([3, ""]);
});

test("verify does not count a level that ran out as agreeing", () => {
  const { status, stdout } = secd(["verify", "examples/factorial.lam", "9", "--fuel", "12", "--heap", "80"]);
  expect(stdout).toMatch(
    /small-step.*out of fuel.*big-step.*362880.*fast engine.*out of memory.*incomplete/s,
  );
  expect(status).toBe(0);
  expect(secd(["verify", "examples/fib.secd", "20", "--fuel", "1", "--max-cycles", "9"]).status).toBe(1);
});

test("levels that give different values, or a value and a fault, disagree", () => {
  const [one, two] = ["LDC 1", "LDC 2"].map((text) => verify(assemble(text)).levels);
  expect([judge(one), judge([...one, ...two]), judge([...one, { status: "fault", result: null }])]).toEqual([
    "agree",
    "disagree",
    "disagree",
  ]);
});
