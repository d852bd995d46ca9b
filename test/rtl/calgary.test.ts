import { expect, test } from "vitest";
import { assemble } from "../../index.js";
import { encodeMicroinstruction } from "../../rtl/calgary/microinstruction.js";
import { binary, constant, slice } from "../../rtl/hdl/expr.js";
import { Simulation } from "../../sim/simulation.js";
import { microprogram } from "../support/chip.js";

const number = (value) => 0x30000000 + (value & 0xfffffff);

/** Runs `row` with ARG, the word at MAR, and Y2 = 5 as given, on both engines. `yes` is the row to branch to. */
function clock(row, arg, word) {
  const program = microprogram(
    `.opcode 21 idle\n idle: button? go\n error: jump error\n go: ${row}\n jump idle\n yes: true -> s jump idle`,
  );
  const [fast, reference] = ["fast", "reference"].map((engine) => {
    const simulation = new Simulation(assemble("STOP"), {
      engine,
      heap: 16,
      eager: true,
      microcode: program,
    });
    const { state, bench } = simulation;
    const { registers, port } = bench.core;
    for (const [name, value] of Object.entries({ arg, mar: 9, y2: 5, x1: 3, x2: 4 }))
      state.set(registers[name], value);
    state.words(port.banks[0]).set(9, word);
    simulation.engine.run(1000);
    return Object.fromEntries(
      Object.entries(registers).map(([name, register]) => [name, state.get(register)]),
    );
  });
  expect(fast).toEqual(reference);
  return fast;
}

test.each([
  ["dec", number(0), 0, number(-1)],
  ["add(mem)", number(2 ** 27 - 1), number(1), number(-(2 ** 27))],
  ["sub(mem)", number(3), number(10), number(-7)],
  [
    "mul(mem)",
    number(123456789),
    number(-98765432),
    number(Number(BigInt.asIntN(28, 123456789n * -98765432n))),
  ],
  ["div(mem)", number(-17), number(5), number(-3)],
  ["div(mem)", number(17), number(0), number(17)],
  ["rem(mem)", number(-17), number(5), number(-2)],
  ["set-mark", 7, 0, 0x80000007],
  ["set-field", 7, 0, 0x40000007],
  ["clear-mark", 0xc0000007, 0, 0x40000007],
  ["clear-field", 0xc0000007, 0, 0x80000007],
  ["replace-car", 0xcfffffff, 0, 0xc0017fff],
  ["replace-cdr", 0xcfffffff, 0, 0xcfffc005],
])("the ALU's %s", (operation, arg, word, result) => {
  expect(clock(`${operation} -> buf1`, arg, word).buf1).toBe(result);
});

test.each([
  ["mark?", 0x80000000, 0x7fffffff],
  ["field?", 0x40000000, 0xbfffffff],
  ["atom?", 0x20000000, 0xdfffffff],
  ["capsule?", 0x10000000, 0x30000000],
  ["eq?", number(-1), 0x80000000 + number(-1)],
  ["leq?", number(0), number(-2)],
  ["nil?", 0xffffc000, 0x2000],
  ["zero?", 0xf0000000, 0x4000],
])("the flag %s, with ARG = −1", (flag, taken, notTaken) => {
  expect([taken, notTaken].map((word) => clock(`mem ${flag} yes`, number(-1), word).s)).toEqual([1, 0]);
});

test("registers take their own field of the bus", () => {
  const word = 0xc0000000 + (300 << 14) + 7;
  expect(clock("mem -> car\n mem -> e\n mem -> arg", 0, word)).toMatchObject({ car: 300, e: 7, arg: word });
  expect(clock("cons -> arg\n num -> d", 0, 0)).toMatchObject({ arg: (3 << 14) + 4, d: 15 });
});

test("reset leads to the idle loop, and the button starts a run", () => {
  const { state, bench, reference, microprogram: program } = new Simulation(assemble("STOP"));
  const { mpc } = bench;
  state.set(mpc, 0);
  for (let clocks = 0; clocks < 5; clocks++) reference.step();
  expect(state.get(mpc)).toBe(program.idle);
  state.set(bench.inputs[0], 1);
  reference.step();
  expect(state.get(mpc)).toBe(program.labels.get("start"));
});

test("a microinstruction has Calgary's fields and codes", () => {
  const row = { target: 300, test: "return", alu: "replace-cdr", write: "y2", read: "cons" };
  expect(encodeMicroinstruction(row)).toBe((300 << 18) | (12 << 14) | (12 << 10) | (17 << 5) | 23);
});

test("widths that do not match are refused", () => {
  expect(() => binary("add", constant(1, 4), constant(1, 5))).toThrow(RangeError);
  expect(() => slice(constant(1, 4), 2, 3)).toThrow(RangeError);
});
