import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  builtInMicrocode,
  CollectionLog,
  chooseMicrocode,
  evaluate,
  formatMicrocode,
  readCollector,
  readMicrocode,
  run,
} from "../../index.js";
import { unguardedRows } from "../../microcode/barriers.js";
import { cases, example, objectCode } from "../support/cases.js";
import { editedCalgary } from "../support/chip.js";
import { soundProgram } from "../support/classic-programs.js";
import { everyOpcode, hidesPointers } from "../support/every-opcode.js";
import { COLLECTORS, editedCollector, roomFor } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const fib = assemble(objectCode("fib"), { args: ["12"] });
const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["12"], optimize: true });

describe.each(COLLECTORS)("$name", ({ microcode }) => {
  test("runs every opcode in a tight heap, checked, with and without stress", () => {
    for (const { image, tightHeap } of everyOpcode)
      for (const gcStress of [false, true]) {
        const report = run(image, {
          microcode,
          heap: roomFor(microcode, tightHeap),
          gcStress,
          verifyGc: true,
        });
        expect(report).toMatchObject({ status: "done", result: evaluate(image).result });
      }
  });

  test("gives the results of the cases, and the same counts on both engines", () => {
    for (const { source, args, result } of cases("timing").snippets)
      expect(run(assemble(source), { microcode, args }).result).toBe(result);
    const options = { microcode, heap: roomFor(microcode, 500), eager: true };
    expect(run(primes, options)).toEqual(run(primes, { ...options, engine: "reference" }));
  });

  test("agrees with the abstract machine on random programs", () => {
    const agrees = (text) => {
      const image = assemble(text);
      const heap = roomFor(microcode, 2 ** Math.ceil(Math.log2(image.words.length + 160)));
      const { status, result, error } = run(image, {
        microcode,
        heap,
        verifyGc: true,
        gcStress: true,
        engine: "reference",
        maxCycles: 300_000,
      });
      const expected = status === "done" || status === "fault" ? evaluate(image) : { result, error };
      expect([result, error?.message]).toEqual([expected.result, expected.error?.message]);
    };
    fc.assert(fc.property(soundProgram, agrees), { numRuns: 25 });
  });
});

test("tuned takes the collectors that need no barrier, and refuses the others with the rows that lack one", () => {
  const microcode = builtInMicrocode("tuned");
  for (const collector of ["mark-sweep", "copying", "compacting"])
    for (const { image, tightHeap } of everyOpcode)
      expect(
        run(image, { microcode, collector, heap: 2 * tightHeap, gcStress: true, verifyGc: true }).result,
      ).toBe(evaluate(image).result);
  expect(refusal(() => run(fib, { microcode, collector: "incremental" }))).toMatchObject({
    message: expect.stringMatching(/^incremental needs a write barrier, but tuned changes cells without one/),
    notes: expect.stringMatching(/row \d+, replace-top\+1/),
  });
});

test("each barrier in the instructions is needed, and its loss is found", () => {
  const whole = chooseMicrocode({ collector: "generational" });
  const calls = [...whole.rows.keys()].filter(
    (address) => whole.rows[address].target === whole.labels.get("barrier"),
  );
  expect([calls.length, unguardedRows(whole)]).toEqual([10, []]);
  for (const address of calls) {
    const rows = whole.rows.with(address, { ...whole.rows[address], test: "none", phase: "mutator" });
    expect(unguardedRows({ ...whole, rows })).not.toEqual([]);
  }
});

test.each([
  [
    "copying.mc",
    /y2 +-> d\n/,
    "nop\n",
    /D still points to cell \d+, from which the cell has gone\nno row of this pause changed D/,
  ],
  [
    "copying.mc",
    /replace-cdr -> mem +jump/,
    "replace-car -> mem jump",
    /cell \d+ is reachable, but changed: its car .*\n.* last changed by row \d+, relocate-cell\+9/,
  ],
  [
    "generational.mc",
    /parent -> mem\n/,
    "nil -> mem\n",
    /invariant is broken: cell \d+ points into the space nursery, but is not remembered/,
  ],
  [
    "incremental.mc",
    /barrier: +grey +nil\?/,
    "barrier: jump",
    /invariant is broken: cell \d+ is reachable, but has no mark/,
  ],
])("a faulty %s is told what it did", (file, pattern, replacement, complaint) => {
  const options = { collector: editedCollector(file, pattern, replacement), heap: 1500, verifyGc: true };
  const { status, error } = run(file === "incremental.mc" ? hidesPointers : primes, options);
  expect([status, [error?.message, ...(error?.notes ?? [])].join("\n")]).toEqual([
    "fault",
    expect.stringMatching(complaint),
  ]);
});

test("an incremental collector that falls behind takes one long pause, which the log shows, and needs no more room than mark-sweep", () => {
  const kinds = new Set();
  const heap = Array.from({ length: 200 }, (_, cells) => 200 + cells).find(
    (cells) => run(fib, { heap: cells, engine: "reference", args: ["9"] }).result,
  );
  const log = new CollectionLog(fib, {
    collector: "incremental",
    heap,
    args: ["9"],
    onCollection: ({ kind }) => kinds.add(kind),
  });
  expect([log.run(), kinds, log.summary().longestPause > 500]).toEqual([
    "done",
    new Set(["incremental", "full"]),
    true,
  ]);
});

test("out of memory says how much of the heap the collector can use", () => {
  const noteUnder = (collector, heap) => run(fib, { collector, heap, args: ["25"] }).error.notes.at(-1);
  expect([noteUnder("copying", 400), noteUnder("copying", 150), noteUnder("none", 400)]).toEqual(
    [
      "copying can use 201 of these 400",
      "copying can use 76 of these 150",
      "none can use 399 of these 400",
    ].map((words) => expect.stringContaining(words)),
  );
});

test.each([
  [{ collector: "copyng" }, "calgary has no collector copyng"],
  [{ chip: "z80" }, "there is no chip z80"],
  [{ collector: readCollector("cons: return") }, "collector does not say that it is a collector"],
  [
    { collector: readCollector('.include "calgary.mc"') },
    "collector is a whole microprogram, not a collector alone",
  ],
  [
    { collector: "copying", microcode: readMicrocode(formatMicrocode(chooseMicrocode(), "table")) },
    "microprogram is a ROM table, so its collector cannot be replaced",
  ],
])("a combination that cannot work is refused: %#", (options, message) => {
  expect(refusal(() => run(fib, options)).message).toBe(message);
});

test("a collector of another chip is refused with that chip's name", () => {
  expect(chooseMicrocode({ collector: "baker" }).chip).toBe("banff");
  expect(refusal(() => run(fib, { chip: "calgary", collector: "baker" })).notes).toContain(
    "that one is for the chip banff",
  );
});

test("a user's microprogram takes any collector", () => {
  const microcode = editedCalgary(/nop +; for the count/, "nop\nnop");
  const [own, usual] = [microcode, undefined].map((program) =>
    run(fib, { microcode: program, collector: "generational", heap: 600 }),
  );
  expect([own.result, own.collections, own.cycles - usual.cycles]).toEqual(["144", usual.collections, 465]);
});
