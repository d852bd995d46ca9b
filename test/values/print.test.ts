import { expect, test } from "vitest";
import { assemble, run } from "../../index.js";
import { printValue } from "../../values/print.js";
import { cons, list } from "../../values/value.js";

test("lists, dots and NIL", () => {
  expect(printValue(list([1, list([]), list(["A"], -2)], 3)).text).toBe("(1 NIL (A . -2) . 3)");
});

test("cycles get labels, and mere sharing does not", () => {
  const [ring, shared] = [cons("A", "NIL"), list([1])];
  ring.cdr = ring;
  expect(printValue(ring).text).toBe("#0=(A . #0#)");
  expect(printValue(list([shared, shared, ring], ring)).text).toBe("((1) (1) #0=(A . #0#) . #0#)");
});

test("a LETREC closure prints", () => {
  const { result } = run(assemble("DUM NIL LDF (RTN) CONS LDF (LD (0 . 0) RTN) RAP"));
  expect(result).toBe("#0=((5) (#0#))");
});

test("a list of 5,000 items, and one nested 5,000 deep, go through the chip and print", () => {
  const long = `(${Array.from({ length: 5000 }, (_, n) => n).join(" ")})`;
  const deep = `${"(".repeat(5000)}A${")".repeat(5000)}`;
  for (const text of [long, deep]) expect(run(assemble("CAR"), { args: [text] }).result).toBe(text);
});

test("a result that doubles 60 times is cut short, and says so", () => {
  const double = "NIL LD (0 . 0) LD (0 . 0) CONS CONS LDF (";
  const source = `LDC (A) LDF (${double.repeat(60)} LD (0 . 0) ${"RTN) AP ".repeat(61)}`;
  const { result, resultTruncated } = run(assemble(source));
  expect([result.length, result.at(-1), resultTruncated]).toEqual([2 ** 24, "…", true]);
});
