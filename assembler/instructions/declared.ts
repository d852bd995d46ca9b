/** Classic instructions that a user's microprogram adds. */
import { refuse } from "../../grammar/diagnostic.js";
import type { Declaration } from "../../grammar/micro-tree.js";
import type { Span } from "../../grammar/source.js";
import { CLASSIC, CLASSIC_SET, FIRST_OWN_OPCODE, InstructionSet } from "./classic.js";
import { TYPED_SET } from "./typed.js";

const sets = new WeakMap<readonly Declaration[], InstructionSet>();

export function declaredSet(
  declarations: readonly Declaration[],
  spanOf: (opcode: number) => Span | undefined = () => undefined,
): InstructionSet {
  const known = declarations.length === 0 ? CLASSIC_SET : sets.get(declarations);
  if (known) return known;
  const specs = [...CLASSIC];
  for (const { opcode, mnemonic, operands, rules = [] } of declarations) {
    const isTaken = TYPED_SET.withOpcode(opcode) || specs.some((spec) => spec.opcode === opcode);
    const advice = "those from 128 to 255 are kept free";
    if (opcode < FIRST_OWN_OPCODE || isTaken)
      refuse(`opcode ${opcode} is not free for a new instruction`, spanOf(opcode), advice);
    if (mnemonic === "NIL" || specs.some((spec) => spec.mnemonic === mnemonic))
      refuse(`there is already an instruction ${mnemonic}`, spanOf(opcode));
    specs.push({ opcode, mnemonic, operands, form: mnemonic, rules });
  }
  const set = new InstructionSet(specs);
  sets.set(declarations, set);
  return set;
}
