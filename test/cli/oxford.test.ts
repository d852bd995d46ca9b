import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { inShell, ROOT, SECD, scratch, secd } from "../support/cli.js";
import { testWith } from "../support/tools.js";

const ECHO = "((3 (1 (0 . 0) 24 5) 5))";

testWith(["script"], "through a terminal, each prompt comes before its answer is read", async () => {
  const command = `"${process.execPath}" "${SECD}" run examples/adder.lso --stream`;
  const child = spawn("script", ["-qefc", command, "/dev/null"], { cwd: ROOT });
  onTestFinished(() => child.kill());
  let shown = "";
  child.stdout.on("data", (chunk) => {
    shown += chunk;
  });
  for (const [prompt, answer] of [
    [/^number\? $/, "3"],
    [/total 3 \s+number\? $/, "4"],
    [/total 7 \s+number\? $/, "end"],
  ]) {
    await expect.poll(() => shown, { timeout: 30_000 }).toMatch(prompt);
    child.stdin.write(`${answer}\n`);
  }
  expect([(await once(child, "exit"))[0], shown]).toEqual([0, expect.stringContaining("bye")]);
});

test("an endless stream stops when its reader has seen enough", () => {
  const cwd = scratch({ "ones.lso": "(letrec ones (ones cons (quote 1) ones))" });
  expect(inShell("set -o pipefail; secd run ones.lso | head -c 8", cwd)).toMatchObject({
    status: 0,
    stdout: "( 1 1 1 ",
  });
});

test("arguments are text, files and standard input, in order", () => {
  const cwd = scratch({ "echo.lob": `${ECHO} first`, "data.lso": "(a b" });
  const { stdout, status } = secd(["run", "echo.lob", "data.lso", "-", "c)", "-5"], {
    cwd,
    input: "in\r\nput",
  });
  expect([status, stdout]).toEqual([0, "first ( a b in put c ) -5 "]);
  expect(JSON.parse(secd(["run", "echo.lob", "--json"], { cwd, input: "x" }).stdout)).toMatchObject({
    status: "done",
    output: "first x ",
  });
});

test("a boot runs the first expression, and gives it the rest", () => {
  const cwd = scratch({ "boot.cls": "((25 26 25 26 1 (0 . 0) 21) (done)) a" });
  expect(secd(["run", "boot.cls", "--boot"], { cwd, input: "b" }).stdout).toBe("a b \n");
});

test.each(["profile", "gc", "heap", "verify", "eval"])("secd %s takes an Oxford program", (name) => {
  const { status, stdout } = secd([name, join(ROOT, "examples/lazy-sum.lso"), "10"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/sum|55|live|collection/)]);
});
