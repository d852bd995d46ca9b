import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  builtInMicrocode,
  CollectionLog,
  chooseMicrocode,
  evaluate,
  readCollector,
  run,
} from "../../index.js";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { builtInSource } from "../../microcode/sources.js";
import { caseText, example, objectCode } from "../support/cases.js";
import { everyOpcode, hidesPointers, swapsPointers } from "../support/every-opcode.js";
import { refusal } from "../support/refusal.js";

const fib = assemble(objectCode("fib"), { args: ["10"] });
const mine = (text) => chooseMicrocode({ collector: readCollector(text, { file: "mine.mc" }) });
const edited = (pattern, replacement, file = "counting.mc", chip = "calgary") => {
  const { text } = builtInSource(file, chip);
  expect(text).toMatch(pattern);
  return mine(text.replace(pattern, replacement));
};
const complaintOf = (image, microcode, heap) =>
  run(image, { microcode, heap, verifyGc: true, engine: "reference" }).error?.message;

/** Each turn of the loop works out `turn`, and drops it. */
const looping = (turn) =>
  build(`(LETREC (AGAIN 300) (AGAIN LAMBDA (N) (IF (= N 0) 0 (AGAIN (- N ${turn})))))`, {
    language: "lisp",
    optimize: true,
  });
const makesCycles = looping("(LETREC (ONE) (ONE LAMBDA () 1))");

describe("counting", () => {
  const freedByKind = (image) => {
    const freed = { counts: 0, trace: 0 };
    const onCollection = (collection) => {
      freed[collection.kind] += collection.freed;
    };
    const log = new CollectionLog(image, {
      collector: "counting",
      heap: 600,
      verifyGc: true,
      engine: "reference",
      onCollection,
    });
    expect(log.run()).toBe("done");
    const { usedAtStart, usedAtEnd } = log.summary();
    expect(freed.counts + freed.trace).toBe(usedAtStart + log.report().cellsAllocated - usedAtEnd);
    return freed;
  };

  test("never traces a program that drops no cycles", () => {
    expect(freedByKind(looping("(LET (ONE) (ONE LAMBDA () 1))")).trace).toBe(0);
  });

  test("leaves the trace just each LETREC's cycle of three cells, and the three of the turn's frame, which that reaches", () => {
    const turnsTraced = freedByKind(makesCycles).trace / 6;
    expect([Number.isInteger(turnsTraced), turnsTraced > 250, turnsTraced <= 300]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("counts more pointers to one cell than a narrow count would hold, in a heap with wide words", () => {
    const sharing = build(
      `(LETREC (+ (CAR (CAR (COPIES 20000 (CONS 7 NIL) NIL))) (CAR (CAR (COPIES 20000 (CONS 8 NIL) NIL))))
        (COPIES LAMBDA (N X L) (IF (= N 0) L (COPIES (- N 1) X (CONS X L)))))`,
      { language: "lisp", optimize: true },
    );
    expect(run(sharing, { collector: "counting", heap: 70_001, verifyGc: true }).result).toBe("15");
  });

  test("keeps its table off the mailbox, which the terminal uses", () => {
    const image = build(example("hamming.lso"), { file: "hamming.lso" });
    const options = { input: "10", maxCycles: 3e6 };
    const printed = (more) => run(image, { ...options, ...more }).output.slice(0, 20);
    for (const heap of [6000, 6001])
      expect(printed({ collector: "counting", heap, verifyGc: true })).toBe(printed({}));
  });

  test("says how much of the heap it can use", () => {
    for (const heap of [150, 400])
      expect(run(fib, { collector: "counting", heap, args: ["25"] }).error.notes.at(-1)).toContain(
        `counting can use ${heap / 2 - 1} of these ${heap}`,
      );
  });

  test("is refused by tuned, with the rows that lack a barrier", () => {
    expect(
      refusal(() => run(fib, { microcode: builtInMicrocode("tuned"), collector: "counting" })),
    ).toMatchObject({
      message: expect.stringMatching(/^counting needs a write barrier, but tuned changes cells without one/),
      notes: expect.stringMatching(/row \d+, replace-top\+1/),
    });
  });
});

describe("--verify-gc", () => {
  test.each([
    ["cycles that are not declared", /\.leaves-cycles/, "", /is unreachable, but is not free/],
    [
      "other garbage, though a trace follows at once",
      /nil\? release-cell/,
      "",
      /^collection 1 is wrong: cell \d+ is unreachable, and no cycle holds it, but it is not free/,
    ],
    ["a count that is too high", /car +-> arg +call decrement/, "nop", /no cycle holds it/],
    ["a count that is too low", /car +-> arg +call increment/, "nop", /is reachable, but/],
    [
      "a table over live cells",
      /counts limit num/,
      "counts base num",
      /is reachable, but lies in the table counts/,
    ],
    [
      "a table over free cells",
      /counts limit num/,
      "counts 250 num",
      /is free, but lies in the table counts/,
    ],
    ["a table upside down", /counts limit num/, "counts limit base", /the table counts ends at 3, below/],
    [
      "tables that overlap",
      /counts limit num/,
      "$&\n.table more 400 410",
      /the table more overlaps the table counts/,
    ],
  ])("finds %s", (_, right, wrong, complaint) => {
    expect(complaintOf(makesCycles, edited(right, wrong), 600)).toMatch(complaint);
  });

  test("does not excuse a table's writes unless it is declared", () => {
    expect(refusal(() => edited(/^\.table.*/m, "")).notes).toMatch(/list-new\+4/);
  });
});

test.each([
  ["the counts", /x2 +-> arg +call increment/, /is reachable, but/],
  ["the trace", /clear-mark -> mem\n/, /mark bit left set/],
])("the small heaps find a slip in %s", (_, right, complaint) => {
  expect(checkEveryHeap(edited(right, "nop\n"), 1).complaint).toMatch(complaint);
});

describe("a user's collector that counts at once, and whose counts stick", () => {
  const text = caseText("microcode/sticky.mc");
  const microcode = mine(text);

  test("collects the small heaps", () => {
    expect(checkEveryHeap(microcode, 1)).toEqual({ collections: 68 });
  });

  test("runs checked, with and without stress", () => {
    const trials = [
      ...everyOpcode.flatMap(({ image, tightHeap }) =>
        [false, true].map((stress) => [image, 2 * tightHeap, stress]),
      ),
      [hidesPointers, 2400, false],
      [swapsPointers, 3000, false],
    ];
    for (const [image, heap, gcStress] of trials)
      expect(run(image, { microcode, heap, gcStress, verifyGc: true, engine: "reference" })).toMatchObject({
        status: "done",
        result: evaluate(image).result,
      });
  });

  test.each([
    ["", /no cycle holds it/],
    [".sticks 4", /no cycle or stuck count holds it/],
  ])("is wrong if it says %j", (declaration, complaint) => {
    expect(complaintOf(fib, mine(text.replace(".sticks 3", declaration)), 600)).toMatch(complaint);
  });
});

describe("on Banff", () => {
  const withTable = (declaration) =>
    edited(
      /prepare: .*/,
      `${declaration}\nprepare: inc(x) -> free\ndec(num) -> limit return`,
      "compacting.mc",
      "banff",
    );

  test("a table is not taken for cells, and the heaps are loaded", () => {
    const microcode = withTable(".table spare limit num");
    expect([complaintOf(fib, microcode, 300), checkEveryHeap(microcode, 1)]).toEqual([
      undefined,
      { collections: 68 },
    ]);
    expect(complaintOf(fib, withTable(""), 300)).toMatch(/is unreachable, but is not free/);
  });

  test("a collection that leaves cycles must free the rest", () => {
    const leaving = (start) =>
      edited(
        /collect: (.*)\.collects/,
        `.stress free 100000\ncollect: ${start} .collects .leaves-cycles\n$1`,
        "compacting.mc",
        "banff",
      );
    expect(complaintOf(fib, leaving("nop"), 300)).toBeUndefined();
    expect(complaintOf(fib, leaving("return"), 300)).toMatch(/no cycle holds it/);
  });
});

test.each([
  [".table", ".table needs a name and two addresses"],
  [".table more 100", ".table needs two addresses: each a register, a number or num"],
  [".table counts 100 200", "the table counts is declared twice"],
  [".table more limit 200", "the table more overlaps the table counts"],
  [".table one 100 200\n.table two 150 250", "the table two overlaps the table one"],
  [".table more 200 100", "no cell can be from 200 up to 100"],
  [".table more scan scan", "no cell can be from scan up to scan"],
  [".table more 2 scan", "the table more takes in NIL, T or F, which stay in cells 0, 1 and 2"],
  [".sticks 3\n.sticks 3", ".sticks is declared twice"],
  [".sticks 0", ".sticks takes the count that never comes down again, a number from 1 up"],
  [".sticks scan", ".sticks takes the count that never comes down again, a number from 1 up"],
  [".phase p\na: return .leaves-cycles", "no collection starts at this row"],
  [".phase p\na: return .collects .leaves-cycles .leaves-cycles", "this row says .leaves-cycles twice"],
  [".phase p\na: return .collects .leaves-cycles 3", ".leaves-cycles takes nothing"],
])("%j is refused at its line", (text, message) => {
  const line = 1 + text.split("\n").length;
  expect(refusal(() => mine(`.include "counting.mc"\n${text}`))).toMatchObject({
    message,
    at: expect.stringMatching(`^${line}:`),
  });
});

test("declarations that could mean nothing are refused", () => {
  expect(refusal(() => mine('.include "mark-sweep.mc"\n.sticks 3'))).toMatchObject({
    message: "no collection of this collector goes by counts, so none can stick",
    at: "2:1",
  });
  expect(refusal(() => edited(/\.collects trace/, "$& .leaves-cycles"))).toMatchObject({
    message: expect.stringMatching(/^every collection leaves cycles/),
    at: expect.any(String),
  });
});
