import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { checkExercise, EXERCISES, isSlow } from "../support/course.js";

test.each(EXERCISES.filter((exercise) => !isSlow(exercise)))(
  "%s: the solution passes, and the starter and a wrong answer fail",
  checkExercise,
);

test("the course lists each exercise, and its links lead to files", () => {
  const [index, ...texts] = ["", ...EXERCISES].map((folder) => join(ROOT, "course", folder, "README.md"));
  const linksIn = (page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+)[#)]/g), ([, to]) =>
      join(dirname(page), to),
    );
  expect(linksIn(index)).toEqual(expect.arrayContaining(texts));
  expect([index, ...texts].flatMap(linksIn).filter((file) => !existsSync(file))).toEqual([]);
});
