import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, build, disassemble, evaluate, readImage, run, writeImage } from "../../index.js";
import { classicProgram } from "../support/classic-programs.js";
import { COLLECTING, MICROPROGRAMS } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const FACTORIAL = `NIL LDC 1 CONS LDC 5 CONS AA DUM NIL
  LDF (LDC 0 LD (1 . 1) EQ TEST (LD (1 . 2) RET) NIL LD (1 . 2) LD (1 . 1) MPY CONS LDC 1 LD (1 . 1) SUB CONS LD (2 . 1) DAP)
  CONS LDF (NIL LD (2 . 2) CONS LD (2 . 1) CONS LD (1 . 1) AP RET) RAP`;
const comparing = (op) => [1, 2, 3].map((top) => `LDC 2 LDC ${top} ${op} CONS`).join(" ");

test.each([
  ["LDC 2 LDC 9 SUB", "7"],
  ["LDC 2 LDC 9 DIV LDC 4 LDC -9 MOD CONS", "(-1 . 4)"],
  [`NIL ${comparing("LT")}`, "(F F T)"],
  [`NIL ${comparing("LTE")}`, "(F T T)"],
  [`NIL ${comparing("GT")}`, "(T F F)"],
  [`NIL ${comparing("GTE")}`, "(T T F)"],
  [
    `NIL ${["NIL", "F", "0", "(A)"].map((value) => `LDC ${value} SEL (LDC 1 JOIN) (LDC 2 JOIN) CONS`).join(" ")}`,
    "(1 1 2 2)",
  ],
  ["NIL NULL LDC F NULL CONS", "(F . T)"],
  ["LDC (A B) AA LD (1 . 2)", "B"],
  ["LDC (A B) AA LD (0 . 1)", "B"],
  [FACTORIAL, "120"],
])("%s gives %s", (text, result) => {
  const image = readImage(writeImage(build(text, { language: "kogge" })));
  const reports = [...MICROPROGRAMS, ...COLLECTING].map(({ microcode }) =>
    run(image, { microcode, heap: 300, gcStress: true, verifyGc: true, engine: "reference" }),
  );
  expect(new Set([evaluate(`.kogge ${text}`), ...reports].map((report) => report.result))).toEqual(
    new Set([result]),
  );
  expect(assemble(disassemble(image)).words).toEqual(image.words);
});

test("random programs agree between the abstract machine and both chips", () => {
  const agree = (text) => {
    const image = assemble(`.kogge ${text}`);
    const { status, result, error } = evaluate(image, { fuel: 500 });
    fc.pre(status === "done" || status === "fault");
    for (const chip of ["calgary", "banff"]) {
      const report = run(image, { chip, engine: "reference" });
      expect([report.result, report.error?.message]).toEqual([result, error?.message]);
    }
  };
  fc.assert(fc.property(classicProgram, agree), { numRuns: 300 });
});

test("classic code that looks like Kogge's is told so", () => {
  expect(refusal(() => assemble("LDC 1 LDC 2 MPY")).notes).toContain(".kogge");
  expect(run(assemble("LDC (7) LDF (LD (1 . 1) RTN) AP")).error.notes.join()).toContain(".kogge");
  expect(run(assemble("LDC (7) LDF (LD (0 . 1) RTN) AP")).error.notes.join()).not.toContain(".kogge");
});

test("LKIT-2's opcodes for recipes are accepted", () => {
  expect(assemble("(33 (2 7 34) 35 21)").words).toEqual(assemble("LDE (LDC 7 UPD) AP0").words);
});
