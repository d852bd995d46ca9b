import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  disassemble,
  evaluate,
  evaluateSteps,
  formatListing,
  run,
  verify,
} from "../../index.js";
import { Simulation } from "../../sim/simulation.js";
import { cases } from "../support/cases.js";
import { refusal } from "../support/refusal.js";

const typed = (source) => `.typed\n${source}`;

const MORE_CASES = [
  { source: "ldc 5, ldc -17, div", result: "-3" },
  { source: "ldc 5, ldc -17, rem", result: "-2" },
  { source: "ldc 0, ldc 1, div", status: "fault" },
  { source: "unit, inl, inr", result: "inr (inl ())" },
  { source: "ldc 4, inr, case (ldc 1, add) (ldc 2, mul), ldc 1, add", result: "9", fuel: 1 },
  { source: "ldc 1, lett, ldc 2, lett, unlet, ld 0", result: "1" },
  { source: "ldf (ld 0), lett, ld 0, ldc 1, ap, ld 0, ldc true, ap, pair", result: "(true, 1)" },
  { source: "ldf (ldc 3, lett, ldr 0, ldr 0, eq?), unit, ap", result: "false" },
  { source: "ldf (ldc 9, ldf (ld 0), ld 0, rap, ldc 1, add), ldc 4, ap", result: "5", fuel: 2 },
  { source: "ldf (ld 0, if (ldc 8, ldc 1, rtn) (ldc 2), ldc 1, add), ldc true, ap", result: "2" },
  { source: "ldc 7, ldf (ld 0), ldc 1, rap", result: "1" },
  { source: "ldc true, if (nil, lett) (loadList (1), lett), ld 0", result: "[]" },
  { source: "ldc true, if (ldc 1, lett, ldc 2) (ldc 3)", result: "2" },
  { source: ".def same (ldf (ld 0))\nsame, ldc 1, ap, same, ldc true, ap, pair", result: "(true, 1)" },
  { source: "ldc true, if (ldc 1, lett) (), ldc 3", refused: true },
  { source: "ldc true, if (nil, lett) (loadList (1), lett), ld 0, ldc true, cons", refused: true },
  { source: "ldf (ld 0, lett, ld 0, ldc 1, add, ld 0, not, pair)", refused: true },
  { source: "ldc 7, ldf (ld 0), ldc 1, rap, add", refused: true },
  { source: "ldc 1, rtn", refused: true },
  { source: "ldf (ldr 1)", refused: true },
  { source: "ldc 1, lett", refused: true },
];

describe.each([...cases("typed"), ...MORE_CASES])(
  "$source",
  ({ source, result = null, status = "done", fuel, refused }) => {
    const text = typed(source);
    if (refused) {
      test("is refused", () => {
        expect(refusal(() => assemble(text)).at).toBeDefined();
        expect(refusal(() => evaluate(text))).toEqual(refusal(() => assemble(text)));
      });
      return;
    }
    test("holds on the abstract machine and every chip", () => {
      expect(verify(text)).toMatchObject({ verdict: "agree", levels: Array(4).fill({ status, result }) });
    });
    test("disassembles to the same words", () => {
      expect(assemble(disassemble(assemble(text))).words).toEqual(assemble(text).words);
    });
    if (fuel === undefined) return;
    test(`needs fuel ${fuel}`, () => {
      expect(evaluate(text, { fuel }).result).toBe(result);
      if (fuel > 0) expect(evaluate(text, { fuel: fuel - 1 }).status).toBe("out-of-fuel");
    });
  },
);

test("a type error shows the instruction, the stack it needs and the stack it found", () => {
  expect(refusal(() => assemble(typed("nil, ldc 1, ldc true, add")))).toMatchObject({
    at: "2:23",
    message: "type error: add needs the stack Int, Int, …, but found Bool, Int, [a]",
  });
});

test("Krupička's example has nine states, and ends with 5 on the stack", () => {
  const [headings, ...rows] = evaluateSteps(typed("ldf (ldc 1, ld 0, add, rtn), ldc 1, ap, ldc 3, add"));
  expect(headings).toEqual(["step", "after", "S", "E", "C", "D"]);
  expect(rows.map((row) => row[2])).toEqual([
    "[<fun>]",
    "[1, <fun>]",
    "[]",
    "[1]",
    "[1, 1]",
    "[2]",
    "[2]",
    "[3, 2]",
    "[5]",
  ]);
});

test("the listing shows the stack's type after each instruction", () => {
  const listing = formatListing(assemble(typed("nil\nldc 1\ncons")));
  expect(listing).toMatch(/nil +\[Int\] +2.*ldc 1 +Int, \[Int\] +3.*cons +\[Int\] +4/s);
});

test.each([
  [0, "true"],
  [1, "false"],
])("eq? compares lists of 2,000 items across a collection", (last, result) => {
  const upTo = "let rec upTo n l = if n == 0 then l else upTo (n - 1) (n :: l) in";
  const image = build(`${upTo} upTo 1999 [0] == upTo 1999 [${last}]`, { language: "lam" });
  const simulation = new Simulation(image, { engine: "reference", heap: 9000 });
  const { state, engine } = simulation;
  const collectionsAfter = [];
  while (engine.run(state.counts.cycles + 1) === "paused")
    collectionsAfter[state.counts.instructions] = state.counts.collections;
  // The program ends in eq?, unlet and stop.
  expect(collectionsAfter.at(-3) - collectionsAfter.at(-4)).toBeGreaterThan(1);
  expect(run(image, { heap: 9000 })).toMatchObject({ result, cycles: state.counts.cycles });
});

test("typed assembly takes no arguments", () => {
  expect(refusal(() => run(assemble(typed("ldc 1")), { args: ["1"] })).message).toMatch(/takes no arguments/);
});

test("classic code that is made at run time cannot reach typed opcodes", () => {
  expect(run(assemble("LDC ((64 0)) AP")).error.message).toMatch(/expected an opcode/);
});
