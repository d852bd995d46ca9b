import { expect, test } from "vitest";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { loadReaders } from "../../toolchain/editor/index.js";

await loadReaders();

const lambda = (line) => `data Shape = Dot | Box Int in
let twice f x = f (f x) in
${line}
let last n = twice not (n == 0) in
last 3`;

function about(file, line, character) {
  const position = { line, character };
  return [file.hover(position)?.contents.value, file.definition(position)[0]?.range.start];
}

test.each([
  "let bad y = y + unknown in",
  "let bad y = y + true in",
  "let bad y = y + in",
  "let bad y = (y + 1 in",
  "let bad y = y + 1) in",
  "let bad y = [y, 1 in",
  "let bad y = y + 1",
  "let bad y y + 1 in",
  "let bad y = in",
  "let bad",
  "let bad y = y $ 1 in",
  'let bad y = "text" in',
  "let bad y = if y then 1 in",
  "let bad y = if y 1 else 2 in",
  "let bad y = case y of Dot -> 1 | Box in",
  "let bad y = case y of Dot -> 1 | Box a b -> 2 in",
  "let bad y = case y of Dot -> 1 | Ring r -> r in",
  "let bad y = \\z in",
  "let bad (y : Itn) = y in",
  "let bad y = 1 < y < 3 in",
  "let bad y = 99999999999999999999 in",
  "let rec bad = 3 in",
  "let bad y = bad (y y) + one + two in",
  "data bad = Bad Itn in",
  "data bad = Bad | in",
])("around %j, a lambda program keeps its hover, definitions and outline", (line) => {
  const file = new OpenFile("untitled:a.lam", "", lambda(line));
  expect(file.outline().map(({ name }) => name)).toEqual(
    expect.arrayContaining(["Shape", "Dot", "Box", "twice", "bad", "last"]),
  );
  expect(about(file, 3, 14)).toEqual(["` (Bool -> Bool) -> Bool -> Bool `", { line: 1, character: 4 }]);
  expect(about(file, 4, 1)).toEqual(["` Int -> Bool `", { line: 3, character: 4 }]);
  expect(about(file, 1, 21)[1]).toEqual({ line: 1, character: 12 });
  expect(file.diagnostics().filter(({ severity }) => severity === 1)).toHaveLength(1);
});

test("a parameter is found in the very definition that has the slip", () => {
  const file = new OpenFile("untitled:a.lam", "", "let f y = 1 in\nlet g y = (y + ) * y in g 2");
  expect(about(file, 1, 19)).toEqual(["` Int `", { line: 1, character: 6 }]);
  expect(file.references({ line: 1, character: 6 }, false)).toHaveLength(2);
});

test.each([
  "(BAD LAMBDA (Y) (ADD Y UNKNOWN))",
  "(BAD LAMBDA (Y) (ADD Y))",
  "(BAD LAMBDA (Y) (ADD Y 1)",
  "(BAD LAMBDA (Y) (ADD Y 1)))",
  "(BAD LAMBDA (Y) (ADD Y . ))",
  "(BAD LAMBDA (Y) (ADD Y '))",
  "(BAD LAMBDA (Y))",
  "(BAD LAMBDA Y (ADD Y 1))",
  "(BAD LAMBDA (Y) (ONE))",
  "(BAD LAMBDA (Y) Y) 7",
])("around %j, a LispKit program keeps its definitions and outline", (line) => {
  const text = `(LETREC LAST\n  (ONE LAMBDA (X) X)\n  ${line}\n  (K . 3)\n  (LAST LAMBDA (X) (ONE X)))`;
  const file = new OpenFile("untitled:a.lisp", "", text);
  expect(file.outline().map(({ name }) => name)).toEqual(["ONE", "BAD", "K", "LAST"]);
  expect([about(file, 4, 21)[1], about(file, 4, 24)[1]]).toEqual([
    { line: 1, character: 3 },
    { line: 4, character: 16 },
  ]);
  expect(file.diagnostics().filter(({ severity }) => severity === 1)).toHaveLength(1);
});

test.each(["s -> mra", "s -> -> mar", "jump nowhere", ".phaze mark"])(
  "around %j, microcode keeps its encodings and the labels that it includes",
  (line) => {
    const text = (row) =>
      `.include "calgary.mc"\n.instruction 200 skip\nskip: nop\n${row}\ns -> mar jump advance`;
    const [broken, whole] = [line, line.startsWith(".") ? "" : "nop"].map(
      (row) => new OpenFile("untitled:a.mc", "", text(row)),
    );
    const position = { line: 4, character: 6 };
    expect(broken.hover(position)).toMatchObject(whole.hover(position));
    expect(broken.completions().map(({ label }) => label)).toContain("advance");
  },
);
