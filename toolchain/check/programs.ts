/** Tries whole programs, for what no single state shows: the terminal's instructions, and what one instruction leaves for the next. */
import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import type { RunOptions } from "../../sim/machine.js";
import { seeded } from "./choices.js";
import { differenceIn, type Specimen, specimenOf, stepsOf } from "./outcomes.js";
import { classicProgram, randomValue, soundProgram } from "./random-programs.js";
import { type Subject, underOf } from "./subjects.js";
import type { Witness } from "./witness.js";

export const PROGRAM_HEAP = 1536;
const RANDOM_PROGRAMS = 40;
const RANDOM_TEXTS = 3;
const TERMINAL_HEAP = 256;
const MOST_CYCLES = 10_000_000;

/** Between them they have every kind of token, and things that can and cannot be imploded and exploded. */
const TEXTS: readonly string[] = ["A", "65", "(72 105)", "((A . 1) NIL (-2 (T)) . F)"];

interface ProgramFailure {
  readonly specimen: Specimen;
  readonly witness: Witness;
}

/** With no flags if it can be. `heap` may merely be too small, but the usual one has ample room for these programs. */
function failureOf(
  specimen: Specimen,
  microcode: Microprogram,
  heap: number,
  gcStress: boolean,
): ProgramFailure | undefined {
  const { text: program, shouldGive, image } = specimen;
  const plain: RunOptions = { microcode, maxCycles: MOST_CYCLES };
  const found = differenceIn(specimen, { ...plain, heap, gcStress });
  if (!found) return undefined;
  const usual = differenceIn(specimen, plain);
  if (!usual && found.status === "out-of-memory") return undefined;
  const { gives, status } = usual ?? found;
  const flags = [
    ...image.args,
    ...(usual ? [] : ["--heap", String(heap), ...(gcStress ? ["--gc-stress"] : [])]),
    ...(status === "cycle-limit" ? ["--max-cycles", String(MOST_CYCLES)] : []),
  ];
  return { specimen, witness: { program, flags, gives, shouldGive } };
}

/** The first that goes wrong, of those that have no instruction which is known to be wrong. */
export function tryRandomPrograms(
  microcode: Microprogram,
  isWrong: (spec: InstructionSpec) => boolean,
): ProgramFailure | undefined {
  const choices = seeded(0);
  for (let made = 0; made < RANDOM_PROGRAMS; made++) {
    const specimen = specimenOf((made % 2 === 0 ? soundProgram : classicProgram)(choices), microcode);
    const failure =
      specimen &&
      !runsAny(specimen, microcode, isWrong) &&
      failureOf(specimen, microcode, PROGRAM_HEAP, false);
    if (failure) return failure;
  }
  return undefined;
}

/** For an instruction that talks to the terminal. `ran` is false if each program has an instruction that is wrong. */
export function tryConversations(
  subject: Subject,
  isWrong: (spec: InstructionSpec) => boolean,
  mayCollect: boolean,
): { readonly ran: boolean; readonly witness?: Witness } {
  const { dialect, spec, microprogram } = subject;
  const microcode = underOf(subject);
  const choices = seeded(spec.opcode);
  const texts = [...TEXTS, ...Array.from({ length: RANDOM_TEXTS }, () => `(${randomValue(choices)})`)];
  const gcStress = mayCollect && microprogram.collector.phases.length > 0;
  let ran = false;
  for (const [at, text] of texts.entries()) {
    const program = `.${dialect} LDC UNDER LDC ${text} ${spec.mnemonic} PRINT PRINT NIL STOP`;
    const specimen = specimenOf(program, microcode, at === 0 ? [] : [text]);
    if (!specimen || runsAny(specimen, microprogram, isWrong)) continue;
    ran = true;
    const failure = failureOf(specimen, microcode, TERMINAL_HEAP, gcStress);
    if (failure) return { ran, witness: failure.witness };
  }
  return { ran };
}

/** Or has one that the microprogram lacks. */
function runsAny(
  specimen: Specimen,
  microprogram: Microprogram,
  isWrong: (spec: InstructionSpec) => boolean,
): boolean {
  for (const [{ spec }] of stepsOf(specimen, microprogram))
    if (isWrong(spec) || !microprogram.opcodes.includes(spec.opcode)) return true;
  return false;
}
