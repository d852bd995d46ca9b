import { expect, test } from "vitest";
import { cases } from "../support/cases.js";
import { scratch, secd } from "../support/cli.js";

// Where field.json gives no outcome, the run faults.
const FIELD = cases("field").map((entry) => ({ exit: entry.result ? 0 : 1, ...entry }));

test.each([...FIELD, ...cases("slips")])("$about", (entry) => {
  const { file, text, command = "run", args = [], input, result, exit, prints, says, never } = entry;
  const cwd = scratch({ [file]: text });
  const { status, stdout, stderr } = secd([command, file, ...args], { cwd, input, timeout: 60_000 });
  if (result || exit) expect([status, stdout]).toEqual(result ? [0, `${result}\n`] : [exit, ""]);
  else expect([0, 1, 2]).toContain(status);
  if (prints) expect(stdout).toMatch(new RegExp(prints, "m"));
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

test("compare sets several heaps side by side", () => {
  const words = ["examples/fib.secd", "12", "--json"];
  const { runs } = JSON.parse(secd(["compare", ...words, "--heap", "1k", "--heap", "4k"]).stdout);
  const alone = (heap) => JSON.parse(secd(["run", ...words, "--heap", heap]).stdout).cycles;
  expect(runs.map(({ heap, cycles }) => [heap, cycles])).toEqual([
    [1024, alone("1k")],
    [4096, alone("4k")],
  ]);
});

test.each([
  ["run --heap 1k --heap 4k", /^warning: --heap .* 4k counts, and not 1k/],
  ["compare --max-cycles 1 --max-cycles 1M", /^warning: --max-cycles .* not 1$/m],
  ["gc --chip banff --chip calgary", /^warning: --chip .* not banff/],
  ["run --heap 1k --heap 1k --wrap --no-wrap", /^cycles/],
])("secd %s says what it drops", (line, says) => {
  const { status, stderr } = secd([...line.split(" "), "examples/fib.secd", "3"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(says)]);
});

test("a collector that names its chip needs no --chip", () => {
  const cwd = scratch({ "mine.mc": '.chip banff\n.include "copying.mc"', "a.secd": "LDC 1" });
  const json = (...words) => JSON.parse(secd([...words, "a.secd", "--json"], { cwd }).stdout);
  expect(json("run", "--collector", "mine.mc")).toEqual(json("run", "--chip", "banff"));
  const { runs } = json("compare", "--collector", "compacting", "--collector", "mine.mc");
  expect(runs.map(({ chip }) => chip)).toEqual(["banff", "banff"]);
  expect(secd(["repl"], { cwd, input: ":collector mine.mc" }).stdout).toMatch(/^banff/);
  expect(secd(["run", "a.secd", "--collector", "mine.mc", "--chip", "calgary"], { cwd }).status).toBe(2);
});
