import { test } from "vitest";
import { checkExercise, EXERCISES, isSlow } from "../support/course.js";

test.each(EXERCISES.filter(isSlow))(
  "%s: the solution passes, and the starter and a wrong answer fail",
  checkExercise,
);
