/** Highlighting. It only colours words: the real parsers, in the worker, find the errors. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { coloursOf, type Mode } from "../../toolchain/languages/index.js";

const MNEMONICS = new MatchDecorator({
  regexp: /;.*|[^\s,;().]+/g,
  decoration: ([word]) =>
    word.startsWith(";") ? null : Decoration.mark({ attributes: { "data-word": word } }),
});

/** Marks each word for the help line, which knows the loaded program's instructions. */
const EXPLAINED: Extension = ViewPlugin.define(
  (view) => ({
    marks: MNEMONICS.createDeco(view),
    update(update) {
      this.marks = MNEMONICS.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const STYLE: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "token-keyword" },
    { tag: tags.literal, class: "token-literal" },
    { tag: tags.comment, class: "token-comment" },
  ]),
);

/** By the first part of a scope's name. All else that has a colour is a literal. */
function tokenOf(scope: string): string {
  return /^(keyword|comment)/.exec(scope)?.[0] ?? "literal";
}

export function highlighting(mode: Mode): Extension {
  const flags = mode.ignoresCase ? "iuy" : "uy";
  const colours = coloursOf(mode).map(
    ([scope, pattern]) => [tokenOf(scope), new RegExp(pattern, flags)] as const,
  );
  const language = StreamLanguage.define({
    startState: () => ({ depth: 0 }),
    token(stream, comments) {
      const [open, close] = mode.blockComment ?? [];
      if (open && stream.match(open)) {
        comments.depth++;
        return "comment";
      }
      if (close && comments.depth > 0) {
        if (stream.match(close)) comments.depth--;
        else stream.next();
        return "comment";
      }
      // The patterns look behind them, which the stream's own matching would not let them do.
      for (const [token, pattern] of colours) {
        pattern.lastIndex = stream.pos;
        if (!pattern.exec(stream.string)?.[0]) continue;
        stream.pos = pattern.lastIndex;
        return token;
      }
      stream.next();
      return null;
    },
  });
  return [language, STYLE, mode.hasMnemonics ? EXPLAINED : []];
}
