// Does what is the same for every run: compiles the grammars, assembles the microcode, and generates the fast engine's regions.
// The results are modules, so that the library never reads a file.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { DIALECTS } from "../assembler/instructions/dialects.js";
import { SecdError } from "../grammar/diagnostic.js";
import { CATALOGUES } from "../microcode/catalogue.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { packRows } from "../microcode/packing.js";

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .sort();
}

// Otherwise a step could use what an earlier build left, and work everywhere but in a new clone.
for (const folder of ["grammar", "microcode", "sim"])
  for (const name of filesIn(folder, ".generated.ts")) rmSync(`${folder}/${name}`);

const nearleyc: string = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
for (const name of filesIn("grammar", ".ne")) {
  const parser = execFileSync(process.execPath, [nearleyc, `grammar/${name}`], { encoding: "utf8" });
  // nearley's own types for tokens disagree with moo's.
  writeFileSync(`grammar/${name.replace(/\.ne$/, ".generated.ts")}`, `// @ts-nocheck\n${parser}`);
}

/** The command's bundle has its own version of each such module, with these three methods. */
function store(path: string, name: string, entries: readonly (readonly [string, string])[]): void {
  const type = 'Pick<ReadonlyMap<string, string>, "keys" | "has" | "get">';
  writeFileSync(
    `${path}.stored.generated.ts`,
    `export const ${name}: ${type} = new Map<string, string>(${JSON.stringify(entries, null, 2)});\n`,
  );
}

// A built-in file is known by its chip and its name, whichever folder it is in.
const texts = [...CATALOGUES.keys()].flatMap((chip) =>
  filesIn(`microcode/${chip}`, ".mc").map((path): [string, string] => [
    `${chip}/${basename(path)}`,
    readFileSync(`microcode/${chip}/${path}`, "utf8"),
  ]),
);
store("microcode/texts", "TEXTS", texts);

// These imports need the files above.
const { assembleMicrocode } = await import("../microcode/assemble.js");
const { assembleWithDialect, gatherBuiltIn, withCollector } = await import("../microcode/exchange.js");

/** The microprogram with its own collector, then with each other that it can have, and then with each dialect. */
function variantsOf(name: string, chip: string, collectors: readonly string[]): Microprogram[] {
  const program = gatherBuiltIn(name, chip);
  const usual = assembleMicrocode(program);
  const others = collectors.filter((collector) => collector !== usual.collector.name);
  const exchanged = others.flatMap((collector) => {
    try {
      return [assembleMicrocode(withCollector(program, gatherBuiltIn(collector, chip)))];
    } catch (error) {
      if (error instanceof SecdError && /needs a write barrier/.test(error.message) && name !== chip)
        return [];
      throw error;
    }
  });
  return [usual, ...exchanged, ...DIALECTS.map((dialect) => assembleWithDialect(program, dialect))];
}

const assembled = [...CATALOGUES]
  .flatMap(([chip, { microprograms, collectors }]) =>
    microprograms.flatMap((name) => variantsOf(name, chip, collectors)),
  )
  .map(({ rows, labels, spans, gathered, ...rest }): [string, string] => [
    [rest.name, rest.collector.name, rest.dialect].join(" ").trim(),
    JSON.stringify({ ...rest, rows: packRows(rows), labels: [...labels] }),
  ]);
store("microcode/assembled", "ASSEMBLED", assembled);

// The simulator imports this module, so it must be there before its contents can be made.
store("sim/regions", "REGIONS", []);
const { readyRegions } = await import("../sim/design.js");
store("sim/regions", "REGIONS", readyRegions());
