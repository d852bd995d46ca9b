import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { scratch, secd } from "./cli.js";

/** Assembly that calls itself for ever, in constant space. */
export const LOOP = "DUM NIL LDF (LD (1 . 0) TCALL 0) CONS LDF (LD (0 . 0) TCALL 0) RAP";

/** A scratch folder whose files may be in folders. */
export function folderOf(files) {
  const cwd = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return cwd;
}

/** The submissions in the JSON. The exit status must agree with them. */
export function marksIn(cwd, names, task = "task.toml") {
  const { status, stdout, stderr } = secd(["test", "--json", "--", task, ...names], { cwd });
  expect(stderr).toBe("");
  const { submissions } = JSON.parse(stdout);
  expect(submissions.map(({ file }) => file)).toEqual(names);
  expect(status).toBe(submissions.every(({ passed }) => passed) ? 0 : 1);
  return submissions;
}

export function marks(task, submissions, others = {}) {
  return marksIn(folderOf({ "task.toml": task, ...submissions, ...others }), Object.keys(submissions));
}

export const verdicts = ({ cases }) => cases.map(({ passed }) => passed);
