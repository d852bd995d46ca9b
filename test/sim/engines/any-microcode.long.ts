import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, builtInMicrocode, readMicrocode, run } from "../../../index.js";
import { ADAPTER } from "../../../rtl/calgary/adapter.js";
import { ALU_OPS, BUS_OPS, READS, TESTS, WRITES } from "../../../rtl/calgary/microinstruction.js";
import { PREDICATES } from "../../../rtl/calgary/predicates.js";
import { NOTES } from "../../../rtl/chip.js";
import { Simulation } from "../../../sim/simulation.js";
import { caseText, example } from "../../support/cases.js";
import { stateOf } from "../../support/chip.js";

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
      chip: "calgary",
      ...ADAPTER.adapt([...rows, last], "random"),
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

const fib = assemble(example("fib.secd"), { args: ["8"] });

function expectSameState(microcode, cycles) {
  const [fast, reference] = ["fast", "reference"].map(
    (engine) => new Simulation(fib, { engine, eager: true, microcode, heap: 300 }),
  );
  expect(fast.engine.run(cycles)).toBe(reference.engine.run(cycles));
  expect(stateOf(fast)).toEqual(stateOf(reference));
  return fast.cycle;
}

test("it follows through mutants of whole microprograms", () => {
  const bases = [
    builtInMicrocode("calgary"),
    builtInMicrocode("tuned"),
    readMicrocode(caseText("microcode/bump.mc")),
  ];
  const mutation = fc.tuple(fc.nat(), row, fc.constantFrom("read", "write", "test", "target"), fc.nat());
  let longRuns = 0;
  const agrees = (base, mutations) => {
    const rows = [...base.rows];
    for (const [at, donor, field, target] of mutations) {
      const changed = {
        ...rows[at % rows.length],
        [field]: { ...donor, target: target % rows.length }[field],
      };
      if (changed.read !== "alu" || !BUS_OPS.includes(changed.alu)) rows[at % rows.length] = changed;
    }
    if (expectSameState({ ...base, rows, trusted: false }, 30_000) === 30_000) longRuns++;
  };
  fc.assert(
    fc.property(fc.constantFrom(...bases), fc.array(mutation, { minLength: 1, maxLength: 4 }), agrees),
    {
      numRuns: 20,
    },
  );
  expect(longRuns).toBeGreaterThan(3);
});

test("a collector that is called from everywhere does not crowd the instructions out", () => {
  const microcode = readMicrocode(caseText("microcode/bump.mc"));
  expect(run(fib, { microcode, args: ["10"] }).result).toBe("55");
});

test.each([
  [45, 100, 200],
  [2, 3000, 1],
])("%i branches of %i tests may share a tail of %i rows", (branches, tests, tail) => {
  const times = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
  const text = `.include "calgary.mc"
    .replace join
    join: ${times(branches, (at) => `c nil? join-${at}`)}
    ${times(branches, (at) => `join-${at}: ${times(tests, () => "c nil? join-tail")}\njump join-tail`)}
    join-tail: ${times(tail, () => "d -> mar")}
    mem -> car
    car -> c
    mem -> d jump next
    .end`;
  expect(expectSameState(readMicrocode(text), 100_000)).toBeGreaterThan(50_000);
});
