import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { assemble, builtInMicrocode, chooseMicrocode, evaluate, readMicrocode, run } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";

/** Each built-in microprogram, with its own collector. */
export const MICROPROGRAMS = [...CATALOGUES.values()]
  .flatMap(({ microprograms }) => microprograms)
  .map((name) => ({ name, microcode: builtInMicrocode(name) }));

/** Each chip's default microprogram, with each of its collectors. */
export const COLLECTORS = [...CATALOGUES].flatMap(([chip, { collectors }]) =>
  collectors.map((collector) => ({
    name: `${chip} ${collector}`,
    microcode: chooseMicrocode({ chip, collector }),
  })),
);

export const COLLECTING = COLLECTORS.filter(({ microcode }) => microcode.collector.phases.length > 0);

/** A heap in which the collector can use about that many cells. */
export const roomFor = ({ collector }, cells) =>
  collector.name === "copying" || collector.tables ? 2 * cells : collector.name === "none" ? 16384 : cells;

/** Microprograms with one wrong instruction each, which their first lines name. */
export const WRONG = readdirSync("test/cases/wrong").map((file) => {
  const text = readFileSync(`test/cases/wrong/${file}`, "utf8");
  return {
    file,
    mnemonic: /^; (\w+)/.exec(text)[1],
    get microcode() {
      return readMicrocode(text, { file });
    },
  };
});

/** A built-in microprogram with more text after it. */
export const over = (name, text) => readMicrocode(`.include "${name}.mc"\n${text}`, { file: "mine.mc" });

/** Runs a witness as a user would. */
export function expectToGoWrong(microcode, program, flags) {
  const after = (flag) => (flags.includes(flag) ? flags[flags.indexOf(flag) + 1] : undefined);
  const options = {
    gcStress: flags.includes("--gc-stress"),
    verifyGc: flags.includes("--verify-gc"),
    collector: after("--collector"),
    heap: after("--heap") && Number(after("--heap")),
    maxCycles: after("--max-cycles") && Number(after("--max-cycles")),
  };
  const ending = ({ result, output, error }) => error?.message ?? output ?? result;
  const expected = ending(evaluate(program, { language: "secd", microcode }));
  expect(ending(run(assemble(program, { microcode }), { ...options, microcode }))).not.toBe(expected);
}
