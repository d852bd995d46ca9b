import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTask } from "../../cli/marking/read-task.js";
import { ROOT, secd } from "../support/cli.js";
import { folderOf, LOOP, marks, verdicts } from "../support/marking.js";

const FIXTURE = readFileSync(join(ROOT, "test/fixtures/task-v1.toml"), "utf8");
const DIVIDE = { "divide.lisp": "(LAMBDA (A B) (DIV A B))" };

test("the first format still reads", () => {
  const [right, wrong] = marks(FIXTURE, { ...DIVIDE, "rest.lisp": "(LAMBDA (A B) (REM A B))" });
  expect(right).toMatchObject({ passed: true, points: 8.5, maxPoints: 8.5 });
  expect(wrong).toMatchObject({ passed: false, points: 2.5 });
  expect(wrong.cases[2]).toMatchObject({ name: "from the reference", expected: "14", got: "2" });
});

test.each([
  ["a byte-order mark", `\ufeff${FIXTURE}`],
  ["CRLF", FIXTURE.replaceAll("\n", "\r\n")],
  ["both, in UTF-16", Buffer.from(`\ufeff${FIXTURE.replaceAll("\n", "\r\n")}`, "utf16le")],
])("a task saved with %s reads the same", async (_, saved) => {
  const cwd = folderOf({ ...DIVIDE, "plain.toml": FIXTURE, "saved.toml": saved });
  const { cases } = await readTask(join(cwd, "saved.toml"));
  expect(cases).toHaveLength(5);
  expect(cases).toEqual((await readTask(join(cwd, "plain.toml"))).cases);
});

test("an integer with no quotes keeps all its digits", async () => {
  const cwd = folderOf({
    "task.toml": "[[case]]\nargs = [-12345678901234567890123, 0x10, 1_000]\nresult = 1",
  });
  const { cases } = await readTask(join(cwd, "task.toml"));
  expect(cases[0].args).toEqual(["-12345678901234567890123", "16", "1000"]);
});

const CASE = "[[case]]\nresult = 1\n";
const MICRO = 'submission = "microprogram"\n';

test.each([
  ["[[case]]\nreslut = 1", "2:1", /unknown key reslut.*did you mean result/s],
  ["\ufeff[[case]]\r\n  max_cycles = 1", "2:3", /did you mean max-cycles/],
  [`${CASE}longestPause = 1`, "3:1", /here it is called max-pause/],
  ["[[cases]]\nresult = 1", "1:3", /unknown key cases/],
  [`${CASE}[case.limits]\nheap = 1`, "3:2", /unknown key case.limits/],
  [`${CASE}reference = "p.secd"`, "3:1", /belongs at the top/],
  [`${CASE}vcd = "out"`, "3:1", /unknown key vcd/],
  [`${CASE}__proto__ = 1`, "3:1", /unknown key __proto__/],
  [`${CASE}result = 2`, "3:1", /not TOML/],
  ['[[case]]\nresult = "1', "2:12", /not TOML/],
  ["heap = 400", "", /has no cases/],
  ["case = []", "", /has no cases/],
  ["case = [1]", "1:9", /case needs a table/],
  ["[[case]]\nmax-cycles = 5", "1:3", /expects nothing/],
  ['[[case]]\nresult = ""', "2:10", /more than an empty text/],
  ["[[case]]\nresult = [1]", "2:10", /a text in quotes/],
  [`${CASE}args = "1 2"`, "3:8", /args needs a list/],
  [`includes = ["calgary.mc"]\n${CASE}`, "1:1", /only microcode has an .include/],
  [`${MICRO}includes = ["calgary"]\nprove = "JOIN"`, "2:13", /names of built-in files/],
  [`${CASE}fault = true`, "3:1", /both result and fault/],
  [`heap = 0\n${CASE}wrap = true`, "1:8", /the heap must be/],
  [`${CASE}max-cycles = -1`, "3:14", /^max-cycles needs a whole number/],
  [`${CASE}max-cells = 1.5`, "3:13", /needs a whole number/],
  [`${CASE}points = nan`, "3:10", /a number from 0 up/],
  [`${CASE}timeout = 0`, "3:11", /above 0/],
  [`${CASE}wrap = "yes"`, "3:8", /true or false/],
  [`${CASE}chip = "bannf"`, "3:8", /^chip is calgary or banff/],
  [`${CASE}stream = true\nboot = true`, "4:8", /mutually exclusive/],
  [`${CASE}collector = "copyng"`, "3:13", /did you mean copying/],
  [`${CASE}args-file = "none"`, "3:13", /cannot read/],
  [`reference = "none.secd"\n${CASE}`, "1:13", /cannot read/],
  [`${CASE}program = "p.secd"`, "3:1", /submission = "microprogram"/],
  [`submission = "chip"\n${CASE}`, "1:14", /"program", "microprogram" or "collector"/],
  [`${MICRO}${CASE}`, "2:3", /needs a program/],
  [`${MICRO}microcode = "tuned"\nprove = "JOIN"`, "2:1", /what is handed in/],
  ['prove = ["JOIN"]', "1:1", /only microcode can be proved/],
  [`${MICRO}prove = ["JOIN"]\nmax-cycles = 9`, "3:1", /is for cases, and there are none/],
  [`${MICRO}prove = ["DUP"]`, "2:10", /must say what it should do/],
  [`${MICRO}[[prove]]\ninstruction = "DUP"\nrules = ["s e c d -> x e c d"]`, "4:10", /x/],
  [`${MICRO}[[prove]]\ninstruction = "CAR"\nrules = ["s e c d -> s e c d"]`, "4:1", /is built in/],
])("%j is refused at %j", async (text, at, words) => {
  const cwd = folderOf({ "task.toml": text, "p.secd": "LDC 1" });
  const { message, notes, place } = await readTask(join(cwd, "task.toml")).catch((error) => error.diagnostic);
  expect([message, ...notes].join("\n")).toMatch(words);
  expect(place ? `${place.line}:${place.column}` : "").toBe(at);
});

test("a task that nests very deep is refused", async () => {
  const cwd = folderOf({ "task.toml": `case = ${"[".repeat(50_000)}${"]".repeat(50_000)}` });
  await expect(readTask(join(cwd, "task.toml"))).rejects.toThrow(/nest too deep/);
});

test.each([
  ["faults", "LDC 1 CAR", /CAR needs a pair.*task.toml:2:3.*say so with fault/s],
  ["cannot be built", "LDC", /no result for this case.*ref.secd:1:1/s],
  ["never ends", LOOP, /limit of 100,000,000/],
])("a reference that %s is the task's mistake", (_, text, words) => {
  const cwd = folderOf({ "task.toml": 'reference = "ref.secd"\n[[case]]', "ref.secd": text });
  expect(secd(["test", "task.toml", "ref.secd"], { cwd })).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(words),
  });
});

test("a reference stands only for results, so it may be slow and in another language", () => {
  const task =
    'reference = "slow.lisp"\nlang = "secd"\nmax-cycles = 100\nmax-cells = 3\ncase = [{ args = [5] }, { args = [6] }]';
  const all = marks(task, { "a.secd": "CAR", "b.secd": "LDC 5" }, { "slow.lisp": "(LAMBDA (X) (ADD X 0))" });
  expect(all.map(verdicts)).toEqual([
    [true, true],
    [true, false],
  ]);
});
