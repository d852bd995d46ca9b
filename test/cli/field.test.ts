import { expect, test } from "vitest";
import { cases } from "../support/cases.js";
import { scratch, secd } from "../support/cli.js";

test.each(cases("field"))("$about", ({ file, text, args, result, exit, says, never }) => {
  const { status, stdout, stderr } = secd(["run", file, ...args], { cwd: scratch({ [file]: text }) });
  expect([status, stdout]).toEqual(result ? [0, `${result}\n`] : [exit ?? 1, ""]);
  if (says) expect(stderr).toMatch(new RegExp(says, "m"));
  if (never) expect(stderr).not.toMatch(new RegExp(never, "m"));
});

test.each([
  [["--wrap=1"], 0],
  [["--wrap=YES"], 0],
  [["--wrap=true"], 0],
  [["--wrap=0"], 1],
  [["--wrap", "--no-wrap"], 1],
  [["--wrap=2"], 2],
  [["-O2"], 2],
])("an overflow with %j exits with %i", (flags, status) => {
  expect(secd(["run", "examples/increment.secd", "134217727", ...flags]).status).toBe(status);
});

test("no switch takes the word after it", () => {
  const { stdout } = secd(["run", "-", "--wrap", "false", "--verify-gc", "true", "help"], { input: "STOP" });
  expect(stdout).toBe("(FALSE TRUE HELP)\n");
});

test.each(["gc", "profile", "heap"])("%s takes the checks of run", (name) => {
  const words = ["examples/fib.secd", "3", "--heap", "200", "--gc-stress", "--verify-gc", "--json"];
  const { collections, cellsAllocated } = JSON.parse(secd([name, ...words]).stdout);
  expect(collections).toBe(cellsAllocated);
});

test("eval --steps shows classic code by name", () => {
  const rows = secd(["eval", "examples/increment.secd", "1", "--steps"]).stdout.split("\n");
  expect(rows[1].trim().split(/ {2,}/)).toEqual([
    "1",
    "LDF",
    "(#<closure increment> (1))",
    "NIL",
    "AP STOP",
    "NIL",
  ]);
});
