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

const texts: [string, string][] = filesIn("microcode/programs", ".mc").map((name) => [
  name,
  readFileSync(`microcode/programs/${name}`, "utf8"),
]);
writeFileSync(
  "microcode/programs.generated.ts",
  `export const TEXTS: ReadonlyMap<string, string> = new Map(${JSON.stringify(texts, null, 2)});\n`,
);
