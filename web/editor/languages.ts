/** Highlighting. It only colours words: the real parsers, in the worker, find the errors. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { CLASSIC } from "../../assembler/instructions.js";
import { TYPED } from "../../assembler/typed/instructions.js";
import { keywordOf } from "../../compiler/lisp/keywords.js";
import type { Language } from "../../index.js";

const MNEMONICS: ReadonlySet<string> = new Set(
  [...CLASSIC, ...TYPED].map(({ mnemonic }) => mnemonic.toUpperCase()),
);

interface Words {
  readonly comment: RegExp;
  readonly word: RegExp;
  readonly literal: RegExp;
  isKeyword(word: string): boolean;
}

const SYMBOLIC = {
  comment: /^;.*/,
  word: /^(?:\.(?:def|typed|kogge)|[^\s,;().']+)/i,
  literal: /^(?:[-+]?\d+|NIL|T|F|true|false)$/i,
};

const ASSEMBLY: Words = {
  ...SYMBOLIC,
  isKeyword: (word) => word.startsWith(".") || MNEMONICS.has(word.toUpperCase()),
};

const WORDS: Readonly<Partial<Record<Language, Words>>> = {
  lisp: { ...SYMBOLIC, isKeyword: (word) => keywordOf(word.toUpperCase(), false) !== undefined },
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

export function highlighting(language: Language): Extension {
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
  return [mode, STYLE];
}
