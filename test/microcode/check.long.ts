import { expect, test } from "vitest";
import { checkMicrocode, chooseMicrocode, readCollector, readMicrocode } from "../../index.js";
import { checkSurroundings } from "../../toolchain/check/surroundings.js";
import { caseText } from "../support/cases.js";
import { editedCalgary } from "../support/chip.js";
import { COLLECTORS, MICROPROGRAMS, WRONG } from "../support/microprograms.js";

test.each(WRONG)("check blames only $mnemonic in $file", ({ microcode, mnemonic }) => {
  const check = checkMicrocode(microcode);
  expect(check.instructions.filter(({ verdict }) => verdict !== "ok")).toMatchObject([
    { mnemonic, verdict: "wrong", witness: expect.stringContaining(mnemonic), flags: [] },
  ]);
  expect(check).toMatchObject({ passed: false, collectorProblem: undefined, programProblem: undefined });
  expect(checkSurroundings(microcode)).toBeUndefined();
});

const sticky = chooseMicrocode({ collector: readCollector(caseText("microcode/sticky.mc")) });

const others = MICROPROGRAMS.filter(({ name, microcode }) => name !== microcode.chip);

test.each([...COLLECTORS, ...others, { name: "a user's counting collector", microcode: sticky }])(
  "check finds nothing wrong with $name, warns of nothing, and leaves no instruction untested",
  ({ microcode }) => {
    const { passed, warnings, instructions } = checkMicrocode(microcode);
    const untested = instructions.filter(({ verdict }) => verdict !== "ok");
    expect([passed, warnings, untested, checkSurroundings(microcode)]).toEqual([true, [], [], undefined]);
  },
);

test("check names the instruction that gives a wrong value", () => {
  const { passed, instructions } = checkMicrocode(editedCalgary(/rem\(mem\)/, "div(mem)"));
  expect([passed, instructions.filter(({ verdict }) => verdict === "wrong")]).toMatchObject([
    false,
    [{ mnemonic: "REM", problem: "LDC 7 LDC 7 REM STOP should give 0, but gives 1" }],
  ]);
});

test("check passes a user's whole microprogram once it declares its moves", () => {
  const text = caseText("microcode/two-finger.mc").replace("arg -> mem\n", "arg -> mem .moves root\n");
  expect(checkMicrocode(readMicrocode(text)).passed).toBe(true);
});
