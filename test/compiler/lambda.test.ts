import { describe, expect, test } from "vitest";
import { build, compile, evaluate, run, splitArguments, verify } from "../../index.js";
import { cases } from "../support/cases.js";
import { refusal } from "../support/refusal.js";

const lam = { language: "lam" };
const SEMANTICS = ["small", "big", "vm", "secd"];
const FACTORIAL = "let rec fac n = if n == 1 then 1 else n * fac (n - 1) in fac";

const MORE_CASES = [
  { source: "-134217728", result: "-134217728" },
  { source: "2 * -3 - -1", result: "-5" },
  { source: "1 + if false then 1 else 2 * 3", result: "7" },
  { source: "1 :: 2 :: [] == [1, 2] && 1 + 1 * 2 == 3", result: "true" },
  { source: "(false && 1 / 0 == 1, true || head [])", result: "(false, true)" },
  { source: "[inl (-1), inr (inl ())]", result: "[inl (-1), inr (inl ())]" },
  { source: "case inl 1 of inr b -> b | inl a -> a + 1", result: "2" },
  { source: "(\\f. f (1, 2)) snd -- a comment", result: "2" },
  { source: "let head = 3 in head", result: "3" },
  { source: "(λf: Int → Int. f −1) (rec f n. n)", refused: true },
  { source: "(λf: Int → Int. f (−1)) (rec f n. n)", result: "-1" },
  { source: "[not] == [not]", result: "false" },
  { source: "\\l n. n :: l", args: ["[]", "-5"], result: "[-5]" },
  { source: "head []", status: "fault" },
];

test.each([...cases("lambda"), ...MORE_CASES])(
  "$source",
  ({ source, args, result = null, status = "done", refused }) => {
    if (!refused) {
      expect(verify(source, { ...lam, args })).toMatchObject({
        verdict: "agree",
        levels: Array(7).fill({ status, result }),
      });
      return;
    }
    const reason = refusal(() => build(source, lam));
    for (const semantics of SEMANTICS)
      expect(refusal(() => evaluate(source, { ...lam, semantics }))).toEqual(reason);
  },
);

test("factorial compiles as Krupička's does, and needs fuel 10 for 5", () => {
  const words = (text) =>
    text
      .replace(/;.*/g, "")
      .match(/[()]|[^\s(),]+/g)
      .join(" ");
  const body = "ldc 1, ld 0, eq?, if (ldc 1, rtn) (ldr 0, ldc 1, ld 0, sub, ap, ld 0, mul, rtn)";
  expect(words(compile(FACTORIAL, lam))).toContain(words(`ldf (${body})`));
  expect([9, 10].map((fuel) => evaluate(FACTORIAL, { ...lam, args: ["5"], fuel }).status)).toEqual([
    "out-of-fuel",
    "done",
  ]);
});

test.each([
  ["\\x y z. x z (y z)", "debruijn", "λ λ λ 2 0 (1 0)"],
  ["let rec f n = f n in (f, 1)", "debruijn", "let μ λ 1 0 in (0, 1)"],
  ["\\x y z. x z (y z)", "type", "(a -> b -> c) -> (a -> b) -> a -> c"],
  [
    "\\p: (Nat + Unit) × [Bool] + Int. p",
    "type",
    "(Int + Unit) * [Bool] + Int -> (Int + Unit) * [Bool] + Int",
  ],
])("%s as %s", (source, emit, text) => expect(compile(source, { ...lam, emit })).toBe(`${text}\n`));

test.each([
  ["if 3 then 1 else 2", "1:4", "type error: this is Int, but a condition must be Bool"],
  ["1 +\n true", "2:2", "type error: this is Bool, but + needs Int"],
  ["(\\x. x x) (\\x. x x)", "1:8", "type error: this is a -> b, but the function needs a", "contains itself"],
  ["\\f. (f 1, f true)", "1:13", "type error: this is Bool, but the function needs Int"],
  ["(1 : Bool)", "1:2", "type error: this is Int, but the annotation says Bool"],
  ["3 4", "1:1", "type error: this is Int, but to take an argument it must be a -> b"],
  ["\\count. conut", "1:9", "unbound variable conut", "did you mean count?"],
  ["\\x: int. x", "1:5", "unknown type int", "did you mean Int?"],
  ["let rec x = 1 in x", "1:13", "let rec can only define a function"],
  ["let x = 1\nx + 1", "1:1", "this let has no in"],
  ["if true then (1 else 2", "1:14", "this ( has no )"],
  ["1 +", "1:3", "+ must be followed by an expression"],
  ["1 < 2 < 3", "1:7", "comparisons do not chain"],
  ["if 1 = 2 then 1 else 2", "1:6", "unexpected =", "equality is =="],
  ["134217728", "1:1", "the number 134217728 is out of range"],
])("%j is refused", (source, at, message, note = "") => {
  const found = refusal(() => build(source, lam));
  expect(found).toEqual({ at, message, notes: expect.stringContaining(note) });
});

test("a fault points at the source line, on the chip and in every evaluator", () => {
  const source = "let f x =\n  10 / x\nin f 0";
  const error = { message: "division by zero: div of 10 by 0", place: { file: "f.lam", line: 2, column: 3 } };
  expect(run(build(source, { file: "f.lam" })).error).toMatchObject({
    ...error,
    notes: [expect.stringMatching(/in f, called from f.lam:3:4/)],
  });
  for (const semantics of SEMANTICS)
    expect(evaluate(source, { file: "f.lam", semantics }).error).toMatchObject(error);
});

test("an arguments file holds one expression after another", () => {
  expect(splitArguments("-5 [1, 2] -- note\n(inl 4) (\\x. x)", "a", "lam")).toEqual([
    "-5",
    "[1, 2]",
    "(inl 4)",
    "(\\x. x)",
  ]);
});

test.each([
  "if n == 0 then true else loop (n - 1)",
  "let m = n - 1 in if m < 0 then true else loop m",
  "case (if n == 0 then inl () else inr (n - 1)) of inl u -> true | inr m -> loop m",
  "n == 0 || n > 0 && loop (n - 1)",
])("a million turns of `%s` run in 1,000 cells", (body) => {
  expect(run(build(`let rec loop n = ${body} in loop 1000000`, lam), { heap: 1000 }).result).toBe("true");
});

describe.each(SEMANTICS)("the %s semantics", (semantics) => {
  const outcome = (source, options) => evaluate(source, { ...lam, semantics, ...options });

  test("tells running out of fuel from getting stuck", () => {
    expect(outcome("(\\x. x x) (\\x. x x)", { untyped: true, fuel: 5000 }).status).toBe("out-of-fuel");
    for (const source of [
      "1 + true",
      "3 4",
      "if 3 then 1 else 2",
      "fst []",
      "case 1 of inl a -> a | inr b -> b",
    ]) {
      expect(outcome(source, { untyped: true })).toMatchObject({
        status: "fault",
        error: { message: expect.stringMatching(/^stuck/) },
      });
    }
  });

  test("recurses 100,000 deep, and builds, compares and prints a list that long", () => {
    const { result } = outcome(
      "let rec ones n = if n == 0 then [] else 1 :: ones (n - 1) in let l = ones 100000 in (l == l, l)",
    );
    expect(result).toBe(`(true, [${Array(100_000).fill(1).join(", ")}])`);
  });

  test("builds and calls a function 100,000 closures deep", () => {
    const source =
      "let rec wrap n f = if n == 0 then f else wrap (n - 1) (\\x. 1 + f x) in wrap 100000 (\\x. x) 0";
    expect(outcome(source).result).toBe("100000");
  });
});
