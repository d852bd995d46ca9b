import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  builtInMicrocode,
  chooseMicrocode,
  formatMicrocode,
  proveMicrocode,
  readCollector,
  readMicrocode,
} from "../../index.js";
import { judge, mutantsOf } from "../../scripts/mutants.js";
import { findWitness } from "../../toolchain/check/witness.js";
import { Prover } from "../../toolchain/proof/prover.js";
import { openSession } from "../../toolchain/proof/solver.js";
import { caseText } from "../support/cases.js";
import { SECD, scratch, secd } from "../support/cli.js";
import { expectToGoWrong, WRONG } from "../support/microprograms.js";
import { testWith } from "../support/tools.js";

const BOUNDED = ["UPD", "eq?"];

test.each([
  ["calgary", () => builtInMicrocode("calgary"), BOUNDED],
  ["tuned", () => builtInMicrocode("tuned"), BOUNDED],
  ["banff", () => builtInMicrocode("banff"), [...BOUNDED, "DIV", "REM", "div", "rem"]],
  ["a ROM table", () => readMicrocode(formatMicrocode(builtInMicrocode("calgary"), "table")), BOUNDED],
  ["calgary under incremental", () => chooseMicrocode({ collector: "incremental" }), BOUNDED],
  ["calgary under counting", () => chooseMicrocode({ collector: "counting" }), BOUNDED],
  [
    "calgary under a user's counting collector",
    () => chooseMicrocode({ collector: readCollector(caseText("microcode/sticky.mc")) }),
    BOUNDED,
  ],
])("%s is proved, but for those that the manual says are bounded", async (_, microcode, bounded) => {
  const { passed, instructions } = await proveMicrocode(microcode());
  const others = instructions.filter(({ verdict }) => verdict !== "proved");
  expect(others.filter(({ verdict }) => verdict !== "bounded")).toEqual([]);
  expect(new Set(others.map(({ mnemonic }) => mnemonic))).toEqual(new Set(bounded));
  expect([passed, instructions.length > 55]).toEqual([true, true]);
});

test.each(WRONG)(
  "$mnemonic in $file is refuted, at a row of that file",
  async ({ microcode, mnemonic, file }) => {
    const [proof] = (await proveMicrocode(microcode, { only: [mnemonic] })).instructions;
    expect(proof).toMatchObject({ verdict: "wrong", at: expect.stringContaining(file) });
    expectToGoWrong(microcode, proof.witness, proof.flags);
  },
);

test.each(["calgary", "tuned", "banff"])("no mutant of %s that the check catches is proved", async (name) => {
  const session = await openSession(10_000);
  const prover = new Prover(session, 16_384, findWitness);
  const sample = fc.sample(fc.constantFrom(...mutantsOf(name)), {
    numRuns: 12,
    seed: fc.readConfigureGlobal().seed,
  });
  const caught = sample
    .map((mutant) => ({ mutant, ...judge(mutant, prover) }))
    .filter(({ check }) => check === "caught");
  session.close();
  expect(caught.length).toBeGreaterThan(3);
  expect(caught.filter(({ isRefuted }) => !isRefuted).map(({ mutant }) => mutant.name)).toEqual([]);
  for (const {
    mutant,
    proofs: [proof],
  } of caught)
    if (proof.verdict === "wrong") expectToGoWrong(mutant.assemble(), proof.witness, proof.flags);
});

test("a proof ends though the cells that it has met form a ring", async () => {
  const session = await openSession(10_000);
  const mutant = mutantsOf("calgary").find(({ name }) => name.endsWith("typed.mc:222:17: car as s"));
  const { isRefuted } = judge(mutant, new Prover(session, 16_384, () => undefined));
  session.close();
  expect(isRefuted).toBe(true);
});

testWith(["cvc5"], "cvc5 gives each query the answer that the proof relied on", () => {
  const cwd = scratch();
  const samples = { calgary: ["LD", "RAP", "EQ", "SUB"], tuned: ["CONS"], banff: ["SEL", "ARG", "AP"] };
  for (const [name, only] of Object.entries(samples)) {
    const words = [
      "microcode",
      "prove",
      name,
      "--smt2",
      name,
      ...only.flatMap((mnemonic) => ["--only", mnemonic]),
    ];
    expect(secd(words, { cwd }).status).toBe(0);
    for (const file of readdirSync(join(cwd, name))) {
      const script = readFileSync(join(cwd, name, file), "utf8");
      const relied = Array.from(script.matchAll(/:status (\w+)/g), ([, answer]) => answer);
      const input = script.replace(/\(set-info :status \w+\)/g, "");
      const { stdout } = spawnSync("cvc5", ["--lang", "smt2"], { input, encoding: "utf8" });
      expect(new Set(relied), file).toEqual(new Set(["sat", "unsat"]));
      expect(stdout.trim().split("\n"), file).toEqual(relied);
    }
  }
});

test("Ctrl-C stops a proof", async () => {
  const child = spawn(process.execPath, [SECD, "microcode", "prove", "banff"], { stdio: "ignore" });
  await pause(4000);
  child.kill("SIGINT");
  const [status, signal] = await once(child, "exit");
  expect(status ?? signal).toBeOneOf([130, "SIGINT"]);
});
