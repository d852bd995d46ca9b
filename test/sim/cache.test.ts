import fc from "fast-check";
import { expect, test } from "vitest";
import { build, Debugger, finish, Machine, Profiler, run } from "../../index.js";
import { clockOf } from "../../inspect/trace/signals.js";
import { Sets } from "../../sim/cache/sets.js";
import { example } from "../support/cases.js";

const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["7"] });

/** A list for each set, the line that was used last at its end. The function says whether an access misses. */
function plainCache({ cells, line = 4, ways = 1 }) {
  const sets = new Map();
  return (address) => {
    const wanted = Math.floor(address / line);
    const set = wanted % (cells / line / ways);
    const held = sets.get(set) ?? [];
    sets.set(set, [...held.filter((other) => other !== wanted), wanted].slice(-ways));
    return !held.includes(wanted);
  };
}

/** From a run with no cache, a clock at a time. */
function accessesIn(options) {
  const machine = new Machine(primes, { ...options, engine: "reference" });
  const { simulation } = machine;
  const accesses = [];
  for (; machine.status === "running"; simulation.reference.step()) {
    const { cell, written } = clockOf(simulation);
    if (written !== undefined || simulation.isHigh(simulation.bench.core.port.reads))
      accesses.push({ cell, inPause: simulation.isHigh(simulation.bench.events.pausing) });
  }
  return accesses;
}

const SHAPES = [
  { cells: 64 },
  { cells: 1, line: 1 },
  { cells: 128, line: 8, ways: 2 },
  { cells: 64, line: 1, ways: 64 },
  { cells: 2 ** 24, line: 2, ways: 4 },
  { cells: 2 ** 24, line: 2 ** 20, ways: 2 },
];

test.each([
  [{ heap: 500 }, true],
  [{ heap: 500, collector: "incremental", maxCycles: 30_001 }, true],
  [{ heap: 700, chip: "banff" }, true],
  [{ heap: 1001, chip: "banff", collector: "baker" }, true],
  [{ heap: 100_000, maxCycles: 20_000 }, false],
])("with %j, the counts are those of a plain model, and no other count changes", (options, collects) => {
  const accesses = accessesIn(options);
  const plain = run(primes, options);
  expect(accesses.some(({ inPause }) => inPause)).toBe(collects);
  for (const cache of SHAPES) {
    const misses = plainCache(cache);
    const missed = accesses.filter(({ cell }) => misses(cell));
    const gcMisses = missed.filter(({ inPause }) => inPause).length;
    const expected = { ...plain, cache: { accesses: accesses.length, misses: missed.length, gcMisses } };
    for (const engine of ["fast", "reference"])
      expect(run(primes, { ...options, cache, engine, eager: true })).toEqual(expected);
  }
});

test("a set gives up the line that was least recently used", () => {
  const power = fc.nat(3).map((exponent) => 2 ** exponent);
  fc.assert(
    fc.property(power, power, fc.array(fc.nat(31), { minLength: 60 }), (count, ways, lines) => {
      const sets = new Sets(count, ways, 32);
      const misses = plainCache({ cells: count * ways, line: 1, ways });
      expect(lines.map((line) => sets.misses(line))).toEqual(lines.map((line) => misses(line)));
    }),
  );
});

test("a pause that is longer than the log loses no miss", () => {
  // Each cell is swept once, from the top down, and a line of one cell is never still there.
  const heap = 5_000_000;
  const machine = new Machine(primes, { heap, cache: { cells: 1, line: 1 }, gcStress: true });
  while (machine.report().gcCycles < 6 * heap) machine.run(1000);
  const { collections, cache } = machine.report();
  expect(cache.gcMisses / collections).toBeGreaterThan(heap);
  expect(cache.gcMisses / collections).toBeLessThan(1.01 * heap);
});

test.each(["calgary", "banff"])("a profile's misses on %s add up, and fall where the accesses do", (chip) => {
  const options = { chip, heap: 700, cache: { cells: 32, ways: 2 } };
  const [fast, reference] = ["fast", "reference"].map((engine) => {
    const profiler = new Profiler(primes, { ...options, engine, eager: true });
    profiler.run();
    return profiler.profile();
  });
  const { misses, gcMisses } = run(primes, options).cache;
  expect(fast).toEqual(reference);
  for (const rows of [fast.opcodes, fast.functions, fast.lines]) {
    expect(rows.reduce((sum, row) => sum + row.misses, 0)).toBe(misses);
    expect(rows.find((row) => row.collector).misses).toBe(gcMisses);
    expect(rows.filter((row) => row.misses > row.cycles)).toEqual([]);
  }
});

test.each([
  [{ cells: 100 }, "number of cells must be a power of two, not 100"],
  [{ cells: 0 }, "number of cells must be a power of two, not 0"],
  [{ cells: 64, line: 3 }, "number of cells in a line must be a power of two, not 3"],
  [{ cells: 64, ways: 0.5 }, "number of ways must be a power of two, not 0.5"],
  [{ cells: 2 }, "a cache of 2 cells has no room for one set, which is 1 line of 4 cells"],
  [{ cells: 64, line: 16, ways: 8 }, "which is 8 lines of 16 cells"],
  [{ cells: 2 ** 25 }, "at most 16,777,216 cells"],
])("the cache %j is refused", (cache, reason) => {
  expect(() => run(primes, { cache })).toThrow(reason);
});

test("a debugger has no cache, which could not go back with it", () => {
  const session = new Debugger(primes, { cache: { cells: 64 } });
  finish(session.goTo(1000));
  expect(session.report()).not.toHaveProperty("cache");
});
