/** What a kind of text looks like: to tell it from others, and to colour it. Each language is one kind, and microcode is another. */
import { type CommentSigns, escaped } from "../../grammar/comments.js";
import { RESERVED_WORDS } from "../../grammar/microassembly.js";

/** How editors show a text. A language shares one with its dialects. */
export interface Mode extends CommentSigns {
  /** The editors' name for it, and the one that they show. */
  readonly id: string;
  readonly name: string;
  /** Whether some editors give this id to all our files. */
  readonly isCatchAll?: boolean;
  /** The characters of a word, as the inside of a class. */
  readonly letters: string;
  readonly ignoresCase: boolean;
  /** Whether its words are instructions, which have help. */
  readonly hasMnemonics?: boolean;
  /** The built-in words, for completion and for colouring. */
  words(): readonly string[];
  /** Other things to colour, by TextMate's scope: a pattern, or some words. These come before the built-in words. */
  readonly scopes?: Readonly<Record<string, string | readonly string[]>>;
}

export interface TextKind {
  readonly name: string;
  /** What a message calls such a text. */
  readonly title: string;
  /** In lower case. A file is saved with the first. */
  readonly endings: readonly string[];
  readonly mode: Mode;
  /** The kind that an editor takes it for. */
  readonly dialectOf?: TextKind;
  /** How such a text starts, once comments after `;` are gone. It shows up a file that was given as something else. */
  readonly opening?: RegExp;
}

export function hasEnding({ endings }: TextKind, file: string): boolean {
  return endings.some((ending) => file.toLowerCase().endsWith(ending));
}

/** A pattern for each scope, of which the first that matches counts. Both JavaScript and TextMate can read them. */
export function coloursOf({ comment, letters, words, scopes }: Mode): [scope: string, pattern: string][] {
  const whole = (pattern: string): string => `(?<![${letters}])(?:${pattern})(?![${letters}])`;
  return Object.entries({
    "comment.line": `${escaped(comment)}.*`,
    ...scopes,
    "keyword.control": words(),
    "constant.numeric": whole("[-+]?\\d+"),
  }).map(([scope, what]) => [scope, typeof what === "string" ? what : whole(what.map(escaped).join("|"))]);
}

/** What the modes of S-expressions share. */
export const SYMBOLIC = {
  comment: ";",
  letters: "^\\s,;().'",
  ignoresCase: true,
  scopes: { "constant.language": ["NIL", "T", "F", "true", "false"] },
} as const satisfies Partial<Mode>;

export const MICROCODE: TextKind = {
  name: "mc",
  title: "a microprogram",
  endings: [".mc"],
  opening: /^(\.(include|opcode|instruction)\b|\d+\s*\n\s*0\s+0\s)/i,
  mode: {
    id: "secd-microcode",
    name: "SECD microcode",
    comment: ";",
    letters: "\\w?\\-",
    ignoresCase: true,
    words: () => RESERVED_WORDS,
    scopes: {
      "string.quoted": '"[^"]*"',
      "entity.name.function": "^\\s*[\\w\\-]+(?=:)",
      "keyword.operator": "->|[\\w\\-]+\\?",
    },
  },
};
