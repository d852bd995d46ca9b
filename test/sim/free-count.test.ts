import { expect, test } from "vitest";
import { build, Machine } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { forEachFree } from "../../sim/collector/liveness.js";
import { countFree } from "../../sim/free-count.js";
import { example } from "../support/cases.js";

const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["400"] });

test.each([...CATALOGUES].flatMap(([chip, { collectors }]) => collectors.map((name) => [chip, name])))(
  "on %s under %s, the quick count of free cells is that of a walk over them, at any clock",
  (chip, collector) => {
    for (const [heap, stride] of [
      [2500, 1009],
      [16_500, 30_011],
    ]) {
      const machine = new Machine(primes, { chip, collector, heap });
      const counts = [];
      for (let look = 0; look < 150 && machine.status === "running"; look++) {
        const view = machine.simulation.heap();
        counts.push([countFree(view), forEachFree(view)]);
        machine.advance(machine.simulation.cycle + stride);
      }
      expect(counts.length).toBeGreaterThan(5);
      expect(counts.filter(([quick, walked]) => quick !== walked)).toEqual([]);
    }
  },
);
