import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inShell, ROOT, secd } from "../support/cli.js";
import { folderOf, LOOP, marks, marksIn, verdicts } from "../support/marking.js";
import { testWith } from "../support/tools.js";

const ONE = "[[case]]\nresult = 1\n";
const problemOf = ({ cases: [{ got, error }] }) => got ?? error.message;

test("each limit lets a run reach it, and no more", () => {
  const cwd = folderOf({ "p.secd": readFileSync(join(ROOT, "examples/fib.secd")) });
  const run = JSON.parse(secd(["gc", "p.secd", "10", "--heap", "400", "--json"], { cwd }).stdout);
  const longestPause = Number(
    /longest pause +(\S+)/
      .exec(secd(["gc", "p.secd", "10", "--heap", "400"], { cwd }).stdout)[1]
      .replace(",", ""),
  );
  const limits = { "max-cycles": run.cycles, "max-cells": run.cellsAllocated, "max-pause": longestPause };
  const cases = Object.entries(limits).flatMap(([key, most]) =>
    [most, most - 1].map((limit) => `[[case]]\n${key} = ${limit}\n`),
  );
  const [mark] = marks(`heap = 400\nargs = [10]\nresult = 55\n${cases.join("")}`, {
    "p.secd": readFileSync(join(cwd, "p.secd")),
  });
  expect(verdicts(mark)).toEqual([true, false, true, false, true, false]);
});

test("a fault is one of the run, and the one that is asked for", () => {
  const asked = [
    "true",
    '"division-by-zero"',
    '"Division by zero"',
    '"overflow"',
    '"out-of-memory"',
    "false",
  ];
  const all = marks(
    `heap = 100\nmax-cycles = 100000\n${asked.map((fault) => `[[case]]\nfault = ${fault}\n`).join("")}`,
    {
      "zero.secd": "LDC 1 LDC 0 DIV",
      "deep.lisp": "(LETREC (F 1) (F LAMBDA (N) (CONS N (F N))))",
      "fine.secd": "LDC 1",
      "loop.secd": LOOP,
      "typo.secd": "LDX 1",
    },
  );
  expect(all.map((mark) => asked.filter((_, at) => verdicts(mark)[at]))).toEqual([
    asked.slice(0, 3),
    [asked[4]],
    ["false"],
    [],
    [],
  ]);
});

test("a fault's name is not looked for in a message, though other words are", () => {
  const all = marks(
    'case = [{ fault = "overflow" }, { fault = "out-of-memory" }, { fault = "needs a pair" }]',
    {
      "real.secd": "LDC 100000000 LDC 9 MUL",
      "quoting.secd": "LDC OVERFLOW-OUT-OF-MEMORY CAR",
    },
  );
  expect(all.map(verdicts)).toEqual([
    [true, false, false],
    [false, false, true],
  ]);
});

test("a wrong collection is not the fault that a case asks for", () => {
  const exercise = join(ROOT, "course/16-collector");
  const task = `submission = "collector"\nprogram = "churn.lisp"\nargs = [20, 10]\nheap = 500
    case = [{ fault = true }, { fault = "wrong" }]`;
  const [mark] = marks(
    task,
    { "sweep.mc": readFileSync(join(exercise, "sweep.mc")) },
    { "churn.lisp": readFileSync(join(exercise, "churn.lisp")) },
  );
  expect(problemOf(mark)).toMatch(/collection 1 is wrong/);
  expect(verdicts(mark)).toEqual([false, false]);
});

test("a result is told from output", () => {
  const [mark] = marks("case = [{ output = 7 }]", { "p.secd": "LDC 7" });
  expect(mark.cases[0]).toMatchObject({ expected: "the output 7", got: "no output, and the result 7" });
});

test("runs that stop in the same way have their notes once", () => {
  const cwd = folderOf({ "task.toml": ONE + ONE, "p.secd": "LDC 1 CAR" });
  const { stdout } = secd(["test", "task.toml", "p.secd"], { cwd });
  const count = (words) => stdout.split(words).length - 1;
  expect(["CAR needs a pair", "repeat", "at cycle"].map(count)).toEqual([2, 2, 1]);
});

test("--only picks cases by name, and refuses a name that none has", () => {
  const task = 'result = 1\ncase = [{}, { name = "wrong", result = 2 }, { name = "last" }]';
  const cwd = folderOf({ "task.toml": task, "p.secd": "LDC 1" });
  const only = (...names) =>
    secd(["test", ...names.flatMap((name) => ["--only", name]), "task.toml", "p.secd"], { cwd });
  expect(only("case 1", "last")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("2 of 2 cases"),
  });
  expect(only("lsat")).toMatchObject({ status: 2, stderr: expect.stringContaining("did you mean last") });
});

test("one task serves every language, and with lang only one", () => {
  const files = {
    "a.secd": "CAR LDC 1 ADD",
    "b.lisp": "(LAMBDA (X) (ADD X 1))",
    "c.lam": "\\x. x + 1",
    "d.lso": "(lambda (x) (add x (quote 1)))",
    "e.img": secd(["asm", "-"], { input: "CAR LDC 1 ADD" }).stdout,
  };
  const all = marks('args = [4]\ncase = [{ result = 5 }, { result = 5, lang = "secd" }]', files);
  expect(all.map(verdicts)).toEqual([[true, true], ...Array(4).fill([true, false])]);
});

test("the command of a case repeats it, from files that are beside the task", () => {
  const task = `case = [
    { args = ["-x", "(it's $HOME)"], result = 1, lang = "secd", args-file = "more" },
    { args = ["données.lib"], input = "b\\n\\tc\\u001b", stream = true, output = "" }]`;
  const echo = "(lambda (input) input)";
  const cwd = folderOf({
    "t/task.toml": task,
    "t/more": "Z",
    "t/données.lib": "a",
    "-o 'n'.secd": "STOP",
    "e.lso": echo,
  });
  const [first, second] = marksIn(cwd, ["-o 'n'.secd", "e.lso"], "t/task.toml");
  expect(first.cases[0].got).toMatch(/^\(-X .*\$HOME\) Z\)$/);
  expect(inShell(first.cases[0].command, cwd).stdout).toBe(`${first.cases[0].got}\n`);
  expect(second.cases[1].got).toBe("the output a b \tc\x1b");
  expect(inShell(second.cases[1].command, cwd).stdout).toBe("a b \tc\x1b ");
});

testWith(["mkfifo"], "a bad submission fails alone", () => {
  const cwd = folderOf({
    "task.toml": ONE,
    "loop.secd": LOOP,
    "flood.lso": `(letrec s (s cons (quote ${"x".repeat(500)}) s))`,
    "vast.lisp": "(LETREC (F 60) (F LAMBDA (N) (IF (= N 0) 0 (LET (CONS X X) (X F (- N 1))))))",
    "empty.secd": " \n",
    "binary.secd": Buffer.from([0, 0, 0, 1, 255]),
    "huge.secd": "",
    "folder.secd/inside": "",
    "good.secd": "LDC 1",
  });
  truncateSync(join(cwd, "huge.secd"), 2 ** 30);
  execFileSync("mkfifo", [join(cwd, "pipe.secd")]);
  symlinkSync("ring.secd", join(cwd, "ring.secd"));
  const problems = {
    "loop.secd": /limit of 100,000,000 cycles/,
    "flood.lso": /^more than [\d,]+ characters of output$/,
    "vast.lisp": /^\(.{998}…$/,
    "empty.secd": /is empty/,
    "binary.secd": /not a text file/,
    "huge.secd": /larger than 4 MiB/,
    "folder.secd": /it is a folder/,
    "pipe.secd": /not an ordinary file/,
    "ring.secd": /in a circle/,
    "missing.secd": /no such file/,
    "good.secd": /^1$/,
  };
  const all = marksIn(cwd, Object.keys(problems));
  expect(all.map(problemOf)).toEqual(
    Object.values(problems).map((problem) => expect.stringMatching(problem)),
  );
  expect(all.filter(({ passed }) => passed).map(({ file }) => file)).toEqual(["good.secd"]);
  expect(inShell(all[0].cases[0].command, cwd).stderr).toMatch(problems["loop.secd"]);
});

test("the clock stops what cycles do not, and the next case is still tried unless the build was at fault", () => {
  const [slow] = marks("fault = false\ncase = [{ max-cycles = 1e15, timeout = 2 }, { max-cycles = 50 }]", {
    "loop.secd": LOOP,
  });
  expect(slow.cases.map(({ error }) => error.message)).toEqual([
    "it took more than 2 seconds",
    "the run reached its limit of 50 cycles",
  ]);
  expect(slow.cases[0].command).toBe("secd test task.toml loop.secd --only 'case 1'");
  const [large] = marks("fault = false\ncase = [{ timeout = 0.01 }, {}]", {
    "large.secd": "LDC 1 ".repeat(400_000),
  });
  expect(large.cases.map(({ error }) => error.message)).toEqual(
    Array(2).fill("building it took more than 0.01 seconds"),
  );
});

const MICROPROGRAM = `submission = "microprogram"\nprogram = "p.secd"\n${ONE}`;

test("an include reaches its own folder and the built-in files, and nothing else", () => {
  const whole = '.include "calgary.mc"\n';
  const elsewhere = folderOf({ "answer.mc": whole });
  const reaching = {
    up: "../answer.mc",
    root: join(elsewhere, "answer.mc"),
    link: "link.mc",
    through: "out/answer.mc",
    twin: "../own-twin/x.mc",
    far: "parts/far.mc",
    near: "parts/near.mc",
  };
  const names = Object.keys(reaching).map((name) => `own/${name}-main.mc`);
  const others = {
    "own-twin/x.mc": whole,
    "own/parts/far.mc": '.include "../../answer.mc"',
    "own/parts/near.mc": '.include "../x.mc"',
    "own/x.mc": whole,
  };
  const home = folderOf({
    "task.toml": MICROPROGRAM,
    "p.secd": "LDC 1",
    "answer.mc": whole,
    ...others,
    ...Object.fromEntries(Object.values(reaching).map((path, at) => [names[at], `.include "${path}"`])),
  });
  symlinkSync("../answer.mc", join(home, "own/link.mc"));
  symlinkSync("..", join(home, "own/out"));
  const all = marksIn(home, names);
  expect(all.map(problemOf)).toEqual([...Array(6).fill(expect.stringMatching(/^cannot find/)), "1"]);
  expect(all[0].cases[0].error).toMatchObject({
    line: 1,
    notes: [expect.stringMatching(/only its own folder/)],
  });
  expect(inShell(all[0].cases[0].command, home).stdout).toContain("cannot find ../answer.mc");
});

test("a task may say which built-in files can be included", () => {
  const tuned = '.include "TUNED.mc"';
  const submissions = {
    "plain/m.mc": '.include "calgary.mc"',
    "own/m.mc": '.include "tuned.mc"',
    "direct/m.mc": tuned,
    "inner/m.mc": '.include "part.mc"',
    "itself/TUNED.mc": tuned,
  };
  const others = { "p.secd": "LDC 1", "own/tuned.mc": '.include "calgary.mc"', "inner/part.mc": tuned };
  const all = marks(`includes = ["calgary.mc"]\n${MICROPROGRAM}`, submissions, others);
  expect(all.map(problemOf)).toEqual(["1", "1", ...Array(3).fill(expect.stringMatching(/may not include/))]);
});

test("a microprogram cannot choose its chip, be taken for a built-in one, or loop for ever", () => {
  const all = marks(
    `max-cycles = 1e6\n${MICROPROGRAM}`,
    {
      "fast.mc": '.include "banff.mc"',
      tuned: "nonsense",
      "loop.mc": '.include "calgary.mc"\n.replace ldc\nldc: jump ldc\n.end',
    },
    { "p.secd": "LDC 1" },
  );
  expect(all.map(problemOf)).toEqual([
    expect.stringMatching(/for banff, not for calgary/),
    expect.any(String),
    expect.stringMatching(/limit of 1,000,000/),
  ]);
  expect(all[1].cases[0]).toMatchObject({
    passed: false,
    command: expect.stringContaining("--microcode ./tuned"),
  });
});

const NAMES = ['=1+1,"x".secd', "<b>&\x1b[2J\n\ufffe.secd"];
const NAMED = {
  "task.toml": '[[case]]\nname = "@a,\\"]]>\\u0007"\noutput = "x"\nlang = "oxford"',
  ...Object.fromEntries(NAMES.map((name) => [name, "(quote </failure>\x1b[31m)"])),
};

test("names and output stay text in the terminal and in CSV", () => {
  const cwd = folderOf(NAMED);
  for (const names of [NAMES, NAMES.slice(1)]) {
    const { stdout } = secd(["test", "task.toml", ...names], { cwd });
    expect(stdout).toContain("<b>&\\u{1b}[2J\\u{a}");
    expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
  expect(secd(["test", "task.toml", NAMES[0], "--csv", "-"], { cwd }).stdout.split("\n")).toEqual([
    'file,passed,points,maxPoints,"\'@a,""]]>\\u{7}",firstFailure',
    '"\'=1+1,""x"".secd",false,0,1,0,"\'@a,""]]>\\u{7}: expected the output x, got the output </failure>\\u{1b}[31m"',
    "",
  ]);
});

testWith(["python3"], "another reader finds them as text in the XML", () => {
  const cwd = folderOf(NAMED);
  expect(secd(["test", "task.toml", ...NAMES, "--junit", "marks.xml"], { cwd }).status).toBe(1);
  const script = `import json, xml.etree.ElementTree as tree
root = tree.parse("marks.xml").getroot()
print(json.dumps([root.get("failures"), [[suite.get("name"), suite[0].get("name"), suite[0][0].text] for suite in root]]))`;
  const story = expect.stringContaining("the output </failure>\\u{1b}[31m\n");
  expect(JSON.parse(execFileSync("python3", ["-c", script], { cwd, encoding: "utf8" }))).toEqual([
    "2",
    [NAMES[0], "<b>&\\u{1b}[2J\\u{a}\ufffd.secd"].map((name) => [name, '@a,"]]>\\u{7}', story]),
  ]);
});

test.each([
  ["--csv task", /it is an input/],
  ["--csv program", /it is an input/],
  ["--junit handed-in", /it is an input/],
  ["--csv part", /it is an input/],
  ["--csv other.mc", /looks like an input/],
  ["--csv same --junit same", /two outputs/],
  ["--csv - --json", /only one of/],
])("%s is refused, and changes no file", (flags, message) => {
  const files = {
    task: MICROPROGRAM.replace("p.secd", "program"),
    program: "LDC 1",
    "handed-in": '.include "part"',
    part: '.include "calgary.mc"',
    "other.mc": "; mine",
  };
  const cwd = folderOf(files);
  expect(secd(["test", "task", "handed-in", ...flags.split(" ")], { cwd })).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(
    Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")])),
  ).toEqual(files);
});
