import { expect, test } from "vitest";
import { checkMicrocode, chooseMicrocode, readCollector } from "../../index.js";
import { checkSurroundings } from "../../toolchain/check/surroundings.js";
import { caseText } from "../support/cases.js";
import { COLLECTORS, WRONG } from "../support/microprograms.js";

test.each(WRONG)("check blames only $mnemonic in $file", ({ microcode, mnemonic }) => {
  const check = checkMicrocode(microcode);
  expect(check.instructions.filter(({ verdict }) => verdict !== "ok")).toMatchObject([
    { mnemonic, verdict: "wrong", witness: expect.stringContaining(mnemonic), flags: [] },
  ]);
  expect(check).toMatchObject({ passed: false, collectorProblem: undefined, programProblem: undefined });
  expect(checkSurroundings(microcode)).toBeUndefined();
});

const sticky = chooseMicrocode({ collector: readCollector(caseText("microcode/sticky.mc")) });

test.each([...COLLECTORS, { name: "a user's counting collector", microcode: sticky }])(
  "check finds nothing wrong with $name",
  ({ microcode }) => {
    expect([checkMicrocode(microcode).passed, checkSurroundings(microcode)]).toEqual([true, undefined]);
  },
);
