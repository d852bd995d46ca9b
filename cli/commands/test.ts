import { shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { textKinds } from "../../toolchain/languages/index.js";
import { readText } from "../io/files.js";
import { type Output, optionalOutput } from "../io/output.js";
import { stdout } from "../io/standard.js";
import { type HandedIn, markAll } from "../marking/mark.js";
import { marksCsv, marksJson, marksJunit } from "../marking/marks-data.js";
import { marksText } from "../marking/marks-text.js";
import { type ReadTask, readTask } from "../marking/read-task.js";
import { readSubmission } from "../marking/submission.js";
import { printJson } from "../reports/report.js";
import { type Command, command, EXIT, takesValue } from "../usage/command.js";
import { refuseUsage } from "../usage/flags.js";
import { JSON_OUTPUT } from "../usage/options.js";

/** `--csv *.secd` would otherwise write the marks over the first submission. */
function outputFor(flag: string, path: string | undefined): Output | undefined {
  const endings = [".toml", ".img", ...textKinds().flatMap((kind) => kind.endings)];
  if (endings.some((ending) => path?.toLowerCase().endsWith(ending)))
    refuse(
      `--${flag} names the file to write, and ${path} looks like an input`,
      undefined,
      `--${flag} - writes to standard output`,
    );
  return optionalOutput(path);
}

function narrowed(task: ReadTask, only: readonly string[] | undefined): ReadTask {
  if (!only) return task;
  const names = task.cases.map(({ name }) => name);
  for (const name of only)
    if (!names.includes(name))
      refuse(`the task has no case ${shortened(name)}`, undefined, ...suggestion(name, names));
  return { ...task, cases: task.cases.filter(({ name }) => only.includes(name)) };
}

async function handIn(file: string): Promise<HandedIn> {
  const submission =
    file === "-" ? { path: file, text: await readText(file) } : orRefusal(() => readSubmission(file));
  return { file, submission };
}

export const test: Command = command({
  name: "test",
  operands: "TASK SUBMISSION…",
  summary: "Mark programs, microprograms or collectors against a task",
  example: "echo 'case = [{ args = [10], result = 55 }]' | secd test - examples/fib.secd",
  options: {
    only: { ...takesValue("Try only the case with this name; may be repeated"), array: true },
    ...JSON_OUTPUT,
    csv: takesValue("Write a row for each submission to this file"),
    junit: takesValue("Write JUnit's XML to this file"),
  },
  async action([path, ...files], flags) {
    if (path === undefined || files.length === 0)
      refuseUsage("name a task, and then at least one submission");
    const task = narrowed(await readTask(path), flags.only);
    const handedIn: HandedIn[] = [];
    for (const file of files) handedIn.push(await handIn(file));
    const csv = outputFor("csv", flags.csv);
    const junit = outputFor("junit", flags.junit);
    const printed = [flags.json, csv?.isStandard, junit?.isStandard].filter(Boolean).length;
    if (printed > 1) refuse("only one of --json, --csv and --junit can have standard output");

    const marks = await markAll(task, handedIn);
    await csv?.finish(marksCsv(marks));
    await junit?.finish(marksJunit(task.name, marks));
    if (flags.json) printJson(marksJson(task.name, marks));
    if (printed === 0) stdout.write(marksText(marks));
    return marks.every(({ passed }) => passed) ? EXIT.success : EXIT.failed;
  },
});
