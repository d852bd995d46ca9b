import { expect, test } from "vitest";
import { checkMicrocode } from "../../index.js";
import { checkSurroundings } from "../../toolchain/check/surroundings.js";
import { COLLECTORS, WRONG } from "../support/microprograms.js";

test.each(WRONG)("check blames only $mnemonic in $file", ({ microcode, mnemonic }) => {
  const check = checkMicrocode(microcode);
  expect(check.instructions.filter(({ verdict }) => verdict !== "ok")).toMatchObject([
    { mnemonic, verdict: "wrong", witness: expect.stringContaining(mnemonic), flags: [] },
  ]);
  expect(check).toMatchObject({ passed: false, collectorProblem: undefined, programProblem: undefined });
  expect(checkSurroundings(microcode)).toBeUndefined();
});

test.each(COLLECTORS)("check finds nothing wrong with $name", ({ microcode }) => {
  expect([checkMicrocode(microcode).passed, checkSurroundings(microcode)]).toEqual([true, undefined]);
});
