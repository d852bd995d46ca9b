import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble } from "../../index.js";
import { ALU_OPS, BUS_OPS, READS, TESTS, WRITES } from "../../rtl/microinstruction.js";
import { NOTES, PREDICATES } from "../../rtl/predicates.js";
import { Simulation } from "../../sim/simulation.js";
import { stateOf } from "../support/chip.js";

const ROWS = 24;
const rarely = (usual, arbitrary, weight) => fc.oneof({ weight, arbitrary: fc.constant(usual) }, arbitrary);
const row = fc
  .record({
    read: rarely("mem", fc.constantFrom(...READS), 0),
    write: fc.constantFrom(...WRITES, "mar", "arg"),
    alu: fc.constantFrom(...ALU_OPS),
    test: rarely("none", fc.constantFrom(...TESTS), 1),
    target: fc.nat(ROWS - 1),
    note: rarely("none", fc.constantFrom(...NOTES), 8),
    assertions: rarely(
      [],
      fc.constantFrom(...PREDICATES).map((predicate) => [{ predicate, fault: "any" }]),
      30,
    ),
  })
  .filter(({ read, alu }) => read !== "alu" || !BUS_OPS.includes(alu));

test("the fast engine follows the reference engine through random control stores", () => {
  const image = assemble("DUM LDC (1 (2 3) -4 A) LDF (LD (0 . 1)) STOP");
  let longRuns = 0;
  const sameState = (rows, start) => {
    const last = { ...rows[0], test: "jump", assertions: [] };
    const program = {
      rows: [...rows, last],
      opcodes: [1, 2, 3, 6, 21],
      trusted: start % 2 === 0,
      idle: 500,
      errors: [],
      instructions: [],
      start,
      labels: new Map(),
    };
    const [fast, reference] = ["fast", "reference"].map(
      (engine) => new Simulation(image, { engine, eager: true, microcode: program }),
    );
    expect(fast.engine.run(2000)).toBe(reference.engine.run(2000));
    expect(stateOf(fast)).toEqual(stateOf(reference));
    if (fast.state.counts.cycles === 2000) longRuns++;
  };
  fc.assert(fc.property(fc.array(row, { minLength: ROWS, maxLength: ROWS }), fc.nat(ROWS - 1), sameState), {
    numRuns: 150,
  });
  expect(longRuns).toBeGreaterThan(40);
});
