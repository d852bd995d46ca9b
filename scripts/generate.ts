// Turns the grammars and the microcode text into modules, so that the library never reads a file.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .sort();
}

const nearleyc: string = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
for (const name of filesIn("grammar", ".ne")) {
  const parser = execFileSync(process.execPath, [nearleyc, `grammar/${name}`], { encoding: "utf8" });
  // nearley's own types for tokens disagree with moo's.
  writeFileSync(`grammar/${name.replace(/\.ne$/, ".generated.ts")}`, `// @ts-nocheck\n${parser}`);
}

function writeTexts(path: string, name: string, entries: readonly (readonly [string, string])[]): void {
  writeFileSync(
    path,
    `export const ${name}: ReadonlyMap<string, string> = new Map(${JSON.stringify(entries, null, 2)});\n`,
  );
}

function textsIn(folder: string, names: readonly string[]): [string, string][] {
  return names.map((name) => [name, readFileSync(`${folder}/${name}`, "utf8")]);
}

writeTexts(
  "microcode/programs.generated.ts",
  "TEXTS",
  textsIn("microcode/programs", filesIn("microcode/programs", ".mc")),
);

// Parsing a microprogram would take longer than all the rest of a short run. These imports need the files above.
const { assembleMicrocode } = await import("../microcode/assemble.js");
const { EMPTY_ROW } = await import("../microcode/microprogram.js");
const { builtInSource } = await import("../microcode/sources.js");

function assembled(name: string): [string, string] {
  const { rows, labels, ...rest } = assembleMicrocode({ name, text: `.include "${name}.mc"` }, builtInSource);
  const isUsual = ([key, value]: [string, unknown]): boolean =>
    String(value) === String(EMPTY_ROW[key as keyof typeof EMPTY_ROW]);
  const packed = rows.map((row) =>
    Object.fromEntries(Object.entries(row).filter((field) => !isUsual(field))),
  );
  return [name, JSON.stringify({ ...rest, spans: undefined, rows: packed, labels: [...labels] })];
}

writeTexts("microcode/assembled.generated.ts", "ASSEMBLED", ["calgary", "tuned"].map(assembled));
