/** What there is to check in a microprogram: each of its instructions, and then each in which a dialect differs. */

import { CLASSIC, type InstructionSet, type InstructionSpec } from "../../assembler/instructions/classic.js";
import { declaredSet } from "../../assembler/instructions/declared.js";
import { DIALECT_SETS, DIALECTS, type DialectName } from "../../assembler/instructions/dialects.js";
import { TYPED_SET } from "../../assembler/instructions/typed.js";
import { unlessRefused } from "../../grammar/refusals.js";
import { withDialect } from "../../microcode/dialects.js";
import type { Microprogram } from "../../microcode/microprogram.js";

export interface Subject {
  readonly spec: InstructionSpec;
  /** The instructions of the programs that it stands in. */
  readonly set: InstructionSet;
  readonly dialect?: DialectName;
  /** With the dialect laid over it. */
  readonly microprogram: Microprogram;
  /** Without, if there is a dialect. */
  readonly under?: Microprogram;
}

/** Which instruction a report speaks of. */
export interface Named {
  readonly opcode: number;
  readonly mnemonic: string;
  /** Present if the instruction is one in which a dialect differs. */
  readonly dialect?: DialectName;
}

export function nameOf({ spec: { opcode, mnemonic }, dialect }: Subject): Named {
  return { opcode, mnemonic, ...(dialect && { dialect }) };
}

function inDialect(under: Microprogram, dialect: DialectName): Subject[] {
  const set = DIALECT_SETS[dialect];
  const microprogram = unlessRefused(() => withDialect(under, dialect));
  // A ROM table, or a microprogram that lacks the routines which the dialect calls, runs no such program.
  if (!microprogram) return [];
  return set.specs
    .filter((spec) => !CLASSIC.includes(spec))
    .map((spec) => ({ spec, set, dialect, microprogram, under }));
}

/** An opcode that typed code shares with classic code is the classic instruction, whose rules ask more. */
export function ownSubjectsOf(microprogram: Microprogram): Subject[] {
  const sets = [declaredSet(microprogram.instructions), TYPED_SET];
  return microprogram.opcodes.flatMap((opcode): Subject[] => {
    const set = sets.find((known) => known.withOpcode(opcode));
    const spec = set?.withOpcode(opcode);
    return set && spec ? [{ spec, set, microprogram }] : [];
  });
}

export function subjectsOf(microprogram: Microprogram): Subject[] {
  return [...ownSubjectsOf(microprogram), ...DIALECTS.flatMap((dialect) => inDialect(microprogram, dialect))];
}

/** The microprogram as a user names it. */
export function underOf({ under, microprogram }: Subject): Microprogram {
  return under ?? microprogram;
}

/** The same instruction, of another microprogram. */
export function withMicroprogram(subject: Subject, under: Microprogram): Subject {
  return { ...subject, microprogram: withDialect(under, subject.dialect), under };
}
