import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { geometricMean } from "../../bench/statistics.js";
import {
  assemble,
  build,
  compile,
  evaluate,
  readImage,
  run,
  verify,
  withArguments,
  writeImage,
} from "../../index.js";
import { cases, caseText, example, objectCode } from "../support/cases.js";
import { lispProgram } from "../support/lisp-programs.js";
import { MICROPROGRAMS, roomFor } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const lisp = { language: "lisp" };
const { programs, benchmarks } = cases("timing");
const sourceOf = (program) => caseText(`programs/${program}.lisp`);
const runLisp = (text, { heap, ...options } = {}) => run(build(text, { ...lisp, ...options }), { heap });

test.each(programs)("$program compiles to Henderson's code", ({ program, args, ...figures }) => {
  expect(compile(sourceOf(program), { ...lisp, emit: "object" })).toBe(objectCode(program));
  expect(runLisp(sourceOf(program), { args })).toMatchObject(figures);
});

test("the compiler in LispKit compiles itself, and the other programs, to the same code as ours", () => {
  const self = compile(example("compiler.lisp"), { ...lisp, emit: "object" });
  const compiled = (text) => `${run(assemble(self), { args: [text], heap: 16384 }).result}\n`;
  expect(compiled(example("compiler.lisp"))).toBe(self);
  for (const { program } of programs) expect(compiled(sourceOf(program))).toBe(objectCode(program));
  const lazy = "(LAMBDA (X) (FORCE (DELAY X)))";
  expect(compiled(lazy)).toBe("(3 (22 (1 (0 . 0) 23) 24 5) 4 21)\n");
  expect(compile(lazy, { ...lisp, emit: "object" })).toBe(compiled(lazy));
});

describe.each([false, true])("with optimize %s", (optimize) => {
  const spin = "(SPIN LAMBDA (N V) (IF (EQ N 0) V (SPIN (SUB N 1) V)))";

  test.each([
    ["NIL", "NIL"],
    ["T", "T"],
    ["42", "42"],
    ["'(A . B)", "(A . B)"],
    ["(DELAY (SPIN 9 7))", "7"],
  ])("a recipe for %s runs once, with a collection inside it", (value, printed) => {
    const forced = (times, turns) =>
      runLisp(
        `(LETREC (LET ${"(CONS (FORCE R) ".repeat(times)}R${")".repeat(times)}
           (R DELAY (TIMES ${turns} ${value})))
           (TIMES LAMBDA (N V) (IF (EQ N 0) V (TIMES (SUB N 1) (SPIN 20 V)))) ${spin})`,
        { optimize, heap: 700 },
      );
    const work = (times) => forced(times, 10).instructions - forced(times, 0).instructions;
    expect(work(3)).toBe(work(1));
    const { result, collections } = forced(2, 10);
    expect(result).toBe(runLisp(`'(${printed} ${printed} . ${printed})`).result);
    expect(collections).toBeGreaterThan(0);
  });

  test("the first 100 primes come from an infinite stream", () => {
    const isPrime = (n) => Array.from({ length: n - 2 }, (_, at) => n % (at + 2)).every(Boolean);
    const primes = Array.from({ length: 540 }, (_, at) => at + 2).filter(isPrime);
    expect(primes).toHaveLength(100);
    expect(runLisp(example("primes.lisp"), { optimize, args: ["100"] }).result).toBe(`(${primes.join(" ")})`);
  });

  test.each([
    ["(ADD 1 2)", [], "3"],
    ["(let ((x 1) (y 2)) (- x y))", [], "-1"],
    ["(letrec ((f (lambda (n) (if (<= n 0) 1 (* n (f (- n 1))))))) (f 5))", [], "120"],
    ["(lambda (n) (letrec ((f (lambda (i) (+ i 1)))) (f n)))", ["4"], "5"],
    ["(lambda (x) (let ((f (lambda (a) a)) (x 2)) (f x)))", ["1"], "2"],
    ["(let () 7)", [], "7"],
    ["(LET ((F 1) (F 2)) (F LAMBDA (X) (LAMBDA (G) X)))", [], "1"],
    ["(LET ((K 3)) (K LAMBDA (X) (LAMBDA () X)))", [], "3"],
    ["(cons (head '(a b)) (tail ’(c d)))", [], "(A D)"],
    ["(LAMBDA (F T) (CONS F (CONS T NIL)))", ["1", "2"], "(1 2)"],
    ["(LET (HEAD 4) (HEAD LAMBDA (X) (ADD X X)))", [], "8"],
    ["(LAMBDA (X X) X)", ["1", "2"], "1"],
    ["(LETREC MAIN (MAIN LAMBDA () 9))", [], "9"],
    ["(IF T (LAMBDA (X) X) F)", ["5"], "5"],
    ["(LET (CONS X (FORCE 4)) (X DELAY 1))", [], "(#<recipe> . 4)"],
    ["(LETREC (LET ONES (X FORCE (CDR ONES))) (ONES CONS 1 (DELAY ONES)))", [], "(1 . #0=(1 . #0#))"],
  ])("%s", (text, args, result) => {
    const { verdict, levels } = verify(text, { ...lisp, args, optimize });
    expect([verdict, levels.length, levels[0].result]).toEqual(["agree", 5, result]);
  });

  test("a fault names its line, its function and the callers", () => {
    const { error } = runLisp("(LETREC (CONS 1 (FIRST 5))\n  (FIRST LAMBDA (N)\n    (CAR N)))", { optimize });
    expect(error).toMatchObject({
      message: "CAR needs a pair, but got the number 5",
      place: { line: 3, column: 5 },
    });
    expect(error.notes[0]).toMatch(/in FIRST, called from program:1:17$/);
  });
});

test("--apply calls what is not plainly a function, and so do arguments given to its image", () => {
  const text = "(IF T (LAMBDA () 5) F)";
  expect([runLisp(text).result, runLisp(text, { apply: true }).result]).toEqual(["((2 5 5))", "5"]);
  expect(run(withArguments(readImage(writeImage(build(text, lisp))), ["1"])).result).toBe("5");
  expect(verify(text, lisp).levels[0].status).toBe("not-comparable");
});

test.each([
  "(LOOP (SUB N 1))",
  "(LET (LOOP M) (M SUB N 1))",
  "(LETREC (AGAIN) (AGAIN LAMBDA () (LOOP (SUB N 1))))",
])("with -O a million turns of %s run in 1,000 cells", (call) => {
  const text = `(LETREC LOOP (LOOP LAMBDA (N) (IF (EQ N 0) 'DONE ${call})))`;
  const options = { args: ["1000000"], heap: 1000 };
  expect(runLisp(text, { ...options, optimize: true }).result).toBe("DONE");
  expect(runLisp(text, options).error.notes.join()).toMatch(/calls are on the dump; -O .*--heap/);
});

test("-O saves a fifth of the mutator's cycles on the benchmarks", () => {
  const ratios = benchmarks.map(({ program, args, result, mutatorCycles }) => {
    const report = runLisp(sourceOf(program), { args, optimize: true });
    expect(report.result).toBe(result);
    return report.mutatorCycles / mutatorCycles;
  });
  expect(geometricMean(ratios)).toBeLessThan(0.8);
});

test("random programs give the same value in the evaluator and on the chip, with and without -O", () => {
  let values = 0;
  const agree = (text) => {
    const { result } = evaluate(text, { ...lisp, semantics: "big" });
    for (const optimize of [false, true]) {
      const image = build(text, { ...lisp, optimize });
      for (const { microcode } of MICROPROGRAMS) {
        const report = run(image, {
          microcode,
          heap: roomFor(microcode, image.words.length + 140 + (-image.words.length & 255)),
        });
        expect([report.status, report.result]).toEqual([result === null ? "fault" : "done", result]);
      }
      expect(evaluate(image).result).toBe(result);
    }
    if (result !== null) values++;
  };
  fc.assert(fc.property(lispProgram, agree), { numRuns: 400 });
  expect(values).toBeGreaterThan(250);
});

test.each([
  ["(LAMBDA (COUNT) CONUT)", "unbound variable CONUT", "1:17", "did you mean COUNT?"],
  ["(IF T 1)", "IF takes 3 operands, but has 2", "1:1", "write (IF test then else)"],
  ["(+ 1 2 3)", "ADD takes 2 operands, but has 3", "1:1", "write (ADD a b)"],
  ["(LAMBDA X X)", "the parameters of LAMBDA are a list of names", "1:9", "(LAMBDA (name…) body)"],
  ["(LET X 5)", "this is not a binding", "1:8", "(LET body (name . expression)…)"],
  ["(LETREC (G 1) (G LAMBDA (A B) A))", "G takes 2 arguments, but gets 1", "1:9", ""],
  ["((LAMBDA (A) A))", "this function takes 1 argument, but gets 0", "1:1", ""],
  ["(OR 1 (NONE))", "OR is a form of other Lisp dialects", "1:2", "backtracking"],
  ["(RPLACA '(1) 2)", "RPLACA is a form of other Lisp dialects", "1:2", "CONS"],
  ["(PRINT 1)", "PRINT is a form of other Lisp dialects", "1:2", "result"],
  ["(CONS CAR NIL)", "CAR is a form, not a value", "1:7", "LAMBDA"],
  ["(CAR (1 2))", "a number is not a function", "1:7", "QUOTE"],
  ["(CAR . X)", "an expression cannot end in a dot", "1:8", ""],
  ["(CAR ')", "this quote mark has no value after it", "1:6", ""],
  ["(LAMBDA (X) X) (5)", "the program has already ended", "1:16", "--args-file"],
])("%s is refused", (text, message, at, notes) => {
  expect(refusal(() => build(text, lisp))).toEqual({
    message: expect.stringContaining(message),
    at,
    notes: expect.stringContaining(notes),
  });
});

test.each([
  ["(lambda (xs) (CONS Xs (cons XS xs)))", ["xs and Xs are one name"]],
  ["(LAMBDA (ADD) (ADD (ADD 1 2) 3))", ["this ADD is the built-in form, not the variable"]],
  ["(lambda (x) (CONS x (cons nil NIL)))", []],
])("warnings for %s", (text, expected) => {
  const warnings = [];
  verify(text, { ...lisp, args: ["1"], onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual(expected);
});

test("the evaluator recurses 100,000 deep", () => {
  const text = "(LETREC DOWN (DOWN LAMBDA (N) (IF (EQ N 0) 0 (ADD 1 (DOWN (SUB N 1))))))";
  expect(evaluate(text, { ...lisp, semantics: "big", args: ["100000"] }).result).toBe("100000");
});
