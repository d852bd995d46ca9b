import fc from "fast-check";
import { expect } from "vitest";
import { assemble, run } from "../../index.js";
import { ClassicMachine } from "../../sim/abstract/classic.js";
import { explainFault } from "../../sim/fault.js";
import { printValue } from "../../values/print.js";
import { classicProgram } from "./classic-programs.js";

/** So small that programs collect. */
export const tightHeap = (image) => 2 ** Math.ceil(Math.log2(image.words.length + 160));

/** Runs random programs on the abstract machine and both engines. Returns how they ended: `done`, `collected`, or a fault's name. */
export function expectAgreement(microcode, numRuns) {
  const seen = new Set();
  const agree = (text, wrap) => {
    const image = assemble(text);
    const options = { wrap, microcode, eager: true, heap: tightHeap(image), maxCycles: 400_000 };
    const report = run(image, options);
    expect(run(image, { ...options, engine: "reference" })).toEqual(report);
    if (report.status === "out-of-memory" || report.status === "cycle-limit") return;

    const machine = new ClassicMachine(image, [], wrap);
    while (machine.running) machine.step();
    expect(report.instructions).toBe(machine.instructions);
    expect(report.result).toBe(machine.fault ? null : printValue(machine.result).text);
    expect(report.error?.message).toBe(machine.fault && explainFault(machine.fault)[0]);
    seen.add(machine.fault?.name ?? (report.collections > 0 ? "collected" : "done"));
  };
  fc.assert(fc.property(classicProgram, fc.boolean(), agree), { numRuns });
  return [...seen];
}
