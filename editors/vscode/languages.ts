/** The four languages as VS Code wants them, with TextMate grammars made from the toolchain's own tables. */
import { LANGUAGE_IDS } from "../../toolchain/editor/language-ids.js";
import { type Edited, WORDS } from "../../toolchain/editor/words.js";

interface Language {
  readonly name: string;
  readonly endings: readonly string[];
  readonly comment: string;
  /** The characters of a word, as the inside of a class. */
  readonly letters: string;
  readonly ignoresCase: boolean;
  /** By scope. These come before the keywords. */
  readonly more: Readonly<Record<string, string>>;
}

const SYMBOL = "^\\s,;().'";
const CONSTANT = `(?i)(?<![${SYMBOL}])(NIL|T|F|true|false)(?![${SYMBOL}])`;

export const LANGUAGES: Readonly<Record<Edited, Language>> = {
  secd: {
    name: "SECD assembly",
    endings: [".secd", ".kogge"],
    comment: ";",
    letters: SYMBOL,
    ignoresCase: true,
    more: { "entity.name.function": `(?i)(?<=\\.def )[${SYMBOL}]+`, "constant.language": CONSTANT },
  },
  lisp: {
    name: "LispKit Lisp",
    endings: [".lisp", ".lsp", ".lks", ".lkl", ".lso", ".lob", ".cls"],
    comment: ";",
    letters: SYMBOL,
    ignoresCase: true,
    more: { "constant.language": CONSTANT },
  },
  lam: {
    name: "SECD lambda",
    endings: [".lam"],
    comment: "--",
    letters: "\\w'",
    ignoresCase: false,
    more: { "keyword.operator": "[\\\\λ→]|->", "entity.name.type": "(?<![\\w'])[A-Z][\\w']*" },
  },
  mc: {
    name: "SECD microcode",
    endings: [".mc"],
    comment: ";",
    letters: "\\w?\\-",
    ignoresCase: true,
    more: {
      "string.quoted": '"[^"]*"',
      "entity.name.function": "^\\s*[\\w\\-]+(?=:)",
      "keyword.operator": "->|[\\w\\-]+\\?",
    },
  },
};

export function grammarOf(language: Edited): { readonly scopeName: string; readonly patterns: object[] } {
  const id = LANGUAGE_IDS[language];
  const { comment, letters, ignoresCase, more } = LANGUAGES[language];
  const word = (pattern: string): string => `(?<![${letters}])(${pattern})(?![${letters}])`;
  const keywords = WORDS[language].map((text) => text.replace(/[.?]/g, "\\$&")).join("|");
  const rules = {
    "comment.line": `${comment}.*`,
    ...more,
    "keyword.control": `${ignoresCase ? "(?i)" : ""}${word(keywords)}`,
    "constant.numeric": word("-?\\d+"),
  };
  return {
    scopeName: `source.${id}`,
    patterns: Object.entries(rules).map(([scope, match]) => ({ name: `${scope}.${id}`, match })),
  };
}
