import { expect, test } from "vitest";
import { microprogram } from "../support/chip.js";
import { refusal } from "../support/refusal.js";

const withStates = (text) => microprogram(`idle: button? idle\nerror: jump error\n${text}`);

test("the store opens with reset and the jump table", () => {
  const { rows, opcodes, labels } = withStates(".opcode 2 second\nsecond: nop");
  expect(rows.slice(0, 3).map((row) => [row.test, row.target])).toEqual(
    ["idle", "error", "second"].map((label) => ["jump", labels.get(label)]),
  );
  expect(opcodes).toEqual([2]);
});

test("assertions and notes add no rows", () => {
  const { rows } = withStates("mem -> s assert pair else a\n assert numbers else b note call-frame");
  expect(rows).toHaveLength(4);
  expect(rows[3]).toMatchObject({
    read: "mem",
    write: "s",
    note: "call-frame",
    assertions: [{ fault: "a" }, { fault: "b" }],
  });
});

test.each([
  ["jump eror", "3:6", "undefined label eror", "did you mean error?"],
  ["idle: nop", "3:1", "the label idle is defined twice"],
  ["s -> nil", "3:6", "nil is not a destination"],
  ["s -> buf1", "3:1", "buf1 loads the ALU's output, not the bus"],
  ["add(mem) -> s", "3:1", "the bus carries the operand of add, so its result can only go to buf1 or buf2"],
  ["mem odd? idle", "3:5", "odd? is not a test"],
  ["s ->", "3:5", "the line ends too early: expected a name"],
  ['.include "missing.mc"', "3:10", "cannot find missing.mc"],
])("%s is refused", (text, at, message, note = "") => {
  expect(refusal(() => withStates(text))).toEqual({ at, message, notes: expect.stringContaining(note) });
});
