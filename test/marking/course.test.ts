import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { checkExercise, EXERCISES, isSlow } from "../support/course.js";
import { folderOf, marksIn } from "../support/marking.js";

test.each(EXERCISES.filter((exercise) => !isSlow(exercise)))(
  "%s: the solution passes, and the starter and a wrong answer fail",
  checkExercise,
);

test.each([
  ["12-faster-join", "tuned.mc"],
  ["16-collector", "lazy-sweep.mc"],
])("%s is not passed by including %s", (exercise, ready) => {
  const cwd = folderOf({ "mine.mc": `.include "${ready}"` });
  const [{ points, cases }] = marksIn(cwd, ["mine.mc"], join(ROOT, "course", exercise, "task.toml"));
  expect([points, cases[0].error.message]).toEqual([0, `mine.mc may not include ${ready}`]);
});

test("the course lists each exercise, and its links lead to files", () => {
  const [index, ...texts] = ["", ...EXERCISES].map((folder) => join(ROOT, "course", folder, "README.md"));
  const linksIn = (page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+)[#)]/g), ([, to]) =>
      join(dirname(page), to),
    );
  expect(linksIn(index)).toEqual(expect.arrayContaining(texts));
  expect([index, ...texts].flatMap(linksIn).filter((file) => !existsSync(file))).toEqual([]);
});
