import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { DIALECTS } from "../assembler/instructions/dialects.js";
import { CHIPS } from "../rtl/chips.js";
import { LANGUAGES } from "../toolchain/languages/index.js";

/** Messages. The shells may use these without their becoming public. */
const PRESENTATION = ["base/", "grammar/diagnostic", "grammar/refusals", "grammar/remedy", "grammar/source"];
const READING = ["base/", "grammar/"];
const CONTRACT = [
  "rtl/hdl/",
  "rtl/word",
  "rtl/chip.js",
  "rtl/collector",
  "rtl/encoding",
  "rtl/register-help",
];
const HARDWARE = [...CONTRACT, "rtl/chips", "rtl/test-bench/"];
const BELOW_SIM = [...READING, ...HARDWARE, "values/", "microcode/", "assembler/"];

/** A file follows the rule of the longest of these that its path starts with. It may always import from under that. */
const MAY_IMPORT = {
  "base/": [],
  "grammar/": ["base/"],
  "rtl/": [],
  "rtl/hdl/": [],
  ...Object.fromEntries(CHIPS.map(({ name }) => [`rtl/${name}/`, CONTRACT])),
  "rtl/test-bench/": HARDWARE,
  "rtl/verilog/": HARDWARE,
  "rtl/board/": [...HARDWARE, "rtl/verilog/"],
  "values/": [...READING, "rtl/word"],
  "microcode/": [...READING, ...HARDWARE],
  "microcode/calgary/": [...READING, ...HARDWARE, "microcode/", "rtl/calgary/"],
  "assembler/": [...READING, ...HARDWARE, "values/"],
  "compiler/": [...READING, "values/", "rtl/word"],
  "sim/": BELOW_SIM,
  "sim/engines/": ["rtl/hdl/"],
  "inspect/": [...BELOW_SIM, "sim/"],
  "toolchain/": [...BELOW_SIM, "rtl/verilog/", "rtl/board/", "compiler/", "sim/", "inspect/"],
  "editors/": ["toolchain/languages/index"],
  "cli/": [
    ...["index", ...PRESENTATION, "node:", "microcode/catalogue", "assembler/image/image.js"],
    ...["toolchain/build", "toolchain/evaluate", "toolchain/languages/index"],
    ...["toolchain/board/index", "toolchain/proof/prove", "toolchain/editor/index", "toolchain/prompt/index"],
    "toolchain/marking/index",
    "web/workbench/settings",
  ],
  "web/": [
    ...["index", ...PRESENTATION, "rtl/chip", "rtl/register-help", "inspect/", "toolchain/languages/index"],
    ...["microcode/print", "microcode/catalogue", "microcode/outline"],
    ...["assembler/instructions/", "assembler/image/image.js"],
  ],
  // It has no page: it is what the lab's settings are, and what they come to.
  "web/workbench/": [
    ...PRESENTATION,
    "microcode/",
    "assembler/image/image.js",
    "compiler/oxford/loader",
    "toolchain/",
  ],
};

const RULES = Object.keys(MAY_IMPORT).sort((left, right) => right.length - left.length);
const FOLDERS = [...new Set(RULES.map((rule) => rule.split("/")[0]))];
const slashed = (path) => path.replaceAll("\\", "/");

function pathsIn(file, text, pattern) {
  return Array.from(text.matchAll(pattern), ([, path]) =>
    path.startsWith(".") ? slashed(join(dirname(file), path)) : path,
  );
}

const SOURCES = FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => slashed(join(folder, name))),
)
  .filter((file) => /(?<!\.generated)\.(ts|ne|html|css)$/.test(file))
  .map((file) => {
    const text = readFileSync(file, "utf8");
    const eager = pathsIn(file, text, /from "((?:\.|node:)[^"]+)"/g);
    const lazy = pathsIn(file, text, /import\("((?:\.|node:)[^"]+)"/g);
    return { file, text, eager, imports: [...eager, ...lazy] };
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

/** What is left when every file that starts or ends a chain of imports has been taken away. */
function inCircles(graph) {
  const left = new Map(graph);
  for (let size = 0; size !== left.size; ) {
    size = left.size;
    const imported = new Set([...left.values()].flat());
    for (const [file, targets] of left)
      if (!imported.has(file) || !targets.some((target) => left.has(target))) left.delete(file);
  }
  return [...left.keys()];
}

test("a circle of imports is seen", () => {
  expect(inCircles(Object.entries({ a: ["b"], b: ["c"], c: ["b", "d"], d: [] }))).toEqual(["b", "c"]);
});

// What is loaded later may use what loads it: a language's prompt builds programs through the list of languages.
test("nothing imports in a circle, even for a type, but by import()", () => {
  const library = ["index.js", pathsIn("index.ts", readFileSync("index.ts", "utf8"), /from "(.+)"/g)];
  const graph = SOURCES.map(({ file, eager }) => [file.replace(/ts$/, "js"), eager]);
  expect(inCircles([library, ...graph])).toEqual([]);
});

test.each([
  ["cli", ["launcher.cts", "main.ts", "package.ts"]],
  ["assembler", ["assemble.ts"]],
])("%s/ has its way in, and the rest in folders by job", (folder, loose) => {
  expect(readdirSync(folder).filter((name) => name.includes("."))).toEqual(loose);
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

const NAMES = [...new Set([...LANGUAGES.map(({ name }) => name), ...DIALECTS])];
const NAME = `(?:${NAMES.join("|")})`;
/** `secd` is also the command and the abstract machine, so it may be written, though never tested for. */
const OWN_NAME = `(?:${NAMES.filter((name) => name !== "secd").join("|")})`;
const TESTS_OF_A_NAME = [
  `(?:[=!]==? |case |includes\\(|has\\()"${NAME}"|"${NAME}" [=!]=`,
  `DIALECT_SETS(?:\\.|\\[")${NAME}|\\b${NAME}\\b.*\\} = DIALECT_SETS`,
  `[(|]${NAME}\\||\\|${NAME}[)|]|/\\^?${NAME}\\$?/[a-z]*\\.test`,
  `[=!]==? (?:ASSEMBLY|LISP|LAMBDA|OXFORD|KOGGE|TARGET)\\b`,
].map((pattern) => new RegExp(pattern));
const MENTION = new RegExp(`"${OWN_NAME}"|(?:^|[{,])\\s*${NAME}:`);

const asksForName = (line, mayMention) =>
  TESTS_OF_A_NAME.some((pattern) => pattern.test(line)) || (!mayMention && MENTION.test(line));

test.each([
  'if (language !== "secd") return;',
  'case "lam":',
  "set === DIALECT_SETS.kogge",
  "const { kogge } = DIALECT_SETS;",
  "/^(lisp|oxford)$/.test(language)",
  "language === LISP",
  'const ENDINGS = { secd: "secd" };',
  '["lisp", "lam"].some(isChosen)',
])("%s is seen to ask for a name", (line) => {
  expect(asksForName(line, false)).toBe(true);
});

test("no source compares a language or a dialect with a name, and only their own entries have the names", () => {
  const asking = SOURCES.flatMap(({ file, text }) => {
    const mayMention = /^(toolchain\/languages\/(?!index)|assembler\/instructions\/dialects)/.test(file);
    return text.split("\n").flatMap((line) => (asksForName(line, mayMention) ? [`${file}: ${line}`] : []));
  });
  expect(asking).toEqual([]);
});

test("a language is reached only through the list, and its prompt and its editor only when they are asked for", () => {
  const isOwn = (path) => /^toolchain\/languages\/(?!(index|language|text-kind)\.)/.test(path);
  const outside = SOURCES.filter(({ file }) => !file.startsWith("toolchain/languages/"));
  expect(outside.filter(({ imports }) => imports.some(isOwn)).map(({ file }) => file)).toEqual([]);
  const eager = SOURCES.filter(
    ({ file, text }) => file.startsWith("toolchain/") && /from "[^"]*\/(prompt|editor)\.js"/.test(text),
  );
  expect(eager.map(({ file }) => file)).toEqual([]);
});
