import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  CollectionLog,
  Debugger,
  finish,
  formatMicrocode,
  Profiler,
  readMicrocode,
  run,
} from "../../index.js";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { caseText, example } from "../support/cases.js";
import { refusal } from "../support/refusal.js";

const fib = assemble(example("fib.secd"), { args: ["12"] });
const [twoFinger, bump] = ["two-finger", "bump"].map((name) => caseText(`microcode/${name}.mc`));
const read = (text) => readMicrocode(text, { file: "mine.mc" });
const withMoves = (text) => text.replace("arg -> mem\n", "arg -> mem .moves root\n");
const declaredBump = `${withMoves(bump)
  .replaceAll("-take: free -> mar", "$& .allocates free")
  .replace(/^\w+-collect: call collect/gm, ".phase mark\n$& .collects")
  .replace("collect-low:", ".phase compact\n$&")}.free range free num`;

test("a compactor that declares nothing is told what to add, and where", () => {
  const { status, error } = run(fib, { microcode: read(twoFinger), heap: 400 });
  expect([status, error.place]).toMatchObject([
    "fault",
    { file: "mine.mc", lineText: expect.stringContaining("arg -> mem") },
  ]);
  expect([error.message, error.notes[0]]).toEqual([
    expect.stringMatching(
      /^collection 1 is wrong: cell \d+ moves to cell \d+, but the collector does not declare that/,
    ),
    expect.stringMatching(/^add `.moves root` at the end of row \d+, collect-move\+1/),
  ]);
});

test("a collector that cannot be found draws a warning, and half a declaration says what it lacks", () => {
  const warnings = [];
  run(fib, { microcode: read(bump), onWarning: (warning) => warnings.push(warning.message) });
  expect(warnings).toEqual([expect.stringMatching(/^no collector was found in mine.mc/)]);
  expect(refusal(() => read(withMoves(bump))).notes).toMatch(/\.allocates.*\n.*\.collects/);
});

describe.each([
  ["two-finger", withMoves(twoFinger)],
  ["bump", declaredBump],
])("%s, once declared,", (_, text) => {
  const options = { microcode: read(text), heap: 400 };

  test("passes the small heaps, and reports its collections", () => {
    const rows = [];
    const log = new CollectionLog(fib, { ...options, verifyGc: true, onCollection: (row) => rows.push(row) });
    log.run();
    expect(log.report()).toMatchObject({ result: "144", collections: rows.length });
    expect(rows.length).toBeGreaterThan(20);
    expect(rows.filter(({ live, freed, moved }) => live + freed !== 399 || moved === 0)).toEqual([]);
    expect(checkEveryHeap(options.microcode, 2, "in turn").complaint).toBeUndefined();
  });

  // The code that is dead by then leaves holes, and what is made at run time moves into them.
  const source = `(LETREC (DOWN 9) (SPIN LAMBDA (N) (IF (EQ N 0) 0 (SPIN (SUB N 1))))
    (DOWN LAMBDA (N) (IF (EQ N (SPIN 4))
      (CAR N)
      (ADD 1 (DOWN (SUB N 1))))))`;
  const faulty = build(source, { file: "f.lisp" });

  test("shows a fault at its line, under its calls", () => {
    const [moved, plain] = [run(faulty, options), run(faulty)];
    expect(moved.collections).toBeGreaterThan(2);
    const withoutCycle = ({ error }) => ({
      ...error,
      notes: error.notes.slice(0, 2).map((note) => note.replace(/cycle [\d,]+/, "")),
      remedies: undefined,
    });
    expect(withoutCycle(moved)).toEqual(withoutCycle(plain));
  });

  test("keeps breakpoints, backtraces and profiles with their cells", () => {
    const stops = (settings) => {
      const session = new Debugger(faulty, settings);
      session.addBreakpoint({ kind: "function", name: "DOWN" });
      return Array.from({ length: 8 }, () => {
        finish(session.step("breakpoint"));
        const view = finish(session.view());
        return [session.position(view).place, session.backtrace(view), view.registers()];
      });
    };
    const counts = (settings) => {
      const profiler = new Profiler(faulty, settings);
      profiler.run();
      const { lines, stacks } = profiler.profile();
      return [
        lines
          .filter((row) => row.line)
          .map(({ line, count }) => [line, count])
          .sort(),
        stacks.map(({ stack }) => stack).filter(([top]) => top !== "(collector)"),
      ];
    };
    expect([stops(options), counts(options)]).toEqual([stops({}), counts({})]);
  });
});

test("the adapter gives a microprogram that declares nothing the figures of the declared collector", () => {
  const rowsUnder = (microcode) => {
    const rows = [];
    new CollectionLog(fib, { microcode, heap: 400, onCollection: (row) => rows.push(row) }).run();
    return rows;
  };
  const altered = read('.include "calgary.mc"\n.replace mark-done\nreturn\n.end');
  const table = readMicrocode(formatMicrocode(altered, "table"));
  expect([altered.collector.isDeclared, table.collector.isDeclared]).toEqual([false, false]);
  expect([rowsUnder(altered), rowsUnder(table)]).toEqual([rowsUnder(undefined), rowsUnder(undefined)]);
});

test.each([
  [".free list fre", "fre is not a register that the rows use"],
  [".free heap free", "heap is not list, runs, range or unmarked"],
  [".space old 0", ".space needs two addresses: each a register, a number or num"],
  [".marks 0 free\n.marks 3 free", ".marks is declared twice"],
  [".stress free 0\n.stress free 0", ".stress is declared twice"],
  [".pointer free\n.pointer free", "the pointer free is declared twice"],
  [".pointer", ".pointer needs a register"],
  [".collector a\n.collector b", ".collector is declared twice"],
  [".free list free\n.free range free num", "the set of free cells at free is declared twice"],
  [".space a 0 free\n.space a free num", "the space a is declared twice"],
  ["a: nop .allocates free .allocates x1", "this row says .allocates twice"],
  [".space a 9 3", "no cell can be from 9 up to 3"],
  [".marks free free", "no cell can be from free up to free"],
  [".grey list free", ".grey cannot hold: a grey cell is marked, and there is no .marks"],
  [".free unmarked free", expect.stringMatching(/^.free cannot hold: .* no .marks/)],
  [".remembered list free", ".remembered cannot hold: there is no barrier to remember a cell"],
  [".forwards 3 free", expect.stringMatching(/^.forwards cannot hold: no read-barrier is called/)],
  [".phase", ".phase takes one name"],
  [".chip z80", "there is no chip z80"],
  ["a: nop .moves", ".moves takes the register that holds the cell's old address"],
  ["a: nop .collects", "this row is in no phase of a pause"],
  ["a: nop .free list free", ".free needs a line of its own"],
  ["a: nop .if rain", "rain is not prepare, fence, barrier or marks"],
  [".phase p\na: nop .collects minor young", "there is no space young"],
])("%j is refused", (text, message) => {
  expect(refusal(() => read(`.include "calgary.mc"\n${text}`))).toMatchObject({
    message,
    at: expect.any(String),
  });
});
