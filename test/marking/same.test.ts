import { expect, test } from "vitest";
import { sameOutput, sameResult } from "../../toolchain/marking/same.js";

test.each([
  ["(a . (b))", "(A B)", true],
  ["()", "NIL", true],
  [" +007\n", "7", true],
  ["'a", "(QUOTE A)", true],
  ["#0=( (5)  (#0#))", "#0=((5) (#0#))", true],
  ["(1 2)", "(12)", false],
  ["(1 2)", "(1 . 2)", false],
  ["(1, 2)", "(1 2)", false],
  ["1 2", "1", false],
  ["(1", "(1)", false],
])("classic: %j against %j is %s", (expected, got, isSame) => {
  expect(sameResult(expected, got, false)).toBe(isSame);
});

test.each([
  ["([1,2],true)", "([1, 2], true)", true],
  ["Some ((7))", "Some 7", true],
  ["(-3)", "-3", true],
  ["(<fun>,1)", "(<fun>, 1)", true],
  ["-3", "3", false],
  ["some 7", "Some 7", false],
  ["Node (Leaf 1) 2", "Node Leaf 1 2", false],
  ["[1, 2]", "[1, 2, 3]", false],
  ["[1, 2]", "(1, 2)", false],
  ["inl 1", "inr 1", false],
  ["()", "[]", false],
])("typed: %j against %j is %s", (expected, got, isSame) => {
  expect(sameResult(expected, got, true)).toBe(isSame);
});

test("a long list and a deep one are compared to their ends", () => {
  const long = (last) => `[${"1, ".repeat(20_000)}${last}]`;
  const deep = (last) => `${"(".repeat(10_000)}${last}${")".repeat(10_000)}`;
  expect(["(2)", "3"].map((last) => sameResult(long(last), long(2), true))).toEqual([true, false]);
  expect(["a", "b"].map((last) => sameResult(deep(last), deep("A"), false))).toEqual([true, false]);
});

test.each([
  ["(1 2)\nbye\n", "( 1 2 ) \nbye ", true],
  ["", "", true],
  ["a b", "a \nb ", false],
  ["a", "A ", false],
  ["1 2", "12 ", false],
  ["1", "1 2 ", false],
])("output: %j against %j is %s", (expected, got, isSame) => {
  expect(sameOutput(expected, got)).toBe(isSame);
});
