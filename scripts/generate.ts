// Turns the grammars and the microcode text into modules, so that the library never reads a file.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { SecdError } from "../grammar/diagnostic.js";
import { CATALOGUES } from "../microcode/catalogue.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { packRows } from "../microcode/packing.js";

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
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

// A built-in file is known by its chip and its name, whichever folder it is in.
const texts = [...CATALOGUES.keys()].flatMap((chip) =>
  filesIn(`microcode/${chip}`, ".mc").map((path): [string, string] => [
    `${chip}/${basename(path)}`,
    readFileSync(`microcode/${chip}/${path}`, "utf8"),
  ]),
);
writeTexts("microcode/texts.generated.ts", "TEXTS", texts);

// These imports need the files above.
const { assembleMicrocode } = await import("../microcode/assemble.js");
const { gatherBuiltIn, withCollector } = await import("../microcode/exchange.js");

/** The microprogram with its own collector, and then with each other that it can have. */
function variantsOf(name: string, chip: string, collectors: readonly string[]): Microprogram[] {
  const program = gatherBuiltIn(name, chip);
  const usual = assembleMicrocode(program);
  const others = collectors.filter((collector) => collector !== usual.collector.name);
  const exchanged = others.flatMap((collector) => {
    try {
      return [withCollector(program, gatherBuiltIn(collector, chip))];
    } catch (error) {
      if (error instanceof SecdError && /needs a write barrier/.test(error.message) && name !== chip)
        return [];
      throw error;
    }
  });
  return [usual, ...exchanged];
}

const shapes = new Map<string, number>();
const assembled = [...CATALOGUES]
  .flatMap(([chip, { microprograms, collectors }]) =>
    microprograms.flatMap((name) => variantsOf(name, chip, collectors)),
  )
  .map(({ rows, labels, spans, gathered, ...rest }): [string, string] => [
    `${rest.name} ${rest.collector.name}`,
    JSON.stringify({ ...rest, rows: packRows(rows, shapes), labels: [...labels] }),
  ]);
writeTexts("microcode/assembled.generated.ts", "ASSEMBLED", [
  ...assembled,
  ["shapes", `[${[...shapes.keys()]}]`],
]);
