/** Assembly, and Kogge's, which is assembly that needs no directive to be in his dialect. */
import { assembleSource, dialectOf, startsTyped } from "../../../assembler/assemble.js";
import { HANDWRITTEN, usesTerminal } from "../../../assembler/image/image.js";
import { CLASSIC_SET, type InstructionSet } from "../../../assembler/instructions/classic.js";
import { DIALECT_SETS, type DialectName } from "../../../assembler/instructions/dialects.js";
import { UNCODED, WRITTEN_SET } from "../../../assembler/instructions/typed.js";
import { FIRST_DIRECTIVES } from "../../../assembler/read/blocks.js";
import { refuse } from "../../../grammar/diagnostic.js";
import type { Source } from "../../../grammar/source.js";
import type { Language } from "../language.js";
import { type Mode, SYMBOLIC } from "../text-kind.js";

export function wordsOf(sets: readonly InstructionSet[]): string[] {
  const mnemonics = sets.flatMap(({ specs }) => specs.map(({ mnemonic }) => mnemonic));
  return [...new Set(mnemonics), ".def", ".data", ...FIRST_DIRECTIVES];
}

const MODE: Mode = {
  ...SYMBOLIC,
  id: "secd",
  name: "SECD assembly",
  isCatchAll: true,
  hasMnemonics: true,
  words: () => wordsOf([CLASSIC_SET, WRITTEN_SET, UNCODED, ...Object.values(DIALECT_SETS)]),
  scopes: { "entity.name.function": `(?<=\\.def )[${SYMBOLIC.letters}]+`, ...SYMBOLIC.scopes },
};

/** `assumed` is the dialect of a text that names none. */
function assemblyIn(assumed?: DialectName): Omit<Language, "name" | "title" | "endings"> {
  const isTyped = (source: Source): boolean => !assumed && startsTyped(source);
  return {
    mode: MODE,
    traits: HANDWRITTEN,
    compile: ({ name }) =>
      refuse(
        `${name} is assembly already`,
        undefined,
        "secd asm assembles it; --lang names another language",
      ),
    assemble: (source, { args, microcode, onWarning }) =>
      assembleSource(source, args, microcode?.instructions, onWarning, assumed),
    isTyped,
    takesArguments: (source) => !isTyped(source),
    readsTerminal: (source) => usesTerminal({ dialect: dialectOf(source) ?? assumed }),
    prompt: async () => (await import("./prompt.js")).promptFor(assumed),
    editor: async () => (await import("./editor.js")).readerFor(assumed),
  };
}

export const ASSEMBLY: Language = {
  ...assemblyIn(),
  name: "secd",
  title: "assembly",
  endings: [".secd"],
  opening: /^(\.(typed|def)\b|\(?\s*(NIL\s+)?(LD[CFE]?|DUM)[\s,(]|\(?\s*\d+\s.*\s21[\s)&]*$)/is,
};

export const KOGGE: Language = {
  ...assemblyIn("kogge"),
  name: "kogge",
  title: "Kogge's assembly",
  endings: [".kogge"],
  dialectOf: ASSEMBLY,
};
