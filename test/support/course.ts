import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, scratch } from "./cli.js";
import { marksIn } from "./marking.js";

/** For each exercise, the slip that makes a plausible wrong answer of its solution, and what that then gives. */
const SLIPS = {
  "01-arithmetic": ["a b SUB", "b a SUB", /^-42$/],
  "02-choice": ["a b LEQ SEL (b JOIN) (a JOIN)", "LDC 8", /^8$/],
  "03-clocks": ["(x LDC 2 ADD  x MUL", "(x x MUL  LDC 2 x MUL ADD", /limit of 475 cycles/],
  "04-closures": ["NIL  NIL x CONS f AP  CONS f AP", "NIL x CONS f AP", /^41$/],
  "05-recursion": ["n LDC 0 EQ", "n LDC 1 EQ", /out of memory/],
  "06-tail-calls": ["(LOOP (- N 1) (+ TOTAL N))", "(+ N (LOOP (- N 1) TOTAL))", /out of memory/],
  "07-addresses": ["(CONS I J)", "(CONS J I)", /^\(0 \. 2\)$/],
  "08-compiler": ["(PART 1 E) (COMPILE (PART 2 E)", "(PART 2 E) (COMPILE (PART 1 E)", /LDC 3 LDC 10 SUB/],
  "09-types": [" && first == typeOf b", "", /^Number$/],
  "10-streams": [
    "(IF (= N 1) NIL (TAKE (- N 1) (FORCE (CDR S))))",
    "(TAKE (- N 1) (FORCE (CDR S)))",
    /fault/,
  ],
  "11-conversation": ["(answer (head input) input)", "(answer (quote 0) input)", /0 0 0 bye/],
  "12-faster-join": ["assert branch-frame else no-branch", "", /^wrong/],
  "13-new-instruction": [
    /mem {2}-> x2\n(.*mar {2}-> x2).*(?=car {2}-> x1)/s,
    "mem -> x2\ncar -> y1\n$1\ny1 -> mar\nmem -> car\n",
    /^\(NIL B C\)$/,
  ],
  "14-banff": [/(read\(cdr\)) +assert.*/, "$1", /^wrong/],
  "15-pauses": [
    "(- (HIGHEST N (RANDOM SEED) SEED) SEED)",
    "(LET (- (HIGHEST N S SEED) SEED) (S RANDOM SEED))",
    /a pause of/,
  ],
  "16-collector": ["clear-mark -> mem", "", /mark bit left set/],
};

export const EXERCISES = readdirSync(join(ROOT, "course")).filter((name) => /^\d/.test(name));

/** Proofs and collectors take seconds each. */
export const isSlow = (exercise) =>
  /^submission =/m.test(readFileSync(join(ROOT, "course", exercise, "task.toml"), "utf8"));

export function checkExercise(exercise) {
  const folder = join(ROOT, "course", exercise);
  const [name] = readdirSync(join(ROOT, "course/solutions", exercise));
  const solution = join(ROOT, "course/solutions", exercise, name);
  const [right, slip, gives] = SLIPS[exercise];
  const wrong = join(scratch({ [name]: readFileSync(solution, "utf8").replace(right, slip) }), name);
  expect(readFileSync(join(folder, "README.md"), "utf8")).toContain(`secd test task.toml ${name}\n`);

  const all = marksIn(folder, [solution, name, wrong]);
  expect(all.map(({ passed }) => passed)).toEqual([true, false, false]);
  // The starter and the wrong answer must fail by what they do, and not because they cannot be built.
  expect(all.flatMap(({ cases }) => cases).filter(({ got }) => got === undefined)).toEqual([]);
  expect(all[2].cases.find(({ passed }) => !passed).got).toMatch(gives);
}
