import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLASSIC } from "../assembler/instructions/classic.js";
import { chooseMicrocode } from "../index.js";
import { checkInstruction } from "../toolchain/check/check.js";

const [, section] = readFileSync("docs/instructions.md", "utf8").split("## Timing");
const ROWS = section.match(/^\| [A-Z].*/gm).map((row) => row.split(/ ?\| ?/).slice(1));

test.each([
  ["calgary", 1],
  ["banff", 3],
])("the manual has the cycles of Henderson's instructions on %s", (chip, column) => {
  const microcode = chooseMicrocode({ chip });
  for (const { opcode, mnemonic } of CLASSIC.filter(({ opcode }) => opcode <= 21)) {
    const row = ROWS.find(([names]) => names.match(/[A-Z]+/g).includes(mnemonic));
    const [, least, most = least] = /^(\d+)(?: to (\d+))?/.exec(row[column]);
    const { leastCycles } = checkInstruction(microcode, opcode);
    expect(leastCycles, mnemonic).toBeGreaterThanOrEqual(Number(least));
    expect(leastCycles, mnemonic).toBeLessThanOrEqual(Number(most));
  }
});
