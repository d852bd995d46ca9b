import { describe, expect, test } from "vitest";
import { assemble, run } from "../../index.js";
import { example, objectCode } from "../support/cases.js";

// `»` marks the instruction at fault.
const FAULTS = [
  ["LDC 5 »CAR", "CAR needs a pair, but got the number 5"],
  ["LDC A »CDR", "CDR needs a pair, but got the symbol A"],
  ["NIL »CAR", "CAR needs a pair, but got NIL"],
  ["LDC (1) LDC 2 »ADD", "ADD needs numbers, but got the pair (1)"],
  ["LDC 1 LDC X »LEQ", "LEQ needs numbers, but got the symbol X"],
  ["LDC 7 LDC 0 »DIV", "division by zero: DIV of 7 by 0"],
  ["LDC 7 LDC 0 »REM", "division by zero: REM of 7 by 0"],
  ["LDC 134217727 LDC 1 »ADD", "overflow: ADD of 134217727 and 1 does not fit in 28 bits"],
  ["LDC -134217728 LDC 1 »SUB", "overflow: SUB of -134217728 and 1 does not fit in 28 bits"],
  ["LDC 65536 LDC 65536 »MUL", "overflow: MUL of 65536 and 65536 does not fit in 28 bits"],
  ["LDC -134217728 LDC -1 »DIV", "overflow: DIV of -134217728 and -1 does not fit in 28 bits"],
  ["»CONS", "CONS needs 2 values on the stack, but found 1"],
  ["LDF (»RTN) AP", "RTN needs 1 value on the stack, but found 0"],
  ["»LD (0 . 0)", "LD (0 . 0) is outside the environment, which has 0 frames"],
  ["LDC (A) LDF (»LD (0 . 1)) AP", "LD (0 . 1) is outside the environment: frame 0 is (A), with 1 item"],
  ["DUM »LD (0 . 0)", "LD (0 . 0) reads frame 0, which is empty"],
  ["LDC 3 »AP", "AP needs a closure on top of the stack, but got the number 3"],
  ["LDC (1 2) »AP", "AP needs a closure on top of the stack, but got the pair (1 2)"],
  ["LDF (RTN) »RAP", "RAP has no frame to fill"],
  ["LDF (RTN) DUM »RAP", "RAP has no frame to fill"],
  ["»RTN", "RTN has no call to return from: the top of the dump is not from a call"],
  [
    "LDF (LDC T SEL (LDC 1 »RTN) ()) AP",
    "RTN has no call to return from: the top of the dump is not from a call",
  ],
  ["»JOIN", "JOIN has no branch to end: the top of the dump is not from SEL"],
  ["LDF (»JOIN) AP", "JOIN has no branch to end: the top of the dump is not from SEL"],
  ["LDF (»LDC 1) AP", "the code ran out after LDC 1"],
  ["LDC ((40)) »AP", "expected an opcode after AP, but got the number 40"],
];

describe.each(["fast", "reference"])("on the %s engine", (engine) => {
  test.each(FAULTS)("%s", (marked, message) => {
    const report = run(assemble(`; first line\n${marked.replace("»", "")}`, { file: "f.secd" }), {
      engine,
      eager: true,
    });
    const place = { file: "f.secd", line: 2, column: marked.indexOf("»") + 1 };
    expect(report).toMatchObject({ status: "fault", result: null, error: { message, place } });
    expect(report.error.notes[0]).toMatch(new RegExp(`^at cycle ${report.cycles}\\b`));
  });

  test.each([
    ["LDC 134217727 LDC 1 ADD", "-134217728"],
    ["LDC 134217727 LDC 134217727 MUL", "1"],
    ["LDC -134217728 LDC -1 DIV", "-134217728"],
  ])("%s wraps when asked to", (source, result) => {
    expect(run(assemble(source), { engine, eager: true, wrap: true }).result).toBe(result);
  });

  test("EQ is F for pairs, even for one pair and itself", () => {
    expect(run(assemble("LDC ((A)) LDF (LD (0 . 0) LD (0 . 0) EQ RTN) AP"), { engine }).result).toBe("F");
  });

  test("out of memory says what is live, and which register holds it", () => {
    const { status, error } = run(assemble(objectCode("fib")), { engine, args: ["25"], heap: 200 });
    expect(status).toBe("out-of-memory");
    expect(error.message).toBe("out of memory: 199 cells are live, and D holds the most");
    expect(error.notes.filter((note) => /^[SECD] reaches \d+ cells/.test(note))).toHaveLength(4);
  });
});

test("a fault names its function and the calls that led to it", () => {
  const { error } = run(assemble(example("length.secd"), { file: "l" }), { args: ["(A B . 5)"] });
  expect(error.notes).toEqual([
    "at cycle 1,128, in length, called from length (l:8:43), 2 times",
    "called from l:13:1",
  ]);
});

test("code made at run time is not blamed on a source line", () => {
  const { error } = run(assemble("LDC ((2 5 10)) AP"));
  expect(error.message).toBe("CAR needs a pair, but got the number 5");
  expect(error.place).toBeUndefined();
});
