/** Highlighting. It only colours words: the real parsers, in the worker, find the errors. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { meaningOf } from "../../assembler/meanings.js";
import { keywordOf } from "../../compiler/lisp/keywords.js";
import type { Language } from "../../index.js";

export type Highlighted = Language | "microcode";

/** In any case, though the one that is written counts first. */
function meaningOfWord(word: string): string | undefined {
  return [word, word.toUpperCase(), word.toLowerCase()]
    .map((mnemonic) => meaningOf({ mnemonic }))
    .find(Boolean);
}

const MNEMONICS = new MatchDecorator({
  regexp: /;.*|[^\s,;().]+/g,
  decoration([word]) {
    const help = meaningOfWord(word);
    return help ? Decoration.mark({ attributes: { "data-help": help } }) : null;
  },
});

/** Gives each instruction its sentence of help. */
const EXPLAINED: Extension = ViewPlugin.define(
  (view) => ({
    marks: MNEMONICS.createDeco(view),
    update(update) {
      this.marks = MNEMONICS.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

interface Words {
  readonly comment: RegExp;
  readonly word: RegExp;
  readonly literal: RegExp;
  isKeyword(word: string): boolean;
}

const SYMBOLIC = {
  comment: /^;.*/,
  word: /^(?:\.(?:def|typed|data|kogge|oxford)|[^\s,;().']+)/i,
  literal: /^(?:[-+]?\d+|NIL|T|F|true|false)$/i,
};

const ASSEMBLY: Words = {
  ...SYMBOLIC,
  isKeyword: (word) => word.startsWith(".") || meaningOfWord(word) !== undefined,
};

const LISP: Words = { ...SYMBOLIC, isKeyword: (word) => keywordOf(word.toUpperCase(), false) !== undefined };

const WORDS: Readonly<Partial<Record<Highlighted, Words>>> = {
  lisp: LISP,
  oxford: LISP,
  microcode: {
    comment: /^;.*/,
    word: /^(?:"[^"]*"|\.?[\p{L}\d][\p{L}\d_-]*[?:]?)/u,
    literal: /^(?:\d+|".*|.*:)$/,
    isKeyword: (word) => /^(?:\..*|.*\?|jump|call|return|dispatch|assert|else|note|nop)$/.test(word),
  },
  lam: {
    comment: /^--.*/,
    word: /^(?:[\\λ]|[\p{L}\d_']+)/u,
    literal: /^(?:\d+|true|false)$/,
    isKeyword: (word) => /^(?:[\\λ]|let|rec|in|if|then|else|case|of|inl|inr|data|and)$/.test(word),
  },
};

const STYLE: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "token-keyword" },
    { tag: tags.literal, class: "token-literal" },
    { tag: tags.comment, class: "token-comment" },
  ]),
);

export function highlighting(language: Highlighted): Extension {
  const { comment, word, literal, isKeyword } = WORDS[language] ?? ASSEMBLY;
  const mode = StreamLanguage.define({
    token(stream) {
      if (stream.match(comment)) return "comment";
      if (stream.match(word))
        return isKeyword(stream.current()) ? "keyword" : literal.test(stream.current()) ? "literal" : null;
      stream.next();
      return null;
    },
  });
  return [mode, STYLE, WORDS[language] ? [] : EXPLAINED];
}
