/** The words that each language has built in, for completion and for colouring. */
import { DIALECT_SETS, DIALECTS } from "../../assembler/dialects.js";
import { CLASSIC_SET, type InstructionSet } from "../../assembler/instructions.js";
import { UNCODED, WRITTEN_SET } from "../../assembler/typed/instructions.js";
import { SHAPES } from "../../compiler/lisp/keywords.js";
import { KEYWORDS } from "../../grammar/lambda.js";
import { LINE_DECLARATIONS, ROW_DECLARATIONS } from "../../grammar/micro-tree.js";
import { UNARY_SIGNATURES } from "../../values/primitives.js";

export const EDITED = ["secd", "lisp", "lam", "mc"] as const;
export type Edited = (typeof EDITED)[number];

export function mnemonicsOf({ specs }: InstructionSet): string[] {
  return [...new Set(specs.map(({ mnemonic }) => mnemonic))];
}

export const DIRECTIVES: readonly string[] = ["def", "typed", "data", ...DIALECTS].map((name) => `.${name}`);

const MICRO_DIRECTIVES = [
  ".include",
  ".opcode",
  ".instruction",
  ".rule",
  ".replace",
  ".lazy-sweep",
  ".end",
  ...LINE_DECLARATIONS,
  ...ROW_DECLARATIONS,
];

export const WORDS: Readonly<Record<Edited, readonly string[]>> = {
  secd: [
    ...new Set([CLASSIC_SET, WRITTEN_SET, UNCODED, ...Object.values(DIALECT_SETS)].flatMap(mnemonicsOf)),
    ...DIRECTIVES,
  ],
  lisp: [...SHAPES.keys()],
  lam: [...KEYWORDS, "data", "and", ...Object.keys(UNARY_SIGNATURES)],
  mc: ["nop", "jump", "call", "return", "dispatch", "assert", "else", "note", ...MICRO_DIRECTIVES],
};
