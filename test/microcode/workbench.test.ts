import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  checkMicrocode,
  disassemble,
  formatMicrocode,
  readImage,
  readMicrocode,
  run,
  verify,
  writeImage,
} from "../../index.js";
import { analyseControl } from "../../microcode/analysis.js";
import { cases, objectCode } from "../support/cases.js";
import { editedCalgary } from "../support/chip.js";
import { everyOpcode } from "../support/every-opcode.js";
import { MICROPROGRAMS } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const { programs } = cases("timing");
const fib = (n) => assemble(objectCode("fib"), { args: [String(n)] });
const extended = (text) => readMicrocode(`.include "calgary.mc"\n${text}`, { file: "mine.mc" });
const replacing = (name, rows) => extended(`.replace ${name}\n${rows}\n.end`);

// ROM tables are in the form of the Calgary chip's.
describe.each(MICROPROGRAMS.filter(({ microcode }) => microcode.chip === "calgary"))(
  "$name",
  ({ microcode }) => {
    test.each(["fast", "reference"])("gives the same counts as a table, on the %s engine", (engine) => {
      const table = readMicrocode(formatMicrocode(microcode, "table"));
      for (const [image, heap] of [
        [fib(16), 16384],
        [fib(10), 300],
        [fib(20), 150],
        ...everyOpcode.map((one) => [one.image, one.tightHeap]),
      ]) {
        const { error, cellsAllocated, ...counts } = run(image, { microcode, heap, engine });
        // The adapter counts an allocation as it starts, and so counts one that fails.
        if (!error) counts.cellsAllocated = cellsAllocated;
        expect(run(image, { microcode: table, heap, engine })).toMatchObject(counts);
      }
    });
  },
);

describe("a table like the published one", () => {
  /** Only opcodes 1 to 21, with the idle loop at row 22, a longer error loop, and the routines in reverse order. */
  const parts = ["mark", "allocate", "classic-data", "classic-control", "start", "fetch"];
  const resting =
    "idle: button? start\njump idle\nerror: button? held\njump error\nheld: button? held\njump idle\n";
  const lines = formatMicrocode(
    readMicrocode(resting + parts.map((name) => `.include "${name}.mc"`).join("\n")),
    "table",
  )
    .trimEnd()
    .split("\n");
  const text = lines
    .map((line, at) => (at > 25 && at < 29 ? line.replace(/\t0/, "\t2") : line))
    .join("\t\r\n");
  const microcode = readMicrocode(text, { file: "rom.txt" });

  test("has its structure found", () => {
    expect(microcode).toMatchObject({
      idle: 22,
      errors: [24, 25, 26, 27],
      opcodes: Array.from({ length: 21 }, (_, at) => at + 1),
    });
    expect(checkMicrocode(microcode).passed).toBe(true);
    expect(formatMicrocode(microcode, "listing")).toMatch(/op6: +nil -> x1\n.* e -> x2 +call routine\d+\n/);
  });

  test.each(programs)("runs $program with Calgary's figures", ({ program, args }) => {
    const image = assemble(objectCode(program), { args });
    expect(run(image, { microcode, verifyGc: true })).toEqual(run(image));
  });

  test("refuses a program with an opcode that it lacks", () => {
    expect(refusal(() => run(build("(FORCE 1)", { language: "lisp" }), { microcode }))).toMatchObject({
      message: "the microprogram rom.txt has no AP0 (opcode 24)",
      at: "1:1",
    });
  });

  test("stops where code is not code, though it has no assertions", () => {
    expect(run(assemble("NIL LDF (LDC 1) AP"), { microcode }).error.message).toMatch(
      /expected an opcode after LDC 1/,
    );
  });
});

test("a new instruction assembles, runs, and is kept in an image", () => {
  const microcode = extended(".instruction 128 SKIP constant\nskip: c -> mar\nmem -> c jump advance");
  const image = readImage(writeImage(assemble("LDC 1 skip (A B)", { microcode })));
  expect([disassemble(image), run(image, { microcode }).result]).toEqual(["LDC 1\nSKIP (A B)\nSTOP\n", "1"]);
  expect(refusal(() => run(image)).message).toBe("the microprogram calgary has no SKIP (opcode 128)");
  expect(verify(image, { microcode }).levels.map((level) => level.status)).toEqual([
    "not-comparable",
    "done",
    "done",
  ]);
});

test("a replaced routine keeps its place, so rows still run on into it and out of it", () => {
  const microcode = replacing("next", "nop\nc -> mar\nmem -> car\ncar -> mar\nmem dispatch");
  const [before, after] = [run(fib(10)), run(fib(10), { microcode })];
  expect(after).toMatchObject({ result: "55", cycles: before.cycles + before.instructions });
});

describe.each(["fast", "reference"])("on the %s engine, a broken microprogram", (engine) => {
  const outcome = (microcode, options) =>
    run(fib(15), { microcode, engine, heap: 500, maxCycles: 3e7, ...options });

  test("that loops stops at the cycle limit", () => {
    expect(outcome(replacing("join", "jump join"), { maxCycles: 1_000_003 })).toMatchObject({
      status: "cycle-limit",
      cycles: 1_000_003,
    });
  });

  test.each([
    [
      "addresses no cell",
      replacing("dum", "nil -> arg\ndec -> mar\nmem -> e jump advance"),
      /addresses cell 16,383, but memory ends at 499, in DUM/,
    ],
    ["returns too often", replacing("dum", "return"), /returns with nothing on the return stack/],
    ["runs off its end", replacing("mark", "nop"), /past the end of the control store/],
    ["goes to the error state", replacing("dum", "jump error"), /goes to its error state, in DUM/],
    ["never ends a collection", editedCalgary(/mar +-> y1/, "nop"), /collection 1 has not ended/],
    [
      "frees what is in use",
      editedCalgary(/d +-> root +call mark/, "nop"),
      /collection 1 is wrong: cell \d+ is reachable, but was freed\n.* last changed by row \d+, sweep\+4/,
    ],
    [
      "ties the free list in a loop",
      editedCalgary(/(sweep-done:)/, "$1 free -> mar\nmem -> mar\nfree -> mem\n"),
      /collection 1 is wrong: cell \d+ is free twice/,
    ],
    [
      "corrupts the heap unnoticed",
      replacing("stop", "free -> mar\nmar -> mem jump idle"),
      /has corrupted the heap: .* free list has no end/,
    ],
  ])("that %s is diagnosed", (_, microcode, diagnosis) => {
    const { status, error } = outcome(microcode);
    expect([status, [error.message, ...error.notes].join("\n")]).toEqual([
      "fault",
      expect.stringMatching(diagnosis),
    ]);
  });
});

test.each([
  [
    ".instruction 128 a\na: call b\njump next\nb: call c\nreturn\nc: call cons\nreturn",
    /overflows the return stack/,
  ],
  [".instruction 128 a\na: return", /returns, but can be reached without a call/],
  [".instruction 128 a\na: call next", /dispatches inside a call/],
  [".instruction 128 a\na: nop", /runs off the end/],
  ["spare: nop\njump next", /\(spare\) is unreachable, as are those up to row/],
])("check finds what is wrong with %j", (text, finding) => {
  const { errors, warnings } = analyseControl(extended(text));
  expect([...errors, ...warnings].map(({ message }) => message)).toContainEqual(
    expect.stringMatching(finding),
  );
});

test.each([
  ['.include "calgary.mc"\n.replace lb\n.end', "2:10", "there is no routine lb above to replace"],
  ['.include "calgary.mc"\n.replace ld\nnop', "2:10", "this .replace has no .end"],
  [
    '.include "calgary.mc"\n.instruction 30 new\nnew: jump next',
    "2:14",
    "opcode 30 is not free for a new instruction",
  ],
  ['.include "calgary.mc"\n.instruction 128 add', "2:14", "there is already an instruction ADD"],
  ['.include "calgary.mc"\n.instruction 128 a word\na: nop', "2:20", "word is not a kind of operand"],
  [".inclde x", "1:1", "unknown directive .inclde"],
  ["(LAMBDA (X) X)", "1:1", "microprogram is neither microassembly nor a ROM table"],
  ["2\n0 0 0 0 0 1 1", "1:1", "the table has 1 row, not 2"],
  ["1\n0 0 0 0 0 1", "2:1", "a row has 7 numbers, but this has 6"],
  ["1\n1 0 0 0 0 1 0", "2:1", "expected the row with address 0"],
  ["1\n0 0 32 0 0 1 0", "2:5", "read codes go from 0 to 31"],
  ["1\n0 0 1 1 2 0 0", "2:5", "the bus carries the operand of add, so the ALU cannot drive it"],
  ["1\n0 0 0 0 0 1 9", "2:13", "the table has no row 9"],
  ["1\n0 0 0 0 0 1 0", undefined, "microprogram has no idle row: one with status 1 that tests the button"],
])("%j is refused", (text, at, message) => {
  expect(refusal(() => readMicrocode(text))).toMatchObject({ at, message });
});
