/** Help on an instruction, made from its entry. */

import { CLASSIC_SET, type InstructionSet, type InstructionSpec, ruleTexts } from "./classic.js";
import { DIALECT_SETS } from "./dialects.js";
import { TYPED_SET } from "./typed.js";

const BUILT_IN: readonly InstructionSet[] = [CLASSIC_SET, TYPED_SET, ...Object.values(DIALECT_SETS)];

export function sentenceOn({ mnemonic, sentence }: InstructionSpec): string | undefined {
  return sentence && `${mnemonic} ${sentence}.`;
}

/** What says it exactly: a typed instruction's type, and any other's rules. */
export function formulasOf(spec: InstructionSpec): string[] {
  return spec.type ? [spec.type] : ruleTexts(spec);
}

/** For a mnemonic as it is printed, in `set` or else in the first dialect that has it. A user's instruction has only its rules. */
export function meaningOf(
  { mnemonic }: Pick<InstructionSpec, "mnemonic">,
  set?: InstructionSet,
): string | undefined {
  const spec = [set, ...BUILT_IN]
    .map((known) => known?.named(mnemonic))
    .find((found) => found?.mnemonic === mnemonic);
  return (
    spec && [sentenceOn(spec) ?? `${mnemonic} is added by the microprogram.`, ...formulasOf(spec)].join("\n")
  );
}
