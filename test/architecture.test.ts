import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CHIPS } from "../rtl/chips.js";

/** Messages and tables. The shells may use these without their becoming public. */
const PRESENTATION = ["grammar/diagnostic", "grammar/source", "grammar/table", "grammar/wording"];
const CONTRACT = ["rtl/hdl/", "rtl/word", "rtl/chip.js", "rtl/collector", "rtl/register-help"];
const HARDWARE = [...CONTRACT, "rtl/chips", "rtl/test-bench/"];
const BELOW_SIM = ["grammar/", ...HARDWARE, "values/", "microcode/", "assembler/"];

/** A file follows the rule of the longest of these that its path starts with. It may always import from under that. */
const MAY_IMPORT = {
  "grammar/": [],
  "rtl/": [],
  "rtl/hdl/": [],
  ...Object.fromEntries(CHIPS.map(({ name }) => [`rtl/${name}/`, CONTRACT])),
  "rtl/test-bench/": HARDWARE,
  "rtl/verilog/": HARDWARE,
  "rtl/board/": [...HARDWARE, "rtl/verilog/"],
  "values/": ["grammar/", "rtl/word"],
  "microcode/": ["grammar/", ...HARDWARE],
  "microcode/calgary/": ["grammar/", ...HARDWARE, "microcode/", "rtl/calgary/"],
  "assembler/": ["grammar/", ...HARDWARE, "values/"],
  "compiler/": ["grammar/", "values/", "rtl/word"],
  "sim/": BELOW_SIM,
  "sim/engines/": ["rtl/hdl/"],
  "inspect/": [...BELOW_SIM, "sim/"],
  "toolchain/": [...BELOW_SIM, "rtl/verilog/", "rtl/board/", "compiler/", "sim/", "inspect/"],
  "cli/": [
    "index",
    ...PRESENTATION,
    "microcode/catalogue",
    "toolchain/settings",
    ...["assembler/image.js", "toolchain/build", "toolchain/oxford"],
    "toolchain/board/index",
    "toolchain/editor/index",
    "toolchain/prompt/index",
    "node:",
  ],
  "web/": [
    ...[
      "index",
      ...PRESENTATION,
      "toolchain/settings",
      "rtl/chip",
      "inspect/",
      "microcode/print",
      "microcode/catalogue",
      "toolchain/workbench",
      "microcode/outline",
      "rtl/register-help",
    ],
    ...[
      "assembler/instructions",
      "assembler/image.js",
      "assembler/meanings",
      "assembler/typed/instructions",
      "compiler/lisp/keywords",
    ],
  ],
};

const RULES = Object.keys(MAY_IMPORT).sort((left, right) => right.length - left.length);
const FOLDERS = [...new Set(RULES.map((rule) => rule.split("/")[0]))];
const slashed = (path) => path.replaceAll("\\", "/");

const SOURCES = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => slashed(join(folder, name))),
)
  .filter((file) => /(?<!\.generated)\.(ts|ne|html|css)$/.test(file))
  .map((file) => {
    const text = readFileSync(file, "utf8");
    const paths = Array.from(text.matchAll(/(?:from |import\()"((?:\.|node:)[^"]+)"/g), ([, path]) => path);
    return {
      file,
      text,
      imports: paths.map((path) => (path.startsWith(".") ? slashed(join(dirname(file), path)) : path)),
    };
  });

test.each(RULES)("%s imports only what it may", (rule) => {
  const sources = SOURCES.filter(({ file }) => RULES.find((other) => file.startsWith(other)) === rule);
  const isAllowed = (target) => [rule, ...MAY_IMPORT[rule]].some((prefix) => target.startsWith(prefix));
  expect(sources.length).toBeGreaterThan(0);
  expect(
    sources.flatMap(({ file, imports }) =>
      imports.filter((target) => !isAllowed(target)).map((target) => [file, target]),
    ),
  ).toEqual([]);
});

test("nothing in rtl/ imports in a circle", () => {
  const left = new Map(
    SOURCES.filter(({ file }) => file.startsWith("rtl/")).map(({ file, imports }) => [
      file.replace(/ts$/, "js"),
      imports,
    ]),
  );
  for (let size = 0; size !== left.size; ) {
    size = left.size;
    for (const [file, imports] of left) if (!imports.some((target) => left.has(target))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

test("only Calgary's folders name its registers", () => {
  const naming = SOURCES.filter(({ text }) => /\b(mar|buf[12])\b/i.test(text)).map(({ file }) => file);
  expect(naming.length).toBeGreaterThan(0);
  expect(naming.filter((file) => !file.includes("/calgary/"))).toEqual([]);
});

test("the hardware language and the engines know nothing of SECD", () => {
  const generic = SOURCES.filter(({ file }) => /^(rtl\/hdl|sim\/engines)\//.test(file));
  expect(
    generic.filter(({ text }) => /\b(secd|opcodes?|collect\w+|cells?)\b/i.test(text)).map(({ file }) => file),
  ).toEqual([]);
});
