import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** Messages, tables and the data behind pictures. The shells may use these without their becoming public. */
const PRESENTATION = ["grammar/diagnostic", "grammar/source", "grammar/table", "grammar/wording"];

const MAY_IMPORT = {
  grammar: [],
  rtl: [],
  values: ["grammar/", "rtl/word"],
  microcode: ["grammar/", "rtl/"],
  assembler: ["grammar/", "rtl/", "values/"],
  compiler: ["grammar/", "values/", "rtl/word"],
  sim: ["grammar/", "rtl/", "values/", "microcode/", "assembler/"],
  toolchain: ["grammar/", "rtl/", "values/", "microcode/", "assembler/", "compiler/", "sim/"],
  cli: ["index", ...PRESENTATION, "web/protocol", "node:"],
  web: [
    "index",
    ...PRESENTATION,
    "sim/views/",
    "microcode/print",
    "assembler/instructions",
    "assembler/typed/instructions",
    "compiler/lisp/keywords",
  ],
};

function importsIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return files.flatMap((name) =>
    Array.from(
      readFileSync(join(folder, name), "utf8").matchAll(/(?:from |import\()"((?:\.|node:)[^"]+)"/g),
      ([, path]) => ({
        file: join(folder, name),
        target: path.startsWith(".") ? join(folder, dirname(name), path).replaceAll("\\", "/") : path,
      }),
    ),
  );
}

test.each(Object.entries(MAY_IMPORT))("%s imports only what it may", (folder, allowed) => {
  const imports = importsIn(folder);
  expect(imports.length).toBeGreaterThan(5);
  expect(
    imports.filter(({ target }) => ![`${folder}/`, ...allowed].some((prefix) => target.startsWith(prefix))),
  ).toEqual([]);
});
