/** LispKit in an editor: the shape of each form, and how a draft is mended. */

import { keywordOf, SHAPES } from "../../../compiler/lisp/keywords.js";
import { readLisp } from "../../../compiler/lisp/program.js";
import { parseData } from "../../../grammar/assembly.js";
import { unlessRefused } from "../../../grammar/refusals.js";
import { asCode, type Reader } from "../../editor/facts.js";
import type { Edit, Mender, Stretch } from "../../editor/mender.js";

interface Word extends Edit {
  /** Its column, if it is the first on its line. */
  readonly indent?: number;
}

function wordsIn(text: string): Word[] {
  return Array.from(
    text.matchAll(/(^[ \t]*)?(;.*|[().']|[^\s,;().']+)/gm),
    ({ 1: margin, 2: word = "", index }) => {
      const start = index + (margin?.length ?? 0);
      return { text: word, start, end: start + word.length, indent: margin?.length };
    },
  ).filter((word) => !word.text.startsWith(";"));
}

function depthOf({ text }: Word): number {
  return Number(text === "(") - Number(text === ")");
}

/** They go before the outermost form that is indented like one that is still open, or else at the end. */
function withClosings(text: string, words: readonly Word[], missing: number): Edit {
  const open: Word[] = [];
  let best = { depth: Number.POSITIVE_INFINITY, start: text.length, count: missing };
  for (const word of words) {
    if (word.text === ")") open.pop();
    if (word.text !== "(") continue;
    const { start, indent } = word;
    const depth =
      indent === undefined ? -1 : open.findIndex((other, at) => at > 0 && other.indent === indent);
    if (depth > 0 && depth < best.depth && open.length - depth <= missing)
      best = { depth, start, count: open.length - depth };
    open.push(word);
  }
  return { start: best.start, end: best.start, text: `\n${")".repeat(best.count)}` };
}

/** Adds the parentheses that are missing, or drops those that would end the program early. */
function balanced(text: string): Edit[] {
  const words = wordsIn(text);
  const missing = words.reduce((depth, word) => depth + depthOf(word), 0);
  if (missing > 0) return [withClosings(text, words, missing)];
  const edits: Edit[] = [];
  let depth = 0;
  for (const word of words)
    if (word.text === ")" && depth <= 1 && edits.length < -missing) edits.push({ ...word, text: " " });
    else depth += depthOf(word);
  return edits;
}

/** As far as it takes to close the lists that the slip opens. */
function endOf(text: string, slip: Stretch): number {
  let [depth, end] = [0, slip.end];
  for (const word of wordsIn(text).filter(({ start }) => start >= slip.start)) {
    if (word.start >= slip.end && depth <= 0) break;
    depth += depthOf(word);
    end = word.end;
  }
  return end;
}

const MENDER: Mender = {
  mend(text, slip, isAgain) {
    if (unlessRefused(() => parseData({ name: "", text })))
      return [{ start: slip.start, end: endOf(text, slip), text: isAgain ? " " : "NIL" }];
    const edits = balanced(text);
    if (edits.length > 0) return edits;
    // What is at fault at a closing parenthesis is the word before it, or the lack of one.
    return [text[slip.start] === ")" ? { ...slip, text: " NIL)" } : { ...slip, text: " " }];
  },
  namesIn(text) {
    const words = wordsIn(text);
    const isLambda = (word?: Word): boolean => keywordOf(word?.text.toUpperCase() ?? "", false) === "LAMBDA";
    return words.flatMap(({ text: name, start, end }, at) => {
      if (/^[().']/.test(name)) return [];
      const [next, , head] = words.slice(at + 1, at + 4);
      const isFunction =
        words[at - 1]?.text === "(" && (isLambda(next) || (next?.text === "." && isLambda(head)));
      return [{ start, end, kind: isFunction ? ("function" as const) : undefined }];
    });
  },
  fold: (name) => name.toUpperCase(),
};

export const READER: Reader = {
  mender: MENDER,
  read(facts) {
    const { source } = facts;
    facts.attempt(() => readLisp(source, { onWarning: facts.warn }, facts));
    for (const { 1: word = "", index } of source.text.matchAll(/;.*|\(([^\s,;().']+)/g)) {
      const shape = SHAPES.get(keywordOf(word.toUpperCase(), false) ?? "");
      const span = { source, start: index + 1, end: index + 1 + word.length };
      if (shape) facts.remarks.push({ span, text: () => asCode(shape) });
    }
  },
};
