import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inShell, ROOT, scratch, secd } from "../support/cli.js";

const COMMANDS = Array.from(secd(["--help"]).stdout.matchAll(/^secd ([a-z]+) {2}/gm), ([, name]) => name);

/** These need something at the other end, which their own tests give them. */
const NEED_A_PEER = ["board", "lsp"];

test("the help lists each file of cli/commands", () => {
  const files = readdirSync(join(ROOT, "cli/commands"));
  expect(COMMANDS.map((name) => `${name}.ts`).sort()).toEqual(files.sort());
});

test.each(COMMANDS.filter((name) => !NEED_A_PEER.includes(name)))(
  "secd %s has help, with an example that works",
  (name) => {
    const [, example] = /Example:\n +(.*)/.exec(secd([name, "--help"]).stdout);
    const cwd = scratch();
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
    // The lab would serve until it was stopped.
    const script = `secd asm examples/fib.secd 5 -o fib.img\n${example}${name === "lab" ? " -o site" : ""}`;
    expect(inShell(script, cwd).status).toBe(0);
  },
);

test.each([
  ["secd he", ["heap"]],
  ["secd run --max", ["--max-cycles"]],
  ["secd run --engine r", ["reference"]],
  ["secd run exam", [""]],
])("bash completes %s, by the line in the help, and without what macOS's bash lacks", (line, words) => {
  const script = `export SHELL=/bin/bash; enable -n mapfile readarray compopt source .
    ${secd(["completion", "--help"]).stdout.trim().split("\n").at(-1)}
    COMP_WORDS=(${line}); COMP_CWORD=${line.split(" ").length - 1}
    $(complete -p secd | sed 's/.*-F \\([^ ]*\\).*/\\1/'); printf '%s\\n' "\${COMPREPLY[@]}"`;
  expect(inShell(script, ROOT).stdout.trim().split("\n")).toEqual(words);
});

test.each([
  ["run --heap 0", /the heap must be a whole number of cells from 1 to 16,777,216, not 0/],
  ["run --heap 17M", /the heap must be/],
  ["run --heap", /not enough arguments following: heap/],
  ["run --max-cycles x", /--max-cycles needs a whole number, but got "x"/],
  ["run --max-cycles=-1", /--max-cycles needs a whole number/],
  ["run --fast", /unknown argument: fast/],
  ["run --no-microcode", /microcode/],
  ["run --microcode tunde", /cannot read tunde.*did you mean tuned/s],
  ["run --engine slow", /invalid values/],
  ["gc --sweep 4k..1k", /a rising range/],
  ["lab --port 70000", /a port is a number up to 65535/],
  ["verilog -o package.json", /cannot make the folder package.json: a file has that name/],
])("%s is refused", (line, message) => {
  const [name, ...flags] = line.split(" ");
  expect(secd([name, "examples/fib.secd", "5", ...flags])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
