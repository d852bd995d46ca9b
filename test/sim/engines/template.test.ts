import { expect, test } from "vitest";
import { filled, fillingsFor, templateOf } from "../../../sim/engines/fast/template.js";
import { WasmCode } from "../../../sim/engines/fast/wasm-bytes.js";
import { expectReadyAsGenerated } from "../../support/templates.js";

test.each([
  ["calgary", 16],
  ["calgary", 21],
  ["banff", 19],
])("the code that is ready for %s is what would be generated for %i address bits", (chip, bits) => {
  expectReadyAsGenerated({ chip }, bits);
});

const WIDTHS = [15, 24];

function bodyOf(write, width) {
  const code = new WasmCode();
  write(code, width);
  return code.body([]);
}

const templateFor = (write, holes = []) =>
  templateOf(...WIDTHS.map((width) => bodyOf(write, width)), WIDTHS, holes);

test("shifts, offsets and masks follow the width", () => {
  const write = (code, width) => {
    code.access("load", 8, 640 + 5 * 2 ** width);
    code.typed("i64", "and", (2 ** width - 1) * 2 ** width + 5);
    code.typed("i32", "shl", 31 - width);
    code.typed("i32", "and", 2 ** 32 - 2 ** width);
  };
  const holes = [];
  const template = templateFor(write, holes);
  for (let width = 15; width <= 24; width++)
    expect([...filled(template, fillingsFor(holes, WIDTHS, width), [])]).toEqual([
      ...bodyOf(write, width).bytes,
    ]);
});

test.each([
  ["another instruction", (code, width) => code.typed("i32", width > 20 ? "and" : "or", 1)],
  ["one more instruction", (code, width) => width > 20 && code.typed("i32", "and", 1)],
  ["a shift that grows unevenly", (code, width) => code.typed("i32", "shl", width >> 1)],
  ["a number that is no mask", (code, width) => code.typed("i32", "add", width)],
])("there is no template for code with %s", (_, write) => {
  expect(templateFor(write)).toBeUndefined();
});
