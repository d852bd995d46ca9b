import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, build, compile, evaluate, readImage, run, verify, writeImage } from "../../index.js";
import { cases, example } from "../support/cases.js";
import { refusal } from "../support/refusal.js";

const lam = { language: "lam" };
const TREE = "data Tree a = Leaf | Node (Tree a) a (Tree a) in ";

function warningsOf(source, options = {}) {
  const warnings = [];
  build(source, { ...lam, ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

const MORE = [
  {
    source: "data P = P Int Bool in (P (-1) true, [P 2 false] == [P 2 false])",
    result: "(P (-1) true, true)",
  },
  { source: "data A = X B | Y and B = Z A in inl (X (Z Y))", result: "inl (X (Z Y))" },
  { source: "data W = W Int in let W n = W 4 in (W n, W)", result: "(W 4, <fun>)" },
  { source: "let (f, n) = (\\x. x, 1) in (f n, f true)", result: "(1, true)" },
  { source: "let id (x : a) : a = x in (id 1, id true)", result: "(1, true)" },
  {
    source: "let x :: _ = [7] in (\\[a, b] (). a - b) [x, 1] ()",
    says: "^no case matches \\[\\]",
    result: "6",
  },
  { source: "case inl 1 of inl x -> case inr 2 of inl p -> p | inr q -> q | inr y -> y", result: "2" },
  { source: "[case INR 𝟙 of INL x ⇒ 1, INR y ⇒ 2, ((3, 4), 5).1.2]", result: "[2, 4]" },
  { source: "¬ true ∨ ¬ false ∧ true", result: "true" },
  { source: "let f and data = and + data in (\\_. _) (f 1 2)", result: "3" },
  { source: example("balanced.lam"), args: ["[1, 2, 3, 4, 5, 6, 7]"], result: "([1, 2, 3, 4, 5, 6, 7], 3)" },
  {
    source: example("interpreter.lam"),
    args: ["App (Lam (Add (Var 0) (Var 0))) (Num 21)"],
    result: "Number 42",
  },
];

test.each([...cases("data"), ...MORE])(
  "$source",
  ({ file = "a.lam", source, args, result, says, refused }) => {
    if (refused) return expect(refusal(() => build(source, { file })).message).toContain("type error");
    expect(
      warningsOf(source, { file, language: undefined, args })
        .map(({ message }) => message)
        .join(),
    ).toMatch(says ? new RegExp(says) : /^$/);
    if (!result) return;
    const { verdict, levels } = verify(source, { file, args });
    const image = readImage(writeImage(build(source, { file, args })));
    expect([verdict, levels[0].result, run(image).result, evaluate(image).result]).toEqual([
      "agree",
      result,
      result,
      result,
    ]);
  },
);

test("a missing case faults at its place, at every level", () => {
  const source = `${TREE}1 +\n  (case Leaf of Node _ k _ -> k)`;
  const reports = [
    ...["small", "big", "vm", "secd"].map((semantics) => evaluate(source, { ...lam, semantics })),
    ...["calgary", "banff"].map((chip) => run(build(source, lam), { chip })),
  ];
  for (const { error } of reports)
    expect(error).toMatchObject({ message: "no case matches the value", place: { line: 2, column: 3 } });
});

test("an image of format version 2 opens", () => {
  const image = readImage(readFileSync("test/fixtures/data-v2.img", "utf8"));
  expect([run(image).result, evaluate(image).result]).toEqual(["Node Leaf 1 Leaf", "Node Leaf 1 Leaf"]);
});

test("mutual tail calls take no room", () => {
  const source =
    "let rec a n = case (n, true) of (0, true) -> 0 | _ -> b (n - 1) and b n = c n and c n = a n in a 5000";
  expect(run(build(source, lam), { heap: 300 }).result).toBe("0");
});

test("a small case tests no value twice, and no arm is compiled twice", () => {
  const assembly = compile(
    `${TREE}\\t. case t of Node Leaf _ Leaf -> 1 | Node _ _ Leaf -> 2 | _ -> 777`,
    lam,
  );
  expect([assembly.match(/unfold/g).length, assembly.match(/ldc 777/g).length]).toEqual([4, 1]);
});

test("the warnings agree with trying every value", () => {
  const [flags, options] = [["true", "false"], (parts) => ["None", ...parts.map((part) => `(Some ${part})`)]];
  const pairs = (lefts, rights) => lefts.flatMap((left) => rights.map((right) => `(${left}, ${right})`));
  const lists = (items) => ["[]", ...items.map((item) => `(${item} :: [])`)];
  const values = pairs(options(pairs(flags, ["0", "1", "2"])), [
    ...lists(flags),
    ...flags.map((flag) => `(${flag} :: [true])`),
  ]);
  const patterns = pairs(
    ["_", ...options(["_", ...pairs(["_", ...flags], ["_", "0", "1"])])],
    ["_", ...lists(["_", ...flags]), "(_ :: _)", "(true :: _)"],
  );
  /** Each `_` stands for one whole part of the value. */
  const matches = (pattern, value) => {
    const part = "(?:\\w+|\\[\\w*\\]|\\((?:[^()]|\\([^()]*\\))*\\))";
    return new RegExp(`^${pattern.replace(/[()[\]]/g, "\\$&").replaceAll("_", part)}$`).test(value);
  };
  const agree = (arms) => {
    const warnings = warningsOf(
      `data Option a = None | Some a in \\v. case v of\n${arms.map((arm) => `| ${arm} -> 0`).join("\n")}`,
    );
    const firsts = values.map((value) => arms.findIndex((arm) => matches(arm, value)));
    const unreached = warnings
      .filter(({ message }) => message.includes("reached"))
      .map(({ place }) => place.line - 2);
    const missing = warnings
      .find(({ message }) => message.startsWith("no case"))
      ?.message.replace("no case matches ", "");
    expect([unreached, missing !== undefined]).toEqual([
      [...arms.keys()].filter((arm) => !firsts.includes(arm)),
      firsts.includes(-1),
    ]);
    // The example is a pattern, and the new arm for it must take some value that had none.
    if (missing)
      expect(
        warningsOf(
          `data Option a = None | Some a in \\v. case v of\n${[...arms, missing].map((arm) => `| ${arm} -> 0`).join("\n")}`,
        ).map(({ place }) => place.line),
      ).not.toContain(arms.length + 2);
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...patterns), { minLength: 1, maxLength: 12 }), agree), {
    numRuns: 200,
  });
});

test.each([
  [`${TREE}case Leaf of Nod l k r -> 1`, "unknown constructor Nod"],
  [`${TREE}case Leaf of Node l -> 1`, "Node has 3 fields, but the pattern has 1"],
  [`${TREE}case Leaf of Leaf -> 1 | [] -> 2`, "type error"],
  [`${TREE}(Leaf : Tree)`, "Tree takes 1 type, but has 0"],
  [`data T = Infinity in case Infinity of ${"9".repeat(400)} -> 1`, "is out of range"],
  ["data A = X b in 1", "b is not a parameter of A"],
  ["data A = X | X in 1", "the constructor X is declared twice"],
  ["data A = x in 1", "starts with a capital letter"],
  ["\\(x, x). x", "x is in this pattern twice"],
  ["let x = 1 and y = 2 in x", "and joins only the functions of a let rec"],
  ["1 | x -> 2", "this | is in no case"],
])("%s is refused", (source, message) => {
  expect(refusal(() => build(source, lam)).message).toContain(message);
});

test.each([
  [".data (W) ((W Int)) ldc true, fold W", "fold needs the stack Int"],
  [".data (W) ((W Int)) .data (V) ((V Int)) ldc 1, fold W, unfold V", "unfold needs the stack V"],
  [".data (W) ((W Int)) ldc 1, fold W, ldc 1, add", "add needs the stack Int, Int"],
  ["ldc 1, fold W", "unknown type W"],
])("the typed assembly %s is refused", (text, message) => {
  expect(refusal(() => assemble(`.typed ${text}`)).message).toContain(message);
});
