import { expect, test } from "vitest";
import { build, decodeText, evaluate, readMicrocode, run, splitArguments } from "../../index.js";
import { refusal } from "../support/refusal.js";

function outcome(language, text, options = {}) {
  const warnings = [];
  const onWarning = ({ message, notes }) => warnings.push([message, ...notes].join("; "));
  const { result, error } = run(build(text, { language, onWarning, ...options }));
  return [result ?? error.message, warnings.join("\n")];
}

test.each([
  ["(2 1 21)&\x01 (((", "1"],
  ["LDC 1 STOP& what follows", "1"],
  ["2 2 21 & 5", "2"],
  ["LDC 5&", "5"],
  ["LDC A &", "A"],
  ["LDC & STOP", "&"],
  ["LDC A& STOP", "A&"],
  [".def & (MUL) LDC 2 LDC 3 & STOP &", "6"],
])("the end mark in %j", (text, result) => expect(outcome("secd", text)).toEqual([result, ""]));

test("an end mark ends a file of arguments", () => {
  expect(splitArguments("R&D (A &) '& -8& 9 (", "a")).toEqual(["R&D", "(A &)", "'&", "-8"]);
});

test.each([
  ["(LET A (A (ADD 2 3)))", "5", /^$/],
  ["(LET A (A '(1 2)))", "(1 2)", /^$/],
  ["(LETREC (G 3) (G (LAMBDA (N) (IF (= N 0) 0 (G (- N 1))))))", "0", /^$/],
  ["(LET (LET (+ A B) (A 1) (B N)) (N . 2))", "3", /^$/],
  ["(LET (LET A (A (G 2))) (G LAMBDA (X) X))", "2", /read as \(A \. \(G 2\)\)/],
  ["(LET (LET A (A (G 2))) (G LAMBDA (X) (LAMBDA () (+ X 1))))", "3", /^(?!.*read as)/],
  ["((LAMBDA (G) G) (LAMBDA (X) (ADD X 1)))", "((1 (0 . 0) 2 1 15 5))", /--apply/],
  ["(CAR (CONS (LAMBDA () 1) 2))", "((2 1 5))", /--apply/],
  ["(LET (G (LAMBDA (X) X)) (G LAMBDA (H) (CONS (H 1) 2)))", "(1 . 2)", /^$/],
  ["(LET (G '(1)) (G LAMBDA (L) (CAR L)))", "1", /^$/],
  ["((LAMBDA (X) X) 1 2)", "1", /takes 1 argument, but gets 2/],
])("%s is %s", (text, result, warning) => {
  expect(outcome("lisp", text)).toEqual([result, expect.stringMatching(warning)]);
});

test.each([
  ["LDC 4 ; LDC 5 ; ADD", /semicolon/],
  ["LDC (4); CAR", /semicolon/],
  [".typed ldc 4; ldc 5; add", /semicolon/],
  ["LDC 4 ; CAR", /^$/],
  ["; LDC 5\nLDC 4; the answer", /^$/],
  ["2 4 ; LDC 4", /^$/],
  ["DUM 2\n5", /DUM takes no operand/],
])("the warning for %j", (text, warning) => expect(outcome("secd", text)[1]).toMatch(warning));

test.each([
  ["((LAMBDA (G) (G 1)) (LAMBDA (x y) y))", "y has no value: its function got only 1 argument"],
  ["(LETREC B (A . 2) (B ADD A 1))", "A has no value"],
  ["(LET (G 1) (G . 5))", "a call needs a function, but got the number 5"],
  ["(LET (G 1) (G QUOTE ((A))))", "a call needs a function, but got a list that is not one"],
])("%s faults in its own words", (text, message) => {
  for (const optimize of [false, true]) {
    expect(outcome("lisp", text, { optimize })[0]).toBe(message);
    expect(evaluate(text, { language: "lisp", optimize }).error.message).toBe(message);
  }
});

test.each([
  ["secd", "MOD", /called REM/],
  ["secd", "NULL", /NIL EQ/],
  ["secd", "NOT", /LDC F EQ/],
  ["secd", "MAP", /^a microprogram can add instructions/],
  ["secd", "DUP", /^a microprogram can add instructions/],
  ["secd", "LDF (SEL 4 9)", /address/],
  ["secd", ".typed ldc 1, ldc 2, <", /called lt\?/],
  ["lisp", "(LAMBDA (X) Y)", /^$/],
  ["lisp", "(LIST 1 2)", /CONS/],
  ["lisp", "(MOD 1 2)", /REM/],
  ["lisp", "(DEFUN G (X) X)", /LETREC/],
  ["lam", "fun x -> x", /\\x\. e/],
  ["lam", "\\s. match s with inl x -> x", /case s of/],
  ["lam", "True", /did you mean true/],
  ["lam", "\\x. y", /^$/],
])("the hint in %s for %s", (language, text, hint) => {
  expect(refusal(() => build(text, { language })).notes).toMatch(hint);
});

test("a syntax error says what could have come next", () => {
  const inLambda = (text) => refusal(() => build(text, { language: "lam" })).message;
  expect(inLambda("\\x: 1. x")).toBe(": must be followed by a type, not by 1");
  expect(inLambda("let x +")).toBe('expected a pattern, "=", "::" or ":", but got +');
  expect(refusal(() => readMicrocode("idle: jump")).message).toBe("the line ends too early: expected a name");
});

test.each(["漢字", "一"])("UTF-16 with no mark may open with a long comment of %s", (word) => {
  const text = `; ${word.repeat(2000)}\nLDC 1`;
  const bytes = () => Buffer.from(text, "utf16le");
  expect([decodeText(bytes(), "a"), decodeText(bytes().swap16(), "a")]).toEqual([text, text]);
});
