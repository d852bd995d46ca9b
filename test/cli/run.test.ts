import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, SECD, scratch, secd } from "../support/cli.js";

test("the result goes to standard output, and the report to standard error", () => {
  const { status, stdout, stderr } = secd(["run", "-"], { input: "LDC 2 LDC 3 ADD" });
  expect([status, stdout]).toEqual([0, "5\n"]);
  expect(stderr.split("\n").map((line) => line.split(/ {2,}/))).toEqual([
    ["cycles", "98"],
    ["instructions", "4"],
    ["cycles per instruction", "24.5"],
    ["cells allocated", "4"],
    ["collections", "0"],
    ["collector's share", "0.0%"],
    [""],
  ]);
});

test("arguments come from the command line and then from a file", () => {
  const cwd = scratch({ "p.secd": "STOP", more: "(a\n b) ; note\n7" });
  const { stdout } = secd(["run", "p.secd", "--args-file", "more", "-5", "(1 . 2)", "-", "help"], { cwd });
  expect(stdout).toBe("(-5 (1 . 2) - HELP (A B) 7)\n");
});

test("--json prints one object after a fault too", () => {
  const { status, stdout, stderr } = secd(["run", "-", "--json"], { input: "LDC 5\n CAR" });
  expect([status, stderr]).toEqual([1, ""]);
  expect(JSON.parse(stdout)).toMatchObject({
    status: "fault",
    result: null,
    cycles: 43,
    mutatorCycles: 43,
    gcCycles: 0,
    instructions: 2,
    collections: 0,
    cellsAllocated: 1,
    error: { message: "CAR needs a pair, but got the number 5", file: "<stdin>", line: 2, column: 2 },
  });
});

test.each([
  [["--max-cycles", "1,000"], { status: "cycle-limit", cycles: 1000 }],
  [["--heap", "200", "--engine", "reference"], { status: "out-of-memory" }],
])("%j fails with status 1", (flags, expected) => {
  const { status, stdout } = secd(["run", "examples/fib.secd", "25", "--json", ...flags]);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, expected]);
});

test("--wrap wraps", () => {
  expect(secd(["run", "examples/increment.secd", "134217727", "--wrap"]).stdout).toBe("-134217728\n");
});

test.each([
  [[], "name a command"],
  [["rnu"], "did you mean run?"],
  [["run"], "name a file"],
  [["run", "missing.secd"], "cannot read missing.secd: there is no such file"],
  [["run", "examples"], "cannot read examples: it is a folder"],
  [["run", "examples/fib.secd", "(1"], "argument 1:1:1"],
  [["run", "examples/fib.secd", "--heap", "0"], "the heap must be"],
  [["run", "examples/fib.secd", "--heap", "50"], "too large for the heap"],
  [["run", "examples/fib.secd", "--max-cycles", "x"], "--max-cycles needs a whole number"],
  [["run", "examples/fib.secd", "--engine", "slow"], "fast"],
  [["run", "examples/fib.secd", "--fast"], "unknown argument: fast"],
  [["asm", "examples/fib.secd", "--heap", "50"], "too large for the heap"],
  [["asm", "examples/fib.secd", "-o", "missing/fib.img"], "cannot write missing/fib.img"],
  [["disasm", "examples/fib.secd"], "not a SECD image"],
])("secd %j is a bad call", (words, message) => {
  const { status, stdout, stderr } = secd(words);
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(stderr).toMatch(/^error: (?!internal)/);
});

test("an image runs with its own arguments or with new ones, and disassembles", () => {
  const cwd = scratch();
  expect(secd(["asm", join(ROOT, "examples/fib.secd"), "10", "-o", "fib.img"], { cwd }).status).toBe(0);
  expect(secd(["run", "fib.img"], { cwd }).stdout).toBe("55\n");
  expect(secd(["run", "fib.img", "7"], { cwd }).stdout).toBe("13\n");
  expect(secd(["run", "-", "8"], { input: secd(["disasm", "fib.img"], { cwd }).stdout }).stdout).toBe("21\n");
});

test("output never replaces an input, and a failure leaves the old output", () => {
  const cwd = scratch({ "good.secd": "STOP", "bad.secd": "OOPS", args: "1", "old.img": "old" });
  linkSync(join(cwd, "good.secd"), join(cwd, "alias"));
  for (const output of ["./good.secd", "alias", "args"]) {
    expect(secd(["asm", "good.secd", "--args-file", "args", "-o", output], { cwd }).stderr).toMatch(
      /it is an input/,
    );
  }
  expect(secd(["asm", "bad.secd", "-o", "old.img"], { cwd }).status).toBe(2);
  const contents = readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"));
  expect(contents.sort()).toEqual(["1", "OOPS", "STOP", "STOP", "old"]);
});

test("Ctrl-C prints the report so far, and then dies of the signal", async () => {
  // The preload sends the signal once the command listens for it, so nothing here depends on timing.
  const whenListening = `process.on("newListener", (name) => name === "SIGINT" && setTimeout(() => process.kill(process.pid, name), 50))`;
  const preload = `data:text/javascript,${encodeURIComponent(whenListening)}`;
  const child = spawn(
    process.execPath,
    ["--import", preload, SECD, "run", "examples/fib.secd", "39", "--json", "--engine", "reference"],
    { cwd: ROOT },
  );
  const [output, [, signal]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  const report = JSON.parse(output.join(""));
  expect([signal, report.status, report.cycles > 0]).toEqual(["SIGINT", "interrupted", true]);
});
