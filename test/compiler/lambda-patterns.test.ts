import fc from "fast-check";
import { expect, test } from "vitest";
import { build, compile, evaluate, run, splitArguments, verify } from "../../index.js";
import { cases, example } from "../support/cases.js";
import { matched, patternCase, TYPES, written } from "../support/pattern-cases.js";
import { refusal } from "../support/refusal.js";

const lam = { language: "lam" };
const OPTION = "data O a = None | Some a in ";
const upTo = (count) => [...Array(count).keys()];

function warningsOf(source, args) {
  const warnings = [];
  compile(source, { ...lam, args, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

const MORE = [
  { text: "case (0, 5) of (x, 5) | (_, x) if x > 0 -> x | _ -> 9", result: "9" },
  { text: "case 0 of 1 if 1 / 0 == 0 -> 1 | n if n == 0 -> 2 | n if head [] -> 3 | _ -> 4", result: "2" },
  { text: "let x = 7 in case (1, 2) of (x, _) if x > 1 -> x | _ -> x", result: "7" },
  { text: "case 1 of n if case n of 0 -> false | _ -> true -> if true then 2 else 3 | _ -> 4", result: "2" },
  { text: "case 1 of _ -> case inl 0 of inl a if a > 0 -> 1 | inr b -> 2 | inl c -> 3", result: "3" },
  { text: `${OPTION}case Some 1 of None | Some 1 as o -> o | _ -> None`, result: "Some 1" },
  { text: `${OPTION}case Some 2 of Some 1 as o | Some 2 as o -> o | _ -> None`, result: "Some 2" },
  {
    text: `${OPTION}case [Some 1] of _ :: Some _ :: _ as l | [Some _] as l -> l | _ -> []`,
    result: "[Some 1]",
  },
  { text: `${OPTION}\\f. f (Some 1)`, args: ["\\(Some _ | None as o). o"], result: "Some 1" },
  { text: "data P = P Int Int in case P 1 2 of P as bs as p -> (as, bs, p)", result: "(1, (2, P 1 2))" },
  { text: "case (inl 1, [2]) of (inl as, a :: bs) -> as + a | (_, as) -> head as", result: "3" },
  { text: "let f x as y = x + as + y in (\\x as y. f x as y) 1 2 3", result: "6" },
  { text: "data P a b = P a b in (\\(p : P as bs). p) (P 1 2)", result: "P 1 2" },
  { text: "let (a, b) as p = (1, 2) in (a + b, p)", result: "(3, (1, 2))" },
  { text: "let ((f, 0) | (f, _)) = (\\x. x, 1) in (f 1, f true)", result: "(1, true)" },
  { text: "let rec f n = g (inr n) and g (inl n | inr n) = n in f 3", result: "3" },
  { text: "case (1, 2) of (_, y) -> _ + y", result: "3" },
  { text: "\\(a, b, c). a - b - c", args: ["(9, 2, 1)"], result: "6" },
  { text: "((*) 2 3, (-) 2 3, (-3), (,) 1 2, (&&) true false)", result: "(6, (-1, (-3, ((1, 2), false))))" },
  { text: "(0 :: [1] ++ 2 :: [3] == [0, 1, 2, 3], (++) [true] [])", result: "(true, [true])" },
  { text: "data P = P Int Int in case P 1 2 of P when x if when < x -> when | _ -> 0", result: "1" },
  { text: "1 -- {-\n+ {- -- \n -} 2 {--}", result: "3" },
];

test.each([...cases("patterns"), ...MORE])("$text", ({ text, args, result, exit, says }) => {
  if (exit) return expect(`error: ${refusal(() => build(text, lam)).message}`).toMatch(new RegExp(says));
  expect(warningsOf(text, args).length > 0).toBe(says !== undefined);
  expect(verify(text, { ...lam, args })).toMatchObject({
    verdict: "agree",
    levels: Array(7).fill({ result }),
  });
});

test.each([
  [
    "case (1, true) of (x, true) | (0, x) -> 1",
    "1:35",
    "this is Bool, but in the first alternative x is Int",
  ],
  ["case 1 of n if n -> 1", "1:16", "this is Int, but a guard must be Bool"],
  ["case 1 of x as x -> 1", "1:16", "x is in this pattern twice"],
  ["case (1, 1) of (x, 0) | (x, x) -> 1", "1:29", "x is in this pattern twice"],
  [
    "data C = Red | Green in case Red of Red | Grean -> 1",
    "1:43",
    "in one alternative",
    "did you mean Green?",
  ],
  ["case 1 of n when n > 0 -> 1", "1:13", "a guard starts with if"],
  ["case (1, 2) of (a, b) when a > b -> 1", "1:23", "a guard starts with if"],
  ["case 1 of 0 -> 0 | 1 when true -> 1", "1:22", "a guard starts with if"],
  ["\\ok. case 1 of n when ok n -> 1", "1:18", "a guard starts with if"],
  ["\\ok. case inl 1 of inl n when ok n -> 1", "1:26", "a guard starts with if"],
  ["case 1 of n | n > 0 -> 1", "1:17", "> cannot stand in a pattern", "P if c -> e"],
  ["case 1 of n if n > 0 then 1 else 2", "1:22", "a guard ends with ->"],
  ["case 1 of n if otherwise -> 1", "1:16", "unbound variable", "needs no guard"],
  ["case 1 of 1 || 2 -> 1", "1:13", "alternatives are joined by |"],
  ["case [1] of l@(x :: _) -> l", "1:14", "there is no @", "P as x"],
  ["(* one *) 1", "1:1", "(* does not start a comment", "{- … -}"],
  ["((* 2) 3, (*) 2 3)", "1:3", "* has nothing on its left"],
  ["(/=) 1 2", "1:3", "/ must be followed by"],
  ["not if true then true else false", "1:5", "as an argument, if needs parentheses"],
  ["(+ 1) 2", "1:2", "+ has nothing on its left"],
  ["1 ++ [2]", "1:1", "this is Int, but ++ needs [a]"],
  ["1 {- a {- b -}\n+ 2", "1:3", "this {- has no -}"],
  ["1 {- a -} -}", "1:11", "this -} closes nothing"],
])("%j is refused", (source, at, message, note = "") => {
  expect(refusal(() => build(source, lam))).toEqual({
    at,
    message: expect.stringContaining(message),
    notes: expect.stringContaining(note),
  });
});

test("a block comment parts the arguments in a file", () => {
  expect(splitArguments("1{- ( -}(2, 3, 4)", "a", "lam")).toEqual(["1", "(2, 3, 4)"]);
});

/** Each arm is on a line of its own, from line 2. */
const armsText = (arms) =>
  arms
    .map(
      ({ pattern, binds, isGuarded }, at) =>
        `\n| ${written(pattern)}${isGuarded ? " if x" : ""} -> (${at}, ${binds && "x"})`,
    )
    .join("");

test("a case gives what trying its arms in turn does, at all four semantics and on the chip", () => {
  const agrees = ({ arms, values }, step) => {
    const some = values.filter((_, at) => (at + step) % Math.ceil(values.length / 16) === 0);
    const wanted = some.map((value) => {
      for (const [at, { pattern, isGuarded }] of arms.entries()) {
        const { bound } = matched(pattern, value) ?? {};
        const [x] = bound?.x ?? ["false"];
        if (bound && (!isGuarded || x === "true")) return `(${at}, ${x})`;
      }
      return "(-1, false)";
    });
    const match = `case v of ${armsText(arms)} | _ -> (-1, false)`;
    const body = step % 2 ? match : `fst (${match}, v)`;
    const source = `${TYPES}let f v = ${body} in [${some.map((value) => `f ${written(value)}`)}]`;
    const reports = ["small", "big", "vm", "secd"].map((semantics) =>
      evaluate(source, { ...lam, semantics }),
    );
    expect([...reports, run(build(source, lam))].map(({ result }) => result)).toEqual(
      Array(5).fill(`[${wanted.join(", ")}]`),
    );
  };
  fc.assert(fc.property(patternCase, fc.nat(99), agrees), { numRuns: 120 });
});

test("with guards and alternatives, the warnings agree with trying every value", () => {
  const agree = ({ arms, values }) => {
    const reached = new Set();
    const unmatched = values.filter(
      (value) =>
        !arms.some(({ pattern, isGuarded }) => {
          const found = matched(pattern, value);
          for (const part of found ? [pattern, ...found.taken] : []) reached.add(part);
          return found && !isGuarded;
        }),
    );
    const unused = ([form, ...parts]) =>
      parts
        .filter(Array.isArray)
        .flatMap((part) => (form === "|" && !reached.has(part) ? ["alternative"] : unused(part)));
    const wanted = arms.flatMap(({ pattern }, at) =>
      (reached.has(pattern) ? unused(pattern) : ["case"]).map((what) => `${at + 2} this ${what}`),
    );
    const warnings = warningsOf(`${TYPES}\\v. case v of ${armsText(arms)}`);
    expect(warnings.map(({ message, place }) => `${place.line} ${message.split(" ", 2).join(" ")}`)).toEqual([
      ...wanted,
      ...(unmatched.length > 0 ? ["1 no case"] : []),
    ]);
    if (unmatched.length === 0) return;
    // Nothing that the example stands for has an arm.
    const missing = warnings.at(-1).message.replace("no case matches ", "");
    const sure = arms.flatMap(({ pattern, isGuarded }) => (isGuarded ? [] : [written(pattern)]));
    const clash = `\\v. case v of ${sure.map((text) => `${text} -> (case v of ${missing} -> 1 | _ -> 0) |`).join(" ")} _ -> 0`;
    const source = `${TYPES}let f = ${clash} in ${values.map((value) => `f ${written(value)}`).join(" + ")}`;
    if (values.length <= 64) expect(evaluate(source, { ...lam, semantics: "big" }).result).toBe("0");
  };
  fc.assert(fc.property(patternCase, agree), { numRuns: 250 });
});

const armsOf = (count, pattern) =>
  `${upTo(count)
    .map((arm) => `${pattern(arm)} -> ${7000 + arm}`)
    .join(" | ")} | _ -> 0`;
const constructors = (count) =>
  `data T = ${upTo(count)
    .map((at) => `C${at}`)
    .join(" | ")} in `;
const fields = (count, field, between) => upTo(count).map(field).join(between);

/** For a number of arms: the declarations, the arms, and a value that only the last of them matches. */
const SHAPES = {
  "one field of a record": (count) => [
    `data Cell = Gap | Val Int in data Row = Row${" Cell".repeat(count)} in `,
    armsOf(count, (arm) => `Row ${fields(count, (at) => (at === arm ? "(Val 0)" : "_"), " ")}`),
    `Row${" (Val 1)".repeat(count - 1)} (Val 0)`,
  ],
  "two flags": (count) => [
    "",
    armsOf(count, (arm) => `(${fields(2 * count, (at) => (at % count === arm ? "true" : "_"), ", ")})`),
    `(${fields(2 * count, (at) => at >= count - 1, ", ")})`,
  ],
  "a constructor twice": (count) => [
    constructors(count),
    armsOf(count, (arm) => `(C${arm}, C${arm})`),
    `(C${count - 1}, C${count - 1})`,
  ],
  "a constructor twice, as alternatives": (count) => [
    constructors(count),
    `${fields(count, (at) => `(C${at}, C${at})`, " | ")} -> ${6999 + count} | _ -> 0`,
    `(C${count - 1}, C${count - 1})`,
  ],
  "alternatives in every field": (count) => [
    "",
    `(${fields(count, (at) => `(x${at}, 0) | (0, x${at})`, ", ")}) if x0 > 0 -> ${6998 + count} + x1 | _ -> 0`,
    `(${fields(count, (at) => (at % 2 ? "(0, 1)" : "(1, 0)"), ", ")})`,
  ],
};

test.each([
  ["one field of a record", 20],
  ["two flags", 16],
  ["a constructor twice", 50],
  ["a constructor twice, as alternatives", 50],
  ["alternatives in every field", 16],
])("arms that test %s give code in proportion", (shape, half) => {
  const [fewer, more] = [half, 2 * half].map((count) => {
    const [types, arms, value] = SHAPES[shape](count);
    const source = `${types}\\v. case v of ${arms}`;
    expect(warningsOf(source)).toEqual([]);
    expect(run(build(source, { ...lam, args: [value] })).result).toBe(String(6999 + count));
    const assembly = compile(source, lam);
    const bodies = assembly.match(/ldc 70\d\d/g);
    expect(bodies).toEqual([...new Set(bodies)]);
    return assembly.split("\n").length;
  });
  expect(more / fewer).toBeLessThanOrEqual(2.5);
});

test.each([
  ["(true | false)", "(true | false)", []],
  ["(1 | 2 | 3)", "(1 | 2)", ["no case matches"]],
  ["(0, _) | (_, 0)", "(0, 1) | (1, 0)", ["no case matches"]],
])("30 fields of %s hide 30 of %s, without a search of each combination", (wide, narrow, others) => {
  const [first, second] = [wide, narrow].map((field) => fields(30, () => field, ", "));
  expect(
    warningsOf(`\\v. case v of (${first}) -> 1 | (${second}) -> 2`).map(({ message }) => message),
  ).toEqual(["this case cannot be reached", ...others].map((start) => expect.stringContaining(start)));
});

test.each(Object.keys(SHAPES))("a tail call after arms that test %s takes no room", (shape) => {
  const [types, arms, value] = SHAPES[shape](6);
  const looping = arms.replace(/->[^|]*/g, "-> if n == 0 then 5 else loop (n - 1) ");
  const source = `${types}let rec loop n = case ${value} of _ if n < 0 -> 0 | ${looping} in loop 3000`;
  expect(run(build(source, lam), { heap: 1024 }).result).toBe("5");
});

test.each([
  ["balanced.lam", "[1, 2, 3, 4, 5, 6, 7]", 59_287],
  ["balanced.lam", "[2, 1]", 10_343],
  ["interpreter.lam", "App (Lam (Add (Var 0) (Var 0))) (Num 21)", 6936],
])("%s on %s takes no more cycles than a whole decision tree did", (file, argument, cycles) => {
  expect(run(build(example(file), { file, args: [argument] })).cycles).toBeLessThanOrEqual(cycles);
});
