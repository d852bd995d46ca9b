// The slips of someone who has only the installed package and its manual.
import { execSync } from "node:child_process";
import { expect, test } from "vitest";
import { scratch, secd } from "../support/cli.js";
import { testWith } from "../support/tools.js";

const WRONG_DUP = `.include "calgary.mc"
.instruction 128 DUP
.rule (a . s) e c d -> (a a . s) e c d
dup:  s -> mar
      mem -> car  assert pair else too-few-values
      jump advance
`;

testWith(["cp"], "an example that is not in this folder comes with the command that fetches it", () => {
  const cwd = scratch();
  const run = (file) => secd(["run", file, "10"], { cwd });
  expect(run("examples/nothing.secd").stderr).not.toContain("cp -");
  execSync(/cp -Rn .*/.exec(run("examples/fib.secd").stderr)[0], { cwd });
  expect(run("examples/fib.secd").stdout).toBe("55\n");
});

test("a witness can be run just as the report says", () => {
  const cwd = scratch({ "dup.mc": WRONG_DUP });
  const { stdout } = secd(["microcode", "check", "dup.mc"], { cwd });
  const [, program, flags, gives] = /this program +(.*)\n +run with +(.*)\n.*\n +but gives +(.*)/.exec(
    stdout,
  );
  const run = secd(["run", "-", ...flags.split(" ")], { cwd, input: program });
  expect(run.stdout + run.stderr).toContain(gives.replace(/^the fault "|"$/g, ""));
  expect(run.status).not.toBe(2);
});

test.each([
  ["run dup.secd", "--microcode names another microprogram"],
  ["repl dup.img", "dup.img is an image"],
  ["prove dup.mc", "did you mean secd microcode prove?"],
  ["microcode prove dup.mc DUP", "--only names an instruction"],
  ["microcode list misnamed.mc", "start the rows with dup:"],
])("secd %s says what to do", (line, advice) => {
  const misnamed = WRONG_DUP.replace("dup:", "twice:");
  const cwd = scratch({
    "dup.secd": "LDC 1 DUP",
    "dup.img": "{}",
    "dup.mc": WRONG_DUP,
    "misnamed.mc": misnamed,
  });
  expect(secd(line.split(" "), { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
});
