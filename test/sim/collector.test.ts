import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  build,
  CollectionLog,
  evaluate,
  findSmallestHeap,
  finish,
  Machine,
  Occupancy,
  run,
} from "../../index.js";
import { CollectorRig, checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { chipNamed } from "../../rtl/chips.js";
import { example } from "../support/cases.js";
import { editedCalgary } from "../support/chip.js";
import { everyOpcode } from "../support/every-opcode.js";
import { MICROPROGRAMS, roomFor } from "../support/microprograms.js";

const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["30"] });

describe.each(MICROPROGRAMS)("$name", ({ microcode }) => {
  test.each([0, 1])("collects every heap of %i cells", (size) => {
    const words = 2 + 2 * (size + 3) ** 2;
    expect(checkEveryHeap(microcode, size)).toEqual({ collections: (2 * words) ** size });
  });

  test("collects random larger heaps", () => {
    const rigs = CollectorRig.rigsFor(microcode, 40);
    const [{ kinds }] = rigs;
    const dense = fc.nat(kinds.length - 1).map((at) => kinds[at]);
    const sparse = fc.oneof(fc.constantFrom(...kinds.slice(0, 2)), dense);
    const heap = fc.oneof(...[sparse, dense].map((cell) => fc.array(cell, { minLength: 40, maxLength: 40 })));
    const collects = (cells, roots) => {
      for (const rig of rigs) expect(rig.collect(cells, roots)).toBeUndefined();
    };
    fc.assert(fc.property(heap, fc.array(fc.nat(42), { maxLength: 6 }), collects), { numRuns: 300 });
  });

  test("every opcode passes under stress, with each collection checked", () => {
    const opcodes = new Set();
    for (const { image, tightHeap: heap } of everyOpcode) {
      const report = run(image, {
        microcode,
        heap: roomFor(microcode, heap),
        gcStress: true,
        verifyGc: true,
      });
      const { mutatorCycles, cellsAllocated } = run(image, { microcode });
      expect(report).toMatchObject({ status: "done", result: evaluate(image).result });
      // A chip with headroom asks for room once an instruction, and spends a few clocks on the way to its collector.
      if (chipNamed(microcode.chip).headroom > 0)
        expect(report.collections).toBeGreaterThan(cellsAllocated / 4);
      else expect(report).toMatchObject({ mutatorCycles, collections: cellsAllocated });
      for (const machine = new Machine(image, { microcode }); machine.status === "running"; ) {
        opcodes.add(machine.simulation.mpc);
        machine.advance(machine.simulation.cycle + 1);
      }
    }
    expect(microcode.opcodes.filter((opcode) => !opcodes.has(opcode))).toEqual([]);
  });

  test.each([4000, 1500, 400])("watching or checking the collections in %i cells changes nothing", (heap) => {
    const rows = [];
    const log = new CollectionLog(primes, { microcode, heap, onCollection: (row) => rows.push(row) });
    while (log.run(5000) === "running");
    const report = run(primes, { microcode, heap });
    expect([log.report(), run(primes, { microcode, heap, verifyGc: true })]).toEqual([report, report]);
    if (microcode.collector.spaces.length > 0) return;
    expect(rows.map((row) => [row.number, row.live + row.freed])).toEqual(
      Array.from({ length: report.collections }, (_, at) => [at + 1, heap - 1]),
    );
    const paused = rows.reduce((sum, row) => sum + row.markCycles + row.sweepCycles, 0);
    if (microcode.collector.marks) expect(paused).toBeLessThan(report.gcCycles);
    else expect(paused).toBe(report.gcCycles);
  });

  test("the smallest heap is enough, and one cell less is not", () => {
    const { heap } = finish(findSmallestHeap(primes, { microcode, heap: 400 }));
    const statuses = [heap, heap - 1].map((cells) => run(primes, { microcode, heap: cells }).status);
    expect(statuses).toEqual(["done", "out-of-memory"]);
  });
});

test("a pause's sweep is as long as the Calgary table says", () => {
  const onCollection = ({ live, freed, sweepCycles }) => expect(sweepCycles).toBe(5 * live + 6 * freed + 5);
  expect(new CollectionLog(primes, { heap: 2000, onCollection }).run()).toBe("done");
});

test.each([
  ["a missed root", /d +-> root +call mark/, "nop", /is reachable, but was freed/],
  [
    "a pointer left reversed",
    /(arg +-> parent\n) +replace-cdr -> buf2/,
    "$1 set-mark -> buf2",
    /is reachable, but changed/,
  ],
  ["a mark left set", /clear-mark -> mem +jump sweep/, "jump sweep", /has its mark bit left set/],
  ["a field bit left set", /clear-field -> buf2/, "set-mark -> buf2", /has its field bit left set/],
  [
    "a cell left out of the free list",
    /mar +-> free +jump sweep/,
    "jump sweep",
    /is unreachable, but is not free/,
  ],
])("%s is caught", (_, right, wrong, complaint) => {
  const microcode = editedCalgary(right, wrong);
  expect(checkEveryHeap(microcode, 2).complaint).toMatch(complaint);
  const { status, error } = run(primes, { microcode, heap: 2000, verifyGc: true, maxCycles: 1e8 });
  expect([status, error.message]).toEqual(["fault", expect.stringMatching(/^collection 1 is wrong: cell/)]);
});

test("stress finds a value that the microcode holds in no root", () => {
  const microcode = editedCalgary(
    /(e +-> x2 +call cons\n) +mar +-> x1 +jump push-loaded/,
    "$1 mar -> y2\n nil -> x1\n nil -> x2 call cons\n y2 -> x1 jump push-loaded",
  );
  const [{ image }] = everyOpcode;
  const results = [false, true].map(
    (gcStress) => run(image, { microcode, gcStress, heap: 4000, maxCycles: 1e8 }).result,
  );
  expect(results).toEqual([evaluate(image).result, null]);
});

test("the record for a chart stays small, and keeps the peak", () => {
  const occupancy = new Occupancy();
  for (let number = 1; number <= 50_000; number++)
    occupancy.add({ number, live: number === 31_337 ? 99 : number % 7 });
  expect(occupancy.collections.length).toBeLessThanOrEqual(1000);
  expect(occupancy.collections).toContainEqual({ number: 31_337, live: 99 });
});
