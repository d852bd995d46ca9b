import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { loadReaders } from "../../toolchain/editor/index.js";

await loadReaders();

const FILES = [
  ...readdirSync("examples").map((name) => `examples/${name}`),
  "microcode/calgary/collectors/none.mc",
];

test.each(FILES)("every prefix of %s is answered", (path) => {
  const text = readFileSync(path, "utf8");
  for (let length = 0; length <= text.length; length++) {
    const lines = text.slice(0, length).split("\n");
    const file = new OpenFile(`untitled:${path}`, "", lines.join("\n"));
    const position = { line: lines.length - 1, character: Math.max(0, lines.at(-1).length - 1) };
    const ranges = [...file.diagnostics(), ...file.references(position, true), file.hover(position) ?? []]
      .flat()
      .map(({ range }) => range);
    expect(ranges.filter(({ end }) => !(end.character <= lines[end.line]?.length))).toEqual([]);
    expect(
      [file.outline(), file.completions(), file.fixes({ start: position, end: position })].every(
        Array.isArray,
      ),
    ).toBe(true);
  }
  expect(new OpenFile(`untitled:${path}`, "", text).diagnostics()).toEqual([]);
});
