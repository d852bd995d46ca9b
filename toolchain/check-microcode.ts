/** `secd microcode check`: follows a microprogram's control, and then runs each of its instructions and its collector. */
import { assemble } from "../assembler/assemble.js";
import { instructionsIn } from "../assembler/image/code-map.js";
import type { Image } from "../assembler/image/image.js";
import { CLASSIC_SET } from "../assembler/instructions/classic.js";
import { TYPED_SET } from "../assembler/instructions/typed.js";
import { checkEveryHeap } from "../inspect/collector/small-heaps.js";
import { Profiler } from "../inspect/profile/profiler.js";
import { analyseControl, type Findings } from "../microcode/analysis.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { run } from "../sim/machine.js";
import { evaluate } from "./evaluate.js";
import { PROBES } from "./probes.js";

const [HEAP, MOST_CYCLES, SMALL_HEAP_CELLS] = [256, 5_000_000, 2];

export interface InstructionCheck {
  readonly opcode: number;
  readonly mnemonic: string;
  /** `untested`: the abstract machine does not know it, or its probes need an opcode that the microprogram lacks. */
  readonly verdict: "ok" | "wrong" | "untested";
  /** The mutator's, over the probes, with the fetch. */
  readonly leastCycles?: number;
  readonly mostCycles?: number;
  readonly problem?: string;
}

export interface MicrocodeCheck extends Findings {
  readonly passed: boolean;
  /** These are run only if there are no errors. */
  readonly instructions: readonly InstructionCheck[];
  /** What the collector got wrong in a small heap. */
  readonly collectorProblem?: string;
}

function problemWith(image: Image, microcode: Microprogram): string | undefined {
  const expected = evaluate(image).result;
  for (const gcStress of [false, true]) {
    const { result, error } = run(image, {
      microcode,
      heap: HEAP,
      maxCycles: MOST_CYCLES,
      gcStress,
      verifyGc: true,
    });
    const probe = `${image.source.text.replace(/\s+/g, " ")}${gcStress ? ", with a collection at every allocation," : ""}`;
    if (result !== expected)
      return `${probe} should give ${expected}, but ${error ? `fails: ${error.message}` : `gives ${result}`}`;
  }
  return undefined;
}

export function checkInstruction(microcode: Microprogram, opcode: number): InstructionCheck {
  const declared = microcode.instructions.find((declaration) => declaration.opcode === opcode);
  const { mnemonic = "" } = CLASSIC_SET.withOpcode(opcode) ?? TYPED_SET.withOpcode(opcode) ?? declared ?? {};
  const images = (PROBES.get(opcode) ?? [])
    .map((text) => assemble(text))
    .filter((image) => [...instructionsIn(image)].every((spec) => microcode.opcodes.includes(spec.opcode)));
  const cycles: number[] = [];
  for (const image of images) {
    const problem = problemWith(image, microcode);
    if (problem) return { opcode, mnemonic, verdict: "wrong", problem };
    const profiler = new Profiler(image, { microcode, heap: HEAP, engine: "reference" });
    profiler.run();
    for (const account of profiler.accounts())
      if (account.opcode === opcode) cycles.push(account.cycles / account.count);
  }
  if (cycles.length === 0) return { opcode, mnemonic, verdict: "untested" };
  return {
    opcode,
    mnemonic,
    verdict: "ok",
    leastCycles: Math.round(Math.min(...cycles)),
    mostCycles: Math.round(Math.max(...cycles)),
  };
}

export function checkMicrocode(microcode: Microprogram): MicrocodeCheck {
  const findings = analyseControl(microcode);
  if (findings.errors.length > 0) return { ...findings, passed: false, instructions: [] };
  const instructions = microcode.opcodes.map((opcode) => checkInstruction(microcode, opcode));
  const { complaint: collectorProblem } = checkEveryHeap(microcode, SMALL_HEAP_CELLS);
  const passed = !collectorProblem && instructions.every(({ verdict }) => verdict !== "wrong");
  return { ...findings, passed, instructions, collectorProblem };
}
