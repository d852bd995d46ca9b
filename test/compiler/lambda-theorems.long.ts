import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, build, builtInMicrocode, compile, disassemble, run, verify } from "../../index.js";
import { lambdaProgram } from "../support/lambda-programs.js";

const lam = { language: "lam" };
const instructionsIn = (assembly) => assembly.match(/^ *[a-z?]+/gm).map((word) => word.trim());

test("all four semantics and the chip agree, and the compiled code checks and disassembles", () => {
  const [used, outcomes] = [new Set(), []];
  const agree = (source) => {
    const image = build(source, lam);
    const { verdict, levels } = verify(source, {
      ...lam,
      heap: 2 ** Math.ceil(Math.log2(image.words.length + 200)),
    });
    expect(verdict).toBe("agree");
    const stressed = run(image, {
      microcode: builtInMicrocode("tuned"),
      heap: 2048,
      gcStress: outcomes.length % 8 === 0,
    });
    expect(stressed.result).toBe(levels[0].result);
    expect(assemble(disassemble(image)).words).toEqual(image.words);
    outcomes.push(levels[0].status);
    for (const name of instructionsIn(compile(source, lam))) used.add(name);
  };
  fc.assert(fc.property(lambdaProgram, agree), { numRuns: 400 });
  const all =
    "ldc ld ldr ldf ap rap rtn if case lett unlet unit nil nil? cons head tail pair fst snd inl inr add sub mul div rem eq? lt? le? gt? ge? not fold unfold fail";
  expect([...used].sort()).toEqual(all.split(" ").sort());
  expect(outcomes.filter((status) => status === "done").length).toBeGreaterThan(250);
});
