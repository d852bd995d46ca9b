import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { ROOT, scratch } from "../support/cli.js";

const OURS = ["microcode", "test/cases/microcode"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".mc"))
    .map((name) => join(folder, name)),
);

const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
const open = (path, text = readFileSync(path, "utf8")) => new OpenFile(pathToFileURL(path).href, "", text);
const said = (file) =>
  file
    .diagnostics()
    .map(({ range, severity, message }) => [range.start.line, severity, message.split("\n")[0]]);

test.each(OURS)("%s has no error, here or under another name elsewhere, until it is given one", (path) => {
  const text = textOf(path);
  const lines = text.split("\n").length - 1;
  const copy = join(scratch(), "mine.mc");
  expect(said(open(join(ROOT, path))).filter(([, severity]) => severity === 1)).toEqual([]);
  expect(said(open(copy, text)).filter(([, severity]) => severity === 1)).toEqual([]);
  expect(said(open(copy, `${text}slip: jump nowhere\n`))).toEqual([[lines, 1, "undefined label nowhere"]]);
});

const MAIN = '.include "calgary.mc"\n.include "parts/skip.mc"\nshared: jump advance\n';
const PART = ".instruction 200 skip\nskip: s -> mar jump shared\n";

function project(main = MAIN) {
  const folder = scratch({ "main.mc": main });
  mkdirSync(join(folder, "parts"));
  writeFileSync(join(folder, "parts/skip.mc"), PART);
  return join(folder, "parts/skip.mc");
}

test("a user's part is read inside the file that includes it", () => {
  const part = project();
  expect(said(open(part))).toEqual([]);
  expect(open(part).definition({ line: 1, character: 22 })).toMatchObject([
    { uri: expect.stringMatching(/\/main\.mc$/), range: { start: { line: 2 } } },
  ]);
  expect(said(open(part, PART.replace("shared", "sharde")))).toEqual([[1, 1, "undefined label sharde"]]);
  expect(said(open(part, PART.replace("jump shared", "return")))).toEqual([
    [1, 1, expect.stringContaining("without a call")],
  ]);
});

test("a part is told what it breaks in a file that is not open", () => {
  const breaks = (label) => [
    [0, 1, expect.stringMatching(`^this breaks .*\\.mc: undefined label ${label}$`)],
  ];
  const fetch = "microcode/calgary/fetch.mc";
  const renamed = textOf(fetch).replace("next:", "nxt:");
  expect(said(open(join(ROOT, fetch), renamed))).toEqual(breaks("next"));
  expect(said(open(join(scratch(), "mine.mc"), renamed))).toEqual(breaks("next"));
  const part = project(MAIN.replace("advance", "back"));
  expect(said(open(part, `${PART}back: jump advance\n`))).toEqual([]);
  expect(said(open(part, `${PART}bakc: jump advance\n`))).toEqual(breaks("back"));
});

test("a slip in the includer is not the part's, and does not hide the part's", () => {
  const part = project(`${MAIN}-> ->\n`);
  expect(said(open(part))).toEqual([]);
  expect(said(open(part, PART.replace("mar", "mra")))).toEqual([[1, 1, expect.stringContaining("mra")]]);
});

test.each([
  ["a routine", ".instruction 200 skip\nskip: s -> mar jump advance", []],
  ["a routine for the other chip", "go: read(s)\n see(t, car), cdr -> s dispatch", []],
  ["a replacement", ".replace stop\nstop: jump idle\n.end", []],
  ["only a comment", "; to come\n", []],
  ["a collector that starts from ours", '.include "copying.mc"\n', []],
  [
    "a collector that names no chip",
    textOf("microcode/banff/collectors/copying.mc").replace(".chip banff", ""),
    [],
  ],
  ["a label that nothing defines", "go: jump far", [[0, 2, "undefined label far"]]],
  ["a label twice", "go: nop\ngo: return", [[1, 1, "the label go is defined twice"]]],
  [
    "a routine that is not there",
    ".replace stpo\nnop\n.end",
    [[0, 1, "there is no routine stpo above to replace"]],
  ],
  ["a missing file", '.include "gone.mc"', [[0, 1, "cannot find gone.mc"]]],
  ["a wrong register", "go: s -> mar\n s -> mra return", [[1, 1, expect.stringContaining("mra")]]],
])("a file that nothing includes, with %s", (_, text, findings) => {
  expect(said(new OpenFile("untitled:a.mc", "", text))).toEqual(findings);
});

test.each([
  ["a microprogram", '.include "calgary.mc"\n', "advance"],
  ["a part for Banff", ".chip banff\n", "next"],
  ["a part that stands alone", "\n", "advance"],
])("the rules in %s are read, and hold no labels", (_, head, label) => {
  const withRule = (rule) =>
    open(join(scratch(), "own.mc"), `${head}.instruction 200 own\n.rule ${rule}\nown: jump ${label}\n`);
  const errorsOf = (file) => said(file).filter(([, severity]) => severity === 1);
  const sound = withRule("(r x . s) e c d -> s e c d where r := x");
  expect(errorsOf(sound)).toEqual([]);
  expect(sound.outline().map(({ name }) => name)).toEqual(["own"]);
  expect(errorsOf(withRule("s e c d -> (z . s) e c d"))).toEqual([[2, 1, "z is not bound"]]);
});
