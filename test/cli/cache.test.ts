import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { grouped } from "../../base/wording.js";
import { assemble, run } from "../../index.js";
import { example } from "../support/cases.js";
import { ROOT, scratch, secd } from "../support/cli.js";

const FIB = [join(ROOT, "examples/fib.secd"), "12", "--cache", "256:8:2"];
const countsWith = (options) =>
  run(assemble(example("fib.secd")), { args: ["12"], cache: { cells: 256, line: 8, ways: 2 }, ...options })
    .cache;

const COMMANDS = ["run", "gc", "gc --mmu", "profile", "compare", "compare --mmu"];

test.each(COMMANDS)("%s shows the misses, and has them in its JSON", (command) => {
  const words = [...command.split(" "), ...FIB, "--heap", "1k"];
  const cache = countsWith({ heap: 1024 });
  const json = JSON.parse(secd([...words, "--json"]).stdout);
  const { stdout, stderr } = secd(words);
  expect((json.runs?.[0] ?? json).cache).toEqual(cache);
  expect(stdout + stderr).toMatch(/misses/);
  expect(stdout + stderr).toContain(` ${grouped(cache.misses)}`);
});

test("a sweep has the misses in its table, its rows and its chart", () => {
  const cwd = scratch();
  const { stdout } = secd(["gc", ...FIB, "--sweep", "1k..2k", "--csv", "a.csv", "--svg", "a.svg"], { cwd });
  const { accesses, misses, gcMisses } = countsWith({ heap: 2048 });
  expect(stdout).toMatch(new RegExp(`cache misses\n.*^ *2,048 .* ${grouped(misses)}$`, "ms"));
  expect(readFileSync(join(cwd, "a.csv"), "utf8")).toMatch(
    new RegExp(`,accesses,misses,gcMisses\\s.*^2048,.*,${accesses},${misses},${gcMisses}\\s*$`, "ms"),
  );
  expect(readFileSync(join(cwd, "a.svg"), "utf8")).toContain("cache misses against the size of the heap");
});

test("a sweep of several machines has a table of cycles, and then one of misses", () => {
  const collectors = ["copying", "counting"];
  const flags = collectors.flatMap((collector) => ["--collector", collector]);
  const { stdout } = secd(["gc", ...FIB, "--sweep", "1k..2k", ...flags]);
  const misses = collectors.map((collector) => grouped(countsWith({ heap: 2048, collector }).misses));
  expect(stdout).toMatch(new RegExp(`^cycles\n.*\ncache misses\n.*\n2,048 +${misses.join(" +")}\n$`, "s"));
});

test.each([
  ["run", "1k:", /needs CELLS\[:LINE\[:WAYS\]\]/],
  ["run", "1k:4:2:1", /needs CELLS/],
  ["gc --sweep 1k..2k", "1000", /power of two, not 1000/],
])("secd %s refuses --cache %s", (command, shape, reason) => {
  const { status, stderr } = secd([...command.split(" "), FIB[0], "3", "--cache", shape]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
});
