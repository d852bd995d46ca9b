import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import {
  assemble,
  builtInMicrocode,
  chooseMicrocode,
  evaluate,
  readCollector,
  readMicrocode,
  run,
} from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { builtInSource } from "../../microcode/sources.js";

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
  collector.name === "none"
    ? 16384
    : cells * ({ copying: 2, baker: 3 }[collector.name] ?? (collector.tables ? 2 : 1));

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

/** A built-in collector as a user's, with a change to it or to a file that it includes. */
export const editedCollector = (file, pattern, replacement, chip) => {
  const include = (name) => ({
    file: name,
    text: builtInSource(name, chip).text.replace(pattern, replacement),
  });
  return readCollector(`.include "${file}"`, { file: "mine.mc", include });
};

/** Marks, and then sweeps down to the next long run whenever room is short. Cell 0 has a mark, which ends the last run. */
export const LAZY_ON_BANFF = `.chip banff
.collector lazy
.free range free limit
.free unmarked scan
.marks 0 scan
prepare:  inc(x) -> free, num -> limit, 3 -> scan
          leave(0, nil)
          leave(1, nil)
          leave(2, nil)                           return
.phase sweep
collect:                                          call sweep
                                                  full? marking return
sweep:    dec(scan) -> x, scan -> limit, scan -> free    below?(scan, 4) swept
next-one: read(x), x -> scan
          dec(x) -> x                             unmarked? dead
          set-cdr(scan, cdr)                      full? sweep return
dead:     scan -> free                            reached?(x, 3) next-one
swept:                                            return
.phase mark
marking:  t -> x, nil -> y                        call mark  .collects
          s -> x                                  call mark
          e -> x                                  call mark
          c -> x                                  call mark
          d -> x                                  call mark
          num -> scan                             jump sweep
.include "mark.mc"`;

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
