import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { loadReaders } from "../../toolchain/editor/index.js";
import { scratch, secd } from "../support/cli.js";

await loadReaders();

test("an editor takes a name in several alternatives for one variable", () => {
  const file = new OpenFile("untitled:a.lam", "", "case (0, 5) of (x, 0) | (0, x) if x > 0 -> x | _ -> 9");
  const inSecond = { line: 0, character: 28 };
  expect(file.hover(inSecond).contents.value).toBe("` Int `");
  expect(file.references(inSecond, true).map(({ range }) => range.start.character)).toEqual([16, 28, 34, 43]);
});

test.each([
  "let bad y = case y of n if n > -> 1 | _ -> 2 in",
  "let bad y = case y of n if n > 0 -> (1 in",
  "let bad y = case y of (0, n) | (m, 0) -> 1 in",
  "let bad y = case y of 0 as -> 1 in",
  "let bad y = {- let ( -} y ++ in",
  "let bad y = y in {- never closed",
])("an editor reads on past %j", (line) => {
  const file = new OpenFile("untitled:a.lam", "", `${line}\nlet last n = n == 0 in\nlast 3`);
  expect(file.hover({ line: 2, character: 1 }).contents.value).toBe("` Int -> Bool `");
  expect(file.diagnostics().filter(({ severity }) => severity === 1)).toHaveLength(1);
});

test("the prompt takes block comments, guards and patterns that define several names", () => {
  const lines = [
    "{- nothing else -}",
    "{- two",
    "lines -} let f p = case p of (a, b, _) if a > b -> [a] | _ -> [] {- in -}",
    "data O a = None | Some a",
    "let Some x as o = Some 3",
    "(f (x, 1, 0) ++ [4], o)",
  ];
  expect(secd(["repl", "--lang", "lam"], { input: lines.join("\n") })).toMatchObject({
    status: 0,
    stdout: "([3, 4], Some 3)\n",
  });
});

test("at the prompt, a pattern's as does not hide a variable of that name", () => {
  const lines = [
    "data W = W Int",
    "let as = 7",
    "case W 1 of W _ as w -> as",
    "let W n as w = W 4",
    "as + n",
  ];
  expect(secd(["repl", "--lang", "lam"], { input: lines.join("\n") }).stdout).toBe("7\n11\n");
});

test("a breakpoint on an arm that alternatives share stops only when that arm is taken", () => {
  const file = join(scratch(), "a.lam");
  writeFileSync(file, "let f n = case n of\n  | 1 | 2 -> n * 10\n  | _ -> 0 in\nf 0 + f 2 + f 3");
  const { stdout } = secd(["debug", file], { input: `break 2\n${"continue\n".repeat(3)}` });
  expect(stdout.match(/^cycle .* at .*:2:\d+$/gm)).toEqual([expect.stringContaining("ldc 10")]);
});
