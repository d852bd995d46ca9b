import { expect, test } from "vitest";
import { build, compile, evaluate, readImage, run, writeImage } from "../../index.js";
import { refusal } from "../support/refusal.js";

function warningsOf(language, text) {
  const warnings = [];
  build(text, { language, onWarning: ({ message, notes }) => warnings.push([message, ...notes].join("; ")) });
  return warnings.join("\n");
}

const COLOUR = "data Colour = Red | Green | Blue in";

test.each([
  [`${COLOUR} case (Red, 1) of (Red, N) -> N | (Yellow, N) -> N`, /^Yellow is no constructor/],
  [`${COLOUR} case [Red] of [Red] -> 1 | [Y] -> 2 | _ -> 3`, /^Y is no constructor/],
  [`${COLOUR} case Red of Yellow -> Yellow | Red -> Blue`, /^Yellow is no constructor/],
  [`${COLOUR} let f Yellow = 1 in f Red`, /^Yellow is no constructor/],
  [`${COLOUR} let (Gren, n) = (Red, 1) in n`, /did you mean Green/],
  ["case 1 of A -> 1 | B -> 2", /^A is no constructor/],
  ["case true of True -> True | False -> False", /write true.*write false/s],
  ["(\\True. 1) false", /write true/],
  ["let True = 1 == 2 in 5", /write true/],
  ["let rec f Nil = 0 in f [1]", /\[\]/],
  ["(rec f (False, n). n) (true, 1)", /write false/],
  ["case [1, 2] of X :: Nil -> X | [] -> 0", /^Nil is no constructor/],
  ["let f Later = 1 in data T = Later in f 1", /comes later/],
  ["(\\(x:xs). x) [1]", /::/],
  ["let (h:t) = [1] in h", /::/],
  ["case [1] of [] -> [] | (y : r) -> y", /::/],
  ["case ([1], 2) of ((x : _), n) -> x", /::/],
  ["let rest = [2] in (1 : rest)", /::/],
  ["let x:xs = [1,2] in x", /::/],
  ["let h:t = [1,2] in h", /::/],
  ["let f (h : t) = h in f [1,2]", /::/],
  ["case [1,2] of (h : t) -> h", /::/],
  ["let f (first : others) = first in f [1,2]", /::/],
  ["let f (x : l) = x in let g y = f y in g [1]", /::/],
  ["let f (a:b) = a in f [1,2]", /::/],
  ["let f l = case l of (a : b) -> a in f [1]", /::/],
  ["let f (p:q) = p in let g (r:q) = r in (f [1], g [2])", /::/],
  ["let f h:t = h in f [1]", /::/],
  ["let f (x:xs) = x in f", /::/],
  [
    "data C = Red | Green in let f c = case c of Red -> Green | Gren -> Gren in f Green",
    /^Gren .*did you mean Green/,
  ],
  ["data C = Red | Green in case Green of Red -> Green | Yellow -> Yellow", /^Yellow is no/],
  ["data C = Red | Green in case [Green] of [Red] -> Red | [Yellow] -> Yellow | _ -> Red", /^Yellow is no/],
])("%s is doubted", (text, warning) => expect(warningsOf("lam", text)).toMatch(warning));

test.each([
  "let K X Y = X in let Unused = 1 in K 1 2",
  "(\\X. 1) 2",
  "(\\True False. True) 1 2",
  "let True = \\x y. x in 1",
  "case [1] of [] -> 0 | First :: Rest -> First",
  "case 1 of 0 -> 1 | N -> 2",
  `${COLOUR} case Red of Red -> Blue | Other -> Other`,
  "data T = Leaf | Node T Int in case Leaf of Leaf -> 0 | Node Leaf K -> K | Node L K -> K",
  "(\\(x:a) (y:b) (z : elem) (l : [t]). x) 1 2 3 []",
  "(\\x:t. x) 1",
  "let f (a : a) = (a : a) in f 1",
  "let f (k:key) (v:value) = k in f",
  "let f (k:key) (v:value) = k in f 1 [2]",
  "let f (x:t) (y:t) = x in f [1] [2]",
  "let same (x : a) (y : a) = x == y in same [1] [1]",
  "let id (x : a) = x in id [1]",
  "let id (x:t) = x in (id 1, id [1])",
  "let id (x:t) : t = x in id [1]",
  "let rec len (l : t) = case l of [] -> 0 | _ :: r -> 1 + len r in len [1]",
  "let n:t = 1 in n",
  "let f l = case l of [] -> true | Head :: Tail -> false in f",
  "case [1] of [] -> true | Front :: Back -> false",
  "case 1 of 0 -> 1 | Other -> 2",
  "case 1 of 0 -> 1 | Many -> 2",
  "let Const First Second = 1 in Const",
  "data C = Red | Green in let f l = case l of [] -> true | Head :: Tail -> false in f",
  "data C = Red | Green in case [1] of [] -> true | Front :: Back -> false",
  "data C = Red | Green in case 1 of 0 -> 1 | Other -> 2",
  "data C = Red | Green in case 1 of 0 -> 1 | Many -> 2",
  "data C = Red | Green in let Const First Second = 1 in Const",
  "data C = Red | Green in let f Shade = case Shade of Red -> Shade | Hue -> Hue in f Red",
])("%s is not doubted", (text) => expect(warningsOf("lam", text)).toBe(""));

test.each([
  ["lam", "case [1] of x:xs -> x", /::/],
  ["lam", "let f (x:y:r) = x in f", /::/],
  ["lam", "let f (x:[]) = x in f", /::/],
  ["lam", "match (1, 2) with (a, b) -> a", /case s of/],
  ["lam", "case 1 with 1 -> 2", /of, not with/],
  ["lam", "case 1 of 1 => 2", /not =>/],
  ["lam", "fun (a, b) -> a", /\\x\. e/],
  ["lam", "type t = A | B", /write data/],
  ["lam", "let x = 1)", /closes nothing/],
  ["secd", "LDC 10 1", /opcode of LD\b/],
  ["secd", "LDC [1 2]", /parentheses/],
  ["secd", "LDC 8 LDC 2 /", /DIV.*Kogge/s],
  ["secd", "LDC 8 LDC 2 +", /^(?!.*Kogge).*ADD/s],
  ["kogge", "LDC 8 LDC 2 -", /^(?!.*Kogge).*SUB/s],
  ["kogge", "LDC 8 LDC 2 >=", /called GEQ/],
  ["oxford", "(append a)", /"Libraries" in docs\/oxford.md/],
])("in %s, the refusal of %s helps", (language, text, hint) => {
  const { message, notes } = refusal(() => build(text, { language }));
  expect(`${message} ${notes}`).toMatch(hint);
});

test.each([
  ["secd", "LDC 10 2 SUB", /2 is read as the opcode of LDC/],
  ["secd", "2 10 2 3 16 STOP", /^$/],
  ["secd", "LDC true SEL (LDC 1 JOIN) (LDC 2 JOIN)", /takes as false/],
  ["secd", "LDC false SEL (LDC 1 JOIN) (LDC 2 JOIN)", /^$/],
  ["secd", "LDC A LDC true EQ SEL (LDC 1 JOIN) (LDC 2 JOIN)", /^$/],
  ["secd", "LDC []", /not a list/],
  ["kogge", "LDC #f TEST (LDC 1 STOP) LDC 2", /takes as true/],
  ["kogge", "LDC false", /^$/],
])("the warning in %s for %s", (language, text, warning) =>
  expect(warningsOf(language, text)).toMatch(warning),
);

test.each([
  ["LDC (A B) AA LD (1 . 3)", /^LD \(1 \. 3\) .* frame 1 is \(A B\)/],
  ["LDC (A B) AA LD (2 1)", /^LD \(2 \. 1\) .* has 1 frame/],
  ["LDC (A B) AA LD (0 . 2)", /^LD \(0 \. 2\) .* frame 0 is/],
])("the fault in Kogge's %s counts as the source does", (text, message) => {
  const image = readImage(writeImage(build(text, { language: "kogge" })));
  for (const { error } of [run(image), evaluate(image)]) expect(error.message).toMatch(message);
});

function oxfordReports(source, args) {
  const language = "oxford";
  return [source, compile(source, { language, emit: "object" })]
    .map((text) => build(text, { language, args }))
    .flatMap((image) => [
      evaluate(image, { fuel: 100_000 }),
      ...["calgary", "banff"].map((chip) => run(image, { chip, heap: 4000, maxCycles: 200_000 })),
    ]);
}

test.each([
  ["(letrec same (same lambda (n) n))", [], /is a function.*ARG/s],
  ["(letrec (lambda (n) n) (ones cons (quote 1) ones))", [], /is a function/],
  ["(letrec f (f lambda (a) (lambda (b) a)))", ["1"], /is a function.*lack an argument/s],
  ["(letrec (cons (quote 1) (cons f (quote NIL))) (f lambda (n) n))", [], /holds a function/],
  ["(lambda (keys) (head keys))", ["a"], /--stream/],
])("the Oxford program %s, given %j, stops and says why", (source, args, says) => {
  for (const { status, error } of oxfordReports(source, args))
    expect([status, `${error?.message} ${error?.notes}`]).toEqual(["fault", expect.stringMatching(says)]);
});

test.each([
  ["(quote ((2 3 5) (7 11 13)))", "( ( 2 3 5 ) ( 7 11 13 ) ) \n"],
  ["(cons (quote (2 3 5)) (cons (quote NIL) (quote NIL)))", "( ( 2 3 5 ) NIL ) \n"],
  ["(lambda (n) n)", "( ( 1 ( 0 . 0 ) 24 5 ) NIL ) \n"],
])("%s is like a closure, but has an end, and is printed", (source, output) => {
  for (const report of oxfordReports(source, [])) expect(report).toMatchObject({ status: "done", output });
});
