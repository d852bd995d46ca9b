import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, disassemble, formatListing, formatReadmemh, run } from "../../index.js";
import { objectCode } from "../support/cases.js";
import { classicProgram } from "../support/classic-programs.js";
import { refusal } from "../support/refusal.js";

const encoded = (text) => {
  const { words, symbols, entry } = assemble(text);
  return { words, symbols, entry };
};

test("words are encoded as the chip's format says", () => {
  const pair = (car, cdr) => (car << 14) | cdr;
  expect(encoded("LDC -1 LDC X STOP")).toEqual({
    words: [0x20000000, 0x20000001, 0x20000002, 0x30000002, 0x3fffffff, 0x20000003, 0x30000015].concat([
      pair(3, 8),
      pair(4, 9),
      pair(3, 10),
      pair(5, 11),
      pair(6, 0),
    ]),
    symbols: ["NIL", "T", "F", "X"],
    entry: 7,
  });
});

test.each([
  ["(LDC 1 STOP)", "LDC 1"],
  ["(2 1 21) &", "ldc +1, stop ; done"],
  ["LD (0.1)", "LD (0 . 1)"],
  ["LD (0 1)", "LD (0 . 1)"],
  ["NIL", "LDC ()"],
  ["LDC (a.(b . NIL))", "LDC (A B)"],
  ["LDF NIL", "LDF ()"],
  [".def one (LDC 1) one LDF one", "LDC 1 LDF (LDC 1)"],
  ["later .DEF later (CAR)", "CAR"],
  [".def car (CAR CAR) car", "CAR CAR"],
  [".def end (STOP) end", "STOP"],
  ["LDC STOP", "LDC STOP STOP"],
])("%s is %s", (text, same) => expect(encoded(text)).toEqual(encoded(same)));

test.each([
  ["LDC 1\n ADDD", "2:2", "unknown instruction ADDD", "did you mean ADD?"],
  ["CSON", "1:1", "unknown instruction CSON", "did you mean CONS?"],
  [".def double (ADD) doubel", "1:19", "unknown instruction doubel", "did you mean DOUBLE?"],
  ["CAR LDC", "1:5", "LDC needs a value, but nothing follows it"],
  ["SEL (JOIN) STOP", "1:12", "SEL needs code in parentheses, or the name of a .def, but got STOP"],
  ["LD 3", "1:4", "LD needs a frame and an item, such as (0 . 1), but got 3"],
  ["LD (-1 . 0)", "1:4", "LD needs a frame and an item, such as (0 . 1), but got (-1 . 0)"],
  ["CAR\nLDF (LDC (A B) RTN\nAP", "2:5", "this parenthesis is never closed"],
  ["CAR) STOP", "1:4", "this parenthesis closes nothing"],
  ["LDC (A . B C)", "1:12", "a dot belongs before the last item of a list, as in (A . B)"],
  ["LDC 1.5", "1:6", "numbers are integers, with no decimal point"],
  ["LDC (134217728)", "1:6", "the number 134217728 is out of range", "-134,217,728 to 134,217,727"],
  ["LDC -134217729", "1:5", "the number -134217729 is out of range"],
  ["(25)", "1:2", "25 is not an opcode", "conflicting meanings"],
  ["(STOP) (1 2)", "1:8", "the program has already ended at its closing parenthesis"],
  [".def a (b) .def b (LDF a) a", "1:24", "a is defined in terms of itself"],
  [".def a () .def A () a", "1:16", "A is defined twice"],
  [".def unused (OOPS) STOP", "1:14", "unknown instruction OOPS"],
  [".dfe a ()", "1:1", "unknown directive .dfe", "did you mean .def?"],
  ["; nothing", undefined, "program has no instructions"],
])("%j is refused", (text, at, message, note = "") => {
  expect(refusal(() => assemble(text))).toEqual({ at, message, notes: expect.stringContaining(note) });
});

test("a definition that doubles at each level is refused before it is expanded", () => {
  const levels = Array.from({ length: 80 }, (_, n) => `.def d${n + 1} (d${n} d${n})`);
  expect(refusal(() => assemble(`.def d0 () ${levels.join("\n")} d80`)).message).toMatch(
    /expands to more than/,
  );
});

test("a program must fit the heap with its arguments", () => {
  const image = assemble("STOP");
  expect(run(image, { heap: 8 }).status).toBe("done");
  expect(refusal(() => run(image, { heap: 7 })).message).toMatch(/too large for the heap: it needs 8 cells/);
  expect(refusal(() => run(image, { heap: 8, args: ["1"] })).message).toMatch(
    /with its arguments it needs 10 cells/,
  );
});

test("disassembly assembles to the same words", () => {
  const roundTrip = (text) => {
    expect(encoded(disassemble(assemble(text)))).toEqual(encoded(text));
  };
  fc.assert(fc.property(classicProgram, roundTrip), { numRuns: 300 });
  roundTrip(objectCode("sort"));
  roundTrip(`${"LDF (".repeat(20_000)}${")".repeat(20_000)}`);
});

test("readmemh is the whole memory: program, problem, free list and mailbox", () => {
  const words = formatReadmemh(assemble("STOP"), { heap: 10 });
  expect(words).toBe(
    "20000000\n20000001\n20000002\n30000015\n0000c000\n00000000\n00010005\n00000008\n00000000\n00018007\n",
  );
});

test("the listing gives address, word, meaning and source line", () => {
  expect(formatListing(assemble("\nLDC 9 ; nine"))).toMatch(
    /^ +6 +0000c007 +pair 3 \. 7 +LDC 9 +2 +LDC 9 ; nine$/m,
  );
});
