import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { ROOT, SECD, scratch, secd } from "../support/cli.js";

const FIB = [join(ROOT, "examples/fib.secd"), "15"];

test.each([["run"], ["profile"], ["heap"], ["gc"], ["gc", "--sweep", "1k..2k"], ["verify"]])(
  "%s takes an exported table",
  (...words) => {
    const cwd = scratch();
    secd(["microcode", "export", "tuned", "-o", "rom"], { cwd });
    const cyclesWith = (name) =>
      secd([...words, ...FIB, "--json", "--microcode", name], { cwd })
        .stdout.match(/"cycles": \d+/g)
        // The last level of verify is another chip's.
        .at(words[0] === "verify" ? -2 : -1);
    expect(cyclesWith("rom")).toBe(cyclesWith("tuned"));
    expect(cyclesWith("rom")).not.toBe(cyclesWith("calgary"));
  },
);

test("includes are found beside the file, may loop, and are never overwritten", () => {
  const cwd = scratch();
  mkdirSync(join(cwd, "mine"));
  writeFileSync(join(cwd, "mine/calgary.mc"), '.include "calgary.mc"\n.include "more.mc"');
  writeFileSync(
    join(cwd, "mine/more.mc"),
    '.include "./calgary.mc"\n.instruction 200 nothing\nnothing: jump advance',
  );
  const flags = ["--microcode", "mine/calgary.mc"];
  expect(secd(["run", "-", ...flags], { cwd, input: "LDC 1 NOTHING" }).stdout).toBe("1\n");
  expect(secd(["microcode", "list", ...flags, "-o", "mine/more.mc"], { cwd }).stderr).toMatch(
    /it is an input/,
  );
});

test("compare takes any number of microprograms", () => {
  const { runs } = JSON.parse(
    secd(["compare", "--microcode", "tuned", "--microcode", "calgary", ...FIB, "--json"]).stdout,
  );
  expect(runs.map(({ microcode, result }) => [microcode, result])).toEqual([
    ["tuned", "610"],
    ["calgary", "610"],
  ]);
});

test("Ctrl-C stops a microprogram that loops", async () => {
  const cwd = scratch({ "loop.mc": '.include "calgary.mc"\n.replace join\njump join\n.end' });
  const child = spawn(
    process.execPath,
    [SECD, "run", ...FIB, "--microcode", "loop.mc", "--trace", "micro", "--to", "1"],
    { cwd },
  );
  await once(child.stdout, "data");
  await setTimeout(500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});
