import { expect, test } from "vitest";
import { diagnose } from "../../grammar/diagnostic.js";
import { makeSource } from "../../grammar/source.js";
import { formatDiagnostic } from "../../index.js";

function drawn(text, marked, ...notes) {
  const source = makeSource("a.secd", text);
  const start = source.text.indexOf(marked);
  return formatDiagnostic(diagnose("wrong", { source, start, end: start + marked.length }, ...notes));
}

test("a diagnostic shows its place, its line and its notes", () => {
  expect(drawn("one\r\ntwo three\r\n", "three", "a note").split("\n")).toEqual([
    "error: wrong",
    "  --> a.secd:2:5",
    "   |",
    " 2 | two three",
    "   |     ^^^^^",
    "   = a note",
  ]);
});

test("columns count characters, and carets line up after tabs and wide characters", () => {
  const lines = drawn("\t漢😀 x", "x").split("\n");
  expect([lines[1], lines[4]]).toEqual(["  --> a.secd:1:5", `   | ${" ".repeat(9)}^`]);
});

test("a very long line is shown only around the place", () => {
  expect(drawn(`${"a ".repeat(9000)}X${" b".repeat(9000)}`, "X").length).toBeLessThan(250);
});

test("control characters in a user's text do not reach the terminal", () => {
  expect(drawn("x ; \x1b[2J\x07", "x", "\x1b[0m")).not.toMatch(/[^\n\P{Cc}]/u);
});
