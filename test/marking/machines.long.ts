import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { inShell, ROOT, secd } from "../support/cli.js";
import { folderOf, marks, marksIn, verdicts } from "../support/marking.js";

const inProject = (path) => readFileSync(join(ROOT, path), "utf8");

const RULE = "(a . s) e c d -> (a a . s) e c d";
const HEAD = '.include "calgary.mc"\n.instruction 128 DUP\n';
const ROWS =
  "dup: s -> mar\nmem -> car assert pair else too-few-values\ncar -> x1\ns -> x2 call cons\nmar -> s jump advance";

test.each([
  ["the task's", `[[prove]]\ninstruction = "DUP"\nrules = ["${RULE}"]`],
  ["the reference's", 'reference = "right.mc"\nprove = ["dup"]'],
])("an instruction is proved against %s rule, and never its own", (_, task) => {
  const submissions = {
    "right.mc": `${HEAD}.rule ${RULE}\n${ROWS}`,
    "no-rule.mc": `${HEAD}${ROWS}`,
    "easy-rule.mc": `${HEAD}.rule s e c d -> s e c d\ndup: jump advance`,
    "unchanged.mc": '.include "calgary.mc"',
  };
  const cwd = folderOf({ "task.toml": `submission = "microprogram"\n${task}`, ...submissions });
  const all = marksIn(cwd, Object.keys(submissions));
  expect(all.map(({ passed }) => passed)).toEqual([true, true, false, false]);
  expect(all[2].cases[0].error.notes).toContain(`the proof uses the task's .rule ${RULE}`);
  expect(inShell(all[2].cases[0].command, cwd).stdout).toContain(all[2].cases[0].got);
});

test("a proof's limit is on every path, and a bounded one passes only if the task says so", () => {
  const proofs = [
    ['instruction = "SEL", max-cycles = 32', true],
    ['instruction = "SEL", max-cycles = 31', false],
    ['instruction = "ADD", max-cycles = 33', true],
    ['instruction = "LD", max-cycles = 1000', false],
    ['instruction = "UPD"', false],
    ['instruction = "UPD", bounded = true', true],
  ];
  const task = `submission = "microprogram"\nprove = [${proofs.map(([keys]) => `{ ${keys} }`)}]`;
  const [mark] = marks(task, { "m.mc": '.include "calgary.mc"' });
  expect(verdicts(mark)).toEqual(proofs.map(([, passes]) => passes));
});

test("without the solver nothing is marked, since that is no submission's fault", () => {
  const cwd = folderOf({
    "task.toml": 'submission = "microprogram"\nprove = "CAR"',
    "m.mc": '.include "calgary.mc"',
  });
  cpSync(join(ROOT, "dist/bin"), join(cwd, "dist/bin"), { recursive: true });
  const words = ["dist/bin/secd.js", "test", "task.toml", "m.mc", "m.mc"];
  expect(spawnSync(process.execPath, words, { cwd, encoding: "utf8" })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("needs the package z3-solver"),
  });
});

const FIB = { "fib.secd": inProject("examples/fib.secd") };
const COLLECTING =
  'submission = "collector"\nreference = "mark-sweep"\nprogram = "fib.secd"\nargs = [12]\nheap = 2000\n';

test("a collector cannot meet a limit on pauses by calling its sweep the mutator's", () => {
  const honest = inProject("course/solutions/16-collector/sweep.mc");
  const hiding = honest.replace(".phase sweep", ".marks 0 num\n.phase mutator");
  const all = marks(
    `${COLLECTING}verify-gc = false\ncase = [{ max-pause = 8000 }, { max-pause = 20000 }]`,
    { "honest.mc": honest, "hiding.mc": hiding },
    FIB,
  );
  expect(all.map(verdicts)).toEqual([
    [false, true],
    [false, true],
  ]);
  expect(all[1].cases[0].got).toMatch(/in rows that the collector calls no pause/);
});

test.each(CATALOGUES.get("calgary").collectors.filter((name) => name !== "none"))(
  "%s, handed in, has the pause that secd gc gives it",
  (name) => {
    const { stdout } = secd(["gc", "examples/fib.secd", "12", "--heap", "2000", "--collector", name]);
    const longest = Number(/longest pause +(\S+)/.exec(stdout)[1].replace(",", ""));
    const task = `${COLLECTING}case = [{ max-pause = ${longest} }, { max-pause = ${longest - 1} }]`;
    expect(marks(task, { "mine.mc": `.include "${name}.mc"` }, FIB).map(verdicts)).toEqual([[true, false]]);
  },
);
