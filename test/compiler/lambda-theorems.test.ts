import fc from "fast-check";
import { expect, test } from "vitest";
import { readLambda } from "../../compiler/lambda/program.js";
import { runVm } from "../../compiler/lambda/vm.js";
import { compileForVm } from "../../compiler/lambda/vm-code.js";
import { makeSource } from "../../grammar/source.js";
import { assemble, compile, evaluate, evaluateSteps, run } from "../../index.js";
import { judge } from "../../toolchain/verify.js";
import { Meter } from "../../values/evaluation.js";
import { TypePrinter } from "../../values/types.js";
import { Unifier } from "../../values/unify.js";
import { DECLARATION, lambdaProgram } from "../support/lambda-programs.js";

const lam = { language: "lam" };
const read = (text) => readLambda(makeSource("term", text));
const _instructionsIn = (assembly) => assembly.match(/^ *[a-z?]+/gm).map((word) => word.trim());

test("progress and preservation hold at each small step", () => {
  let checked = 0;
  const holds = (source) => {
    const steps = evaluateSteps(source, { ...lam, semantics: "small" });
    const original = read(source).type;
    const before = new TypePrinter().print(original);
    steps.next();
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      const [, term] = step.value;
      if (term.endsWith("…")) continue;
      // The type may become more general: making it equal to the original must leave the original as it is.
      const unifier = new Unifier();
      const copy = unifier.instantiate(unifier.generalize(original, -1), 0);
      expect(unifier.unify([[copy, read(DECLARATION + term).type]])).toBeUndefined();
      expect(new TypePrinter().print(copy)).toBe(before);
      checked++;
    }
    expect(step.value.error?.message ?? "a value").toMatch(
      /^a value|^division by zero|^overflow|of the empty list$|^no case matches/,
    );
  };
  fc.assert(fc.property(lambdaProgram, holds), { numRuns: 120 });
  expect(checked).toBeGreaterThan(1000);
});

test("more fuel never changes a value", () => {
  const monotone = (source, semantics, fuel, more) => {
    const [less, enough] = [fuel, fuel + more].map((amount) =>
      evaluate(source, { ...lam, semantics, fuel: amount }),
    );
    const { fuelUsed } = evaluate(source, { ...lam, semantics });
    expect(less.status === "out-of-fuel").toBe(fuel < fuelUsed);
    if (less.status !== "out-of-fuel") expect(enough).toEqual(less);
  };
  fc.assert(
    fc.property(
      lambdaProgram,
      fc.constantFrom("small", "big", "vm", "secd"),
      fc.nat(12),
      fc.nat(50),
      monotone,
    ),
    { numRuns: 200 },
  );
});

const { sum } = fc.letrec((tie) => ({
  sum: fc.oneof(
    { maxDepth: 5 },
    fc.nat(999).map((value) => ({ text: String(value), value })),
    fc
      .tuple(tie("sum"), tie("sum"))
      .map(([a, b]) => ({ text: `(${a.text} + ${b.text})`, value: a.value + b.value })),
  ),
}));

test("a compiled sum pushes its denotation on any stack, before any code", () => {
  const pushes = ({ text, value }, following, stack) => {
    const vmStack = [...stack];
    runVm(
      compileForVm(read(text).term, compileForVm(read(following.text).term)),
      new Meter(0),
      false,
      vmStack,
    ).next();
    expect(vmStack).toEqual([...stack, value, following.value]);

    // On the chip, the code that follows gathers the whole stack into a list.
    const code = (source) => compile(source, lam).replace(".typed", "");
    const gather = `nil ${"flp cons ".repeat(stack.length + 2)}`;
    const program = `.typed ${stack.map((item) => `ldc ${item}`).join(" ")}\n${code(text)}${code(following.text)}${gather}`;
    expect(run(assemble(program)).result).toBe(`[${vmStack.join(", ")}]`);
    for (const semantics of ["small", "big"])
      expect(evaluate(text, { ...lam, semantics }).result).toBe(String(value));
  };
  fc.assert(fc.property(sum, sum, fc.array(fc.nat(99), { maxLength: 4 }), pushes));
});

test.each([
  ["operands in the wrong order", /^( *)sub$/gm, "$1flp sub"],
  ["a strict comparison for a loose one", /le\?/g, "lt?"],
  ["a let that never ends", /unlet/g, ""],
])("a compiler with %s is caught", (_, rule, wrongly) => {
  const agrees = (source) => {
    const levels = [
      evaluate(source, { ...lam, semantics: "big" }),
      evaluate(compile(source, lam).replace(rule, wrongly), { untyped: true }),
    ];
    return judge(levels) !== "disagree";
  };
  expect(fc.check(fc.property(lambdaProgram, agrees), { numRuns: 400, endOnFailure: true })).toMatchObject({
    failed: true,
    errorInstance: { message: expect.stringContaining("returning false") },
  });
});
