import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, build, chooseMicrocode, evaluate, readMicrocode, run, verify } from "../../index.js";
import { describeRows } from "../../microcode/print.js";
import { BANFF } from "../../rtl/banff/chip.js";
import { operandsOf } from "../../rtl/hdl/expr.js";
import { cases, objectCode } from "../support/cases.js";
import { classicProgram } from "../support/classic-programs.js";
import { COLLECTORS } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const banff = chooseMicrocode({ chip: "banff" });
const variants = COLLECTORS.filter(({ microcode }) => microcode.chip === "banff");
const extended = (rows) => readMicrocode(`.include "banff.mc"\n${rows}`, { file: "mine.mc" });

function partsOf(exprs) {
  const parts = new Set(exprs);
  for (const part of parts) for (const operand of operandsOf(part)) parts.add(operand);
  return [...parts];
}

test("memory and the control store are read synchronously, through one port each, and nothing divides", () => {
  const { updates, writes, port, mpc } = BANFF.build(banff.rows, 16384);
  const isLatch = ({ register }) => port.latches.includes(register);
  const logic = partsOf([
    ...updates.filter((update) => !isLatch(update)).map(({ next }) => next),
    ...writes.flatMap(({ enable, address, data }) => [enable, address, data]),
    port.reads,
  ]);
  // A word of memory reaches nothing but its latch, and every access is at the one address.
  expect(
    logic.filter(({ kind, operator }) => kind === "read" || operator === "div" || operator === "rem"),
  ).toEqual([]);
  const reads = updates.filter(isLatch).map(({ next }) => next.otherwise);
  expect(reads.map(({ memory }) => memory)).toEqual(port.banks);
  expect([...reads, ...writes].every(({ address }) => address === port.address)).toBe(true);
  const roms = logic.filter(({ kind, cases }) => kind === "select" && cases.length === banff.rows.length);
  expect([roms.length > 0, roms.every(({ index }) => index === mpc), mpc.kind]).toEqual([
    true,
    true,
    "register",
  ]);
});

test("it takes at least 6 times fewer cycles than Calgary on each short program", () => {
  for (const { program, args, result } of cases("timing").programs) {
    const image = assemble(objectCode(program), { args });
    const [{ cycles }, report] = [run(image), run(image, { chip: "banff" })];
    expect([report.result, cycles / report.cycles > 6]).toEqual([result, true]);
  }
});

test("a fault has the same message and the same place on both chips", () => {
  const agree = (text) => {
    const [expected, found] = ["calgary", "banff"].map((chip) =>
      run(assemble(text), { chip, maxCycles: 200_000, engine: "reference" }),
    );
    const essence = ({ error: { notes, ...rest } }) => ({
      ...rest,
      notes: notes.map((note) => note.replace(/cycle [\d,]+/, "")),
    });
    if (expected.status === "fault") expect(essence(found)).toEqual(essence(expected));
  };
  fc.assert(fc.property(classicProgram, agree), { numRuns: 300 });
});

test("the divider rounds towards zero, whatever the signs and sizes", () => {
  const edge = fc.constantFrom(-(2 ** 27), 2 ** 27 - 1, -1, 1, 127, 128, 2 ** 21);
  const number = fc.oneof(
    edge,
    fc.integer({ min: -300, max: 300 }),
    fc.integer({ min: -(2 ** 27), max: 2 ** 27 - 1 }),
  );
  const divides = (a, b) => {
    fc.pre(b !== 0 && a / b < 2 ** 27);
    const { result } = run(assemble(`LDC ${a} LDC ${b} REM LDC ${a} LDC ${b} DIV CONS`), {
      chip: "banff",
      engine: "reference",
      heap: 100,
    });
    expect(result).toBe(`(${Math.trunc(a / b) + 0} . ${(a % b) + 0})`);
  };
  fc.assert(fc.property(number, number, divides), { numRuns: 300 });
});

/** Gives the value by way of a pointer that still has a recipe's tag. */
const stale = (value) => `(LET (CAR (CONS R (FORCE R))) (R DELAY ${value}))`;
const listOf = (...items) => items.reduceRight((rest, item) => `(CONS ${item} ${rest})`, "NIL");
const running = (...code) => `(LET (F 7 8) (F CONS ${listOf(...code)} NIL))`;

test.each([
  ...["ADD", "SUB", "MUL", "DIV", "REM", "LEQ", "EQ"].map((op) => `(${op} ${stale(17)} ${stale(5)})`),
  `(CONS (ATOM ${stale("'A")}) (ATOM ${stale("'(A)")}))`,
  `(CONS (ATOM (DELAY 1)) (LET (EQ R R) (R DELAY 1)))`,
  `(CONS (IF ${stale("T")} 1 2) (IF (DELAY T) 1 2))`,
  `(CONS (CAR ${stale("'(A B)")}) (CDR ${stale("'(A B)")}))`,
  `(CONS ${stale(1)} ${stale("NIL")})`,
  `(FORCE (DELAY ${stale(3)}))`,
  `(${stale("(LAMBDA (X) X)")} 4)`,
  running(stale(2), 9, stale(5)),
  running(1, `(CONS ${stale(0)} ${stale(1)})`, 5),
  running(96, stale(1), 5),
  `(CAR ${stale(1)})`,
  `(ADD 1 (DELAY 1))`,
  `(ADD ${stale("'A")} 1)`,
  running("(DELAY 2)", 9, 5),
  running(stale("'A")),
  `(LET (F) (F CONS ${stale("NIL")} NIL))`,
  `(LET (F) (F CONS ${stale(3)} NIL))`,
])("every instruction sees through a forced recipe: %#", (text) => {
  for (const optimize of [false, true]) {
    const image = build(text, { language: "lisp", optimize });
    const { result, error, steps } = evaluate(image);
    for (const { microcode } of variants) {
      const report = run(image, {
        microcode,
        heap: 600,
        gcStress: true,
        verifyGc: true,
        engine: "reference",
      });
      expect([report.result, report.error?.message, report.instructions]).toEqual([
        result,
        error?.message,
        steps,
      ]);
    }
  }
});

test("each row is printed as text that assembles to the same row", () => {
  const texts = describeRows(banff).slice(banff.idle);
  const lines = texts.map(({ label, transfer, control }) => `${label && `${label}:`} ${transfer} ${control}`);
  const again = readMicrocode(
    [
      ".chip banff",
      ".collector none",
      ".free range free limit",
      `.opcode ${banff.opcodes.at(-1)} unbind`,
      ...lines,
    ].join("\n"),
  );
  const words = ({ rows, idle }) => BANFF.format.encode(rows).slice(idle);
  expect(words(again)).toEqual(words(banff));
});

test("a user's instruction runs, on both engines", () => {
  const microcode = extended(
    ".instruction 120 square\nsquare: see(t), mul(t, t) -> t  dispatch  assert numbers else not-a-number",
  );
  const image = assemble("LDC 12 SQUARE", { microcode });
  for (const engine of ["fast", "reference"])
    expect(run(image, { microcode, engine, eager: true }).result).toBe("144");
});

test.each([
  ["read(s), read(e)", "memory has one port"],
  ["read(s)  dispatch", "memory has one port"],
  ["inc(x) -> x, dec(y) -> y", "one operation of the ALU"],
  ["x -> t, y -> t", "loads t twice"],
  ["cons(x) -> t", "cons takes 2 operands"],
  ["read(s) -> t", "read has no result"],
  ["x", "needs a register"],
  ["x -> car", "car is not a register"],
  ["16 -> x", "at most 15"],
  ["add(1, 2) -> x", "room for one number"],
  ["fetch(x), y -> c", "loads C itself"],
  ["cons(x, y) -> free", "moves FREE on itself"],
  ["see(x)", "x is not t, car or cdr"],
  ["nil? next", "nil? takes one operand"],
  ["nil?(x) next call pop", "one test or one call"],
  ["jump next return", "one way to go on"],
])("the row %s is refused", (row, message) => {
  expect(refusal(() => extended(`mine: ${row}`))).toMatchObject({
    at: expect.stringMatching(/^2:/),
    message: expect.stringContaining(message),
  });
});

test("verify has the other chip as a level, with a collector that has room", () => {
  const image = assemble(objectCode("fib"), { args: ["8"] });
  for (const [chip, other] of [
    ["calgary", "banff chip"],
    ["banff", "calgary chip"],
  ]) {
    const { levels, verdict } = verify(image, { chip, heap: 170, collector: "compacting" });
    expect([verdict, levels.at(-1)]).toMatchObject(["agree", { name: other, result: "21" }]);
  }
});
