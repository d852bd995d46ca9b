import { expect, test } from "vitest";
import { assemble, run } from "../../index.js";
import { Simulation } from "../../sim/simulation.js";
import { objectCode } from "../support/cases.js";

/** Counts from the raw words, with none of the simulator's own heap code. */
function countLive({ state, bench }) {
  const { port, registers } = bench.core;
  const seen = new Set([
    0,
    1,
    2,
    ...["s", "e", "c", "d", "x1", "x2"].map((name) => state.get(registers[name])),
  ]);
  let pairs = 0;
  for (const address of seen) {
    const word = state.words(port.banks[0]).get(address);
    if (word & (1 << 29)) continue;
    pairs++;
    seen.add((word >> 14) & 0x3fff).add(word & 0x3fff);
  }
  return { pairs, atoms: seen.size - pairs };
}

test.each([
  ["fib", ["9"], 200],
  ["sort", ["1", "12"], 1000],
  ["church", ["2", "5"], 517],
  ["queens", ["4"], 2048],
  ["tak", ["12", "8", "4"], 16384],
])("every pause of %s %j in %i cells is 61 + 6(N − 1) + 44P + A", (name, args, heap) => {
  const image = assemble(objectCode(name));
  const simulation = new Simulation(image, { args, heap, engine: "reference" });
  const { counts } = simulation.state;
  const step = () => simulation.engine.run(counts.cycles + 1);
  let [pauses, total] = [0, 0];
  while (step() === "paused") {
    if (!simulation.collecting) continue;
    const { pairs, atoms } = countLive(simulation);
    const began = counts.cycles;
    while (simulation.collecting) step();
    expect(counts.cycles - began).toBe(61 + 6 * (heap - 1) + 44 * pairs + atoms);
    pauses++;
    total += counts.cycles - began;
  }
  expect(pauses).toBeGreaterThan(1);
  expect(run(image, { args, heap })).toMatchObject({ status: "done", collections: pauses, gcCycles: total });
});
